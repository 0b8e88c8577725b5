"""Reads an issued PDF, and finds whether anything but signatures has been done to it."""

import io
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from asn1crypto import core
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import diff_analysis as analysis
from pyhanko.sign.validation import (
    EmbeddedPdfSignature,
    SignatureCoverageLevel,
    validate_pdf_signature,
    validate_pdf_timestamp,
)
from pyhanko_certvalidator import ValidationContext

from prumo.archive.certificates import common_name
from prumo.archive.hanko import uses_pyhanko
from prumo.archive.manifest import INPUTS, MANIFEST, RESULTS, Manifest, read_manifest
from prumo.errors import InputError
from prumo.project.files import digest

_MOST_ATTACHED, _MOST_UPDATES = 400_000_000, 60
# In square points: a sixth of a page.
_LARGEST_BLOCK = 83_000
_ALTERED = "the PDF was changed after it was issued, by an update that is more than a signature"
_LONG_TERM = analysis.ModificationLevel.LTA_UPDATES
# pyHanko's usual rules, less the filling of forms, and with the entry that a certifying signature adds.
_POLICY = analysis.StandardDiffPolicy(
    global_rules=[
        analysis.CatalogModificationRule(
            {"/AcroForm", "/DSS", "/Extensions", "/Metadata", "/MarkInfo", "/Version", "/Perms"}
        ),
        analysis.DocInfoRule().as_qualified(_LONG_TERM),
        analysis.XrefStreamRule().as_qualified(_LONG_TERM),
        analysis.ObjectStreamRule().as_qualified(_LONG_TERM),
        analysis.DSSCompareRule().as_qualified(_LONG_TERM),
        analysis.MetadataUpdateRule().as_qualified(_LONG_TERM),
    ],
    form_rule=analysis.FormUpdatingRule([analysis.SigFieldCreationRule(), analysis.SigFieldModificationRule()]),
)


@dataclass
class Sealed:
    """`files` are the attachments, by their names in a revision's folder. `seals` are signatures and timestamps."""

    manifest: Manifest | None = None
    files: Mapping[str, bytes] = field(default_factory=dict)
    seals: Sequence[EmbeddedPdfSignature] = ()
    faults: list[str] = field(default_factory=list)

    @property
    def signatures(self) -> list[EmbeddedPdfSignature]:
        return [each for each in self.seals if each.sig_object_type == "/Sig"]


@uses_pyhanko
def open_pdf(data: bytes, where: str, is_thorough: bool = True) -> Sealed:
    """Unless `is_thorough`, what lies between the signatures is not examined, which takes seconds."""
    sealed = Sealed()
    try:
        reader = PdfFileReader(io.BytesIO(data), strict=False)
        _read_attachments(reader, sealed, where)
        sealed.faults += _faults_of_seals(reader, sealed, is_thorough)
    except InputError:
        raise
    # A damaged PDF makes its parser raise nearly anything.
    except Exception:
        sealed.faults.append("the PDF is damaged, or is not a memorial issued by Prumo")
    return sealed


def _read_attachments(reader: PdfFileReader, sealed: Sealed, where: str) -> None:
    """As they were first written, whatever an update may have put in their place."""
    entries = reader.get_historical_resolver(0).root["/Names"]["/EmbeddedFiles"]["/Names"]
    attached, room = {}, _MOST_ATTACHED
    for index in range(1, len(entries), 2):
        stream = entries[index]["/EF"]["/F"]
        content = zlib.decompressobj().decompress(stream.encoded_data, max(room, 1))
        attached[str(entries[index]["/UF"])], room = content, room - len(content)
    sealed.manifest = read_manifest(attached[MANIFEST], where)
    if not sealed.manifest:
        raise ValueError
    by_hash = {digest(content): content for content in attached.values()}
    carried = {name: made for name, made in sealed.manifest.files.items() if name.startswith(INPUTS) or name == RESULTS}
    sealed.files = {MANIFEST: attached[MANIFEST], RESULTS: by_hash[carried[RESULTS]]}
    sealed.files |= {name: by_hash[made] for name, made in carried.items()}


def _faults_of_seals(reader: PdfFileReader, sealed: Sealed, is_thorough: bool) -> Iterator[str]:
    if reader.xrefs.total_revisions > _MOST_UPDATES:
        raise ValueError
    seals = sorted(reader.embedded_signatures, key=lambda each: each.signed_revision)
    sound = [each for each in seals if _is_sound(each)]
    sealed.seals = sound
    for broken in (each for each in seals if each not in sound):
        yield f'the PDF is not what "{common_name(broken.signer_cert.subject)}" signed'
    if len(sound) == len(seals) and not _has_only_seals(reader, seals, is_thorough):
        yield _ALTERED


def _is_sound(seal: EmbeddedPdfSignature) -> bool:
    """Whoever made it, it matches the bytes before it."""
    validate: Any = validate_pdf_signature if seal.sig_object_type == "/Sig" else validate_pdf_timestamp
    status = validate(seal, ValidationContext(trust_roots=[]), skip_diff=True)
    stamp = getattr(status, "timestamp_validity", None) or status
    padding = seal.pkcs7_content[len(core.load(seal.pkcs7_content).dump()) :]
    is_whole = status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION and not any(padding)
    return bool(is_whole and status.intact and status.valid and stamp.intact and stamp.valid)


def _has_only_seals(reader: PdfFileReader, seals: Sequence[EmbeddedPdfSignature], is_thorough: bool) -> bool:
    # An empty field could lay a picture of its own over a page.
    if len(reader.root["/AcroForm"]["/Fields"] if "/AcroForm" in reader.root else ()) != len(seals):
        return False
    if any(map(_could_hide_a_page, seals)):
        return False
    last = seals[-1].signed_revision if seals else 0
    if reader.xrefs.total_revisions == 1:
        return True
    # The first signature is compared with the issued file, and each later update with the signature before it.
    for start in {0, *(each.signed_revision for each in seals)} if is_thorough else ():
        if isinstance(_POLICY.review_file(reader, start), analysis.SuspiciousModification):
            return False
    if seals and seals[-1].coverage == SignatureCoverageLevel.ENTIRE_FILE:
        return True
    # Some programs append validation data after the signature, and nothing else may follow it.
    before = reader.get_historical_resolver(last).root
    is_longer = _count_of_validation_data(reader.root) > _count_of_validation_data(before)
    return bool(seals) and is_longer


def _could_hide_a_page(seal: EmbeddedPdfSignature) -> bool:
    """Anyone can append a timestamp, so it may draw nothing. A signature's block may be only so large."""
    widgets = [each.get_object() for each in seal.sig_field.get("/Kids", ())] or [seal.sig_field]
    boxes = [[float(side.get_object()) for side in each["/Rect"]] for each in widgets if "/Rect" in each]
    area = sum(abs((right - left) * (top - bottom)) for left, bottom, right, top in boxes)
    return area > (_LARGEST_BLOCK if seal.sig_object_type == "/Sig" else 0)


def _count_of_validation_data(root: Any) -> int:
    return sum(
        len(root["/DSS"][key])
        for key in ("/Certs", "/CRLs", "/OCSPs", "/VRI")
        if "/DSS" in root and key in root["/DSS"]
    )
