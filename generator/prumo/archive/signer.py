"""Appends a PAdES signature to a memorial, with its visible block."""

import io
import re
from datetime import datetime
from unicodedata import normalize

from fontTools.ttLib import TTFont
from pyhanko.pdf_utils.font.opentype import GlyphAccumulatorFactory
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.layout import AxisAlignment, Margins, SimpleBoxLayoutRule
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.sign import fields, signers
from pyhanko.sign.general import SigningError
from pyhanko.sign.signers.pdf_signer import DSSContentSettings, TimestampDSSContentSettings
from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError
from pyhanko.stamp import TextStampStyle
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.errors import PathError, ValidationError

from prumo.archive.certificates import common_name, is_root, read_certificates
from prumo.archive.hanko import uses_pyhanko
from prumo.archive.records import Signing
from prumo.errors import InputError, Problem
from prumo.report.language import language
from prumo.resources import static_files
from prumo.trace.text import Text

# The anchor over the signers' names, and the size in points of each one's block.
_ANCHOR, _WIDTH, _HEIGHT, _PITCH = "signature-blocks", 200, 48, 218
_LEFT_MARGIN = 85
_FONT = "fonts/PrumoSans-Regular.ttf"
_SIGNED, _ISSUER = Text("Digitally signed by"), Text("Certificate from")


@uses_pyhanko
def append_signature(pdf: bytes, key: signers.Signer, signing: Signing, tag: str) -> bytes:
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf), strict=False)
    # pyHanko would word the producer in two ways, and PDF/A wants the two copies of the metadata to agree.
    writer.trailer["/Info"].pop("/Producer", None)
    taken = {name for name, _, _ in fields.enumerate_sig_fields(writer)}
    name = next(name for n in range(1, len(taken) + 2) if (name := f"Signature{n}") not in taken)
    page, box = _place(writer, len(writer.prev.embedded_regular_signatures))
    own, say = key.signing_cert, language(tag).translate
    assert own
    lines = say(_SIGNED.message), common_name(own.subject), f"{datetime.now().astimezone():%Y-%m-%d %H:%M UTC%z}"
    text = "\n".join((*lines, f"{say(_ISSUER.message)} {common_name(own.issuer)}"))
    metadata = signers.PdfSignatureMetadata(
        field_name=name,
        name=common_name(own.subject),
        md_algorithm="sha256" if own.public_key.algorithm in ("rsa", "ec") else None,
        subfilter=fields.SigSeedSubFilter.PADES,
        embed_validation_info=signing.long_term,
        use_pades_lta=signing.long_term,
        validation_context=_context(key, signing),
        signer_key_usage=set(),
        # The last timestamp then covers every byte.
        dss_settings=DSSContentSettings(
            next_ts_settings=TimestampDSSContentSettings(include_vri=False, update_before_ts=True)
        ),
    )
    signer = signers.PdfSigner(
        metadata,
        key,
        timestamper=HTTPTimeStamper(signing.timestamp, timeout=30) if signing.timestamp else None,
        stamp_style=_style(),
        new_field_spec=fields.SigFieldSpec(name, on_page=page, box=box),
    )
    try:
        signed: io.BytesIO = signer.sign_pdf(writer, appearance_text_params={"text": _drawable(text)})
    except (TimestampRequestError, OSError, ValueError, SigningError, PathError, ValidationError) as error:
        raise InputError(_explained(error, signing)) from None
    return signed.getvalue()


def _explained(error: Exception, signing: Signing) -> Problem:
    if isinstance(cause := error.__cause__ or error, PathError | ValidationError):
        advice = "Give the roots of your certificate and of the timestamp with --trust."
        return Problem(
            f"a certificate cannot be validated: {cause}. {advice if isinstance(cause, PathError) else ''}".strip()
        )
    if signing.timestamp and not isinstance(error, SigningError):
        # The address may hold a password.
        return Problem(f"no timestamp came from {re.sub(r'//[^/]*@|[?].*', '//', signing.timestamp)}.", "--timestamp")
    return Problem(f"the signature could not be made: {error}.")


def _context(key: signers.Signer, signing: Signing) -> ValidationContext | None:
    if not (signing.trust or signing.long_term):
        return None
    others = list(key.cert_registry)
    return ValidationContext(
        trust_roots=read_certificates(signing.trust) or list(filter(is_root, (key.signing_cert, *others))),
        other_certs=others,
        allow_fetching=signing.long_term,
        revocation_mode="hard-fail" if signing.long_term else "soft-fail",
    )


def _drawable(text: str) -> str:
    """A letter that the block's font lacks loses its accent, or becomes a question mark."""
    with TTFont(static_files()[_FONT]) as font:
        known = {*map(chr, font.getBestCmap()), "\n"}
    return "".join(next(each for each in (c, normalize("NFD", c)[0], "?") if each in known) for c in text)


def _style() -> TextStampStyle:
    font = GlyphAccumulatorFactory(str(static_files()[_FONT]), font_size=8)
    flush = SimpleBoxLayoutRule(AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MID, Margins.uniform(0))
    return TextStampStyle(
        stamp_text="%(text)s",
        border_width=0,
        text_box_style=TextBoxStyle(
            font=font, font_size=8, leading=10, box_layout_rule=flush, text_color=(0.12, 0.31, 0.47)
        ),
        inner_content_layout=flush,
    )


def _place(writer: IncrementalPdfFileWriter, earlier: int) -> tuple[int, tuple[int, int, int, int] | None]:
    """The first two go over the signers' names, and three more in the bottom margin. Any other is invisible."""
    names = writer.root["/Names"].get_and_apply("/Dests", lambda dests: list(dests["/Names"]), default=[])
    target = next((names[n + 1].get_object() for n in range(0, len(names), 2) if names[n] == _ANCHOR), None)
    page = -1
    if target:
        pages = [each.reference for each in writer.root["/Pages"]["/Kids"]]
        page = pages.index(target.raw_get(0).reference)
        if earlier < 2:
            left, top = round(target[2]) + earlier * _PITCH, round(target[3])
            return page, (left, top - _HEIGHT, left + _WIDTH, top)
        earlier -= 2
    left = _LEFT_MARGIN + 128 * earlier
    return page, (left, 10, left + 122, 50) if earlier < 3 else None
