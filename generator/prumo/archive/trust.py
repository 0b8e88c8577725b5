"""Who signed and when, and whether given roots vouch for it. Nothing is fetched."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from asn1crypto.x509 import Certificate
from pyhanko.sign.validation import (
    DocumentSecurityStore,
    EmbeddedPdfSignature,
    validate_pdf_signature,
    validate_pdf_timestamp,
)
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

from prumo.archive.certificates import common_name
from prumo.archive.hanko import uses_pyhanko
from prumo.archive.records import Signature
from prumo.archive.sealed import Sealed

_FOR_SIGNING = KeyUsageConstraints(key_usage={"digital_signature", "non_repudiation"})


@uses_pyhanko
def signatures_of(sealed: Sealed, roots: Sequence[Certificate]) -> tuple[Signature, ...]:
    """Each is judged as of the first trusted timestamp that covers it, or else as of now."""
    found, proven = [], None
    for seal in reversed(sealed.seals):
        claimed = _stamped_time(seal)
        if roots and claimed and _is_stamp_trusted(seal, _context(seal, roots, claimed)):
            proven = claimed
        if seal.sig_object_type == "/Sig":
            own, time = seal.signer_cert, claimed or seal.self_reported_timestamp
            doubt = (
                _doubt(seal, roots, proven, bool(claimed)) if roots else "no roots were given. Name them with --trust"
            )
            is_stamped = bool(claimed) and (proven == claimed or not roots)
            found.append(Signature(common_name(own.subject), common_name(own.issuer), time, is_stamped, doubt))
    return tuple(reversed(found))


def has_revocation_data(sealed: Sealed) -> bool:
    root: Any = sealed.seals[0].reader.root
    return "/DSS" in root and bool({"/CRLs", "/OCSPs"} & root["/DSS"].keys())


def _stamped_time(seal: EmbeddedPdfSignature) -> datetime | None:
    attached = (
        each for each in seal.signer_info["unsigned_attrs"] if each["type"].native == "signature_time_stamp_token"
    )
    token = (
        next((each["values"][0]["content"] for each in attached), None)
        if seal.sig_object_type == "/Sig"
        else seal.signed_data
    )
    return token["encap_content_info"]["content"].parsed["gen_time"].native if token else None


def _context(seal: EmbeddedPdfSignature, roots: Sequence[Certificate], moment: datetime) -> ValidationContext:
    settings: dict[str, Any] = {"trust_roots": list(roots), "moment": moment, "retroactive_revinfo": True}
    if "/DSS" in seal.reader.root:
        return DocumentSecurityStore.read_dss(seal.reader).as_validation_context(settings)
    return ValidationContext(**settings)


def _is_stamp_trusted(seal: EmbeddedPdfSignature, context: ValidationContext) -> bool:
    if seal.sig_object_type != "/Sig":
        return validate_pdf_timestamp(seal, context, skip_diff=True).trusted
    stamp = validate_pdf_signature(seal, context, skip_diff=True).timestamp_validity
    return bool(stamp and stamp.trusted)


def _doubt(seal: EmbeddedPdfSignature, roots: Sequence[Certificate], proven: datetime | None, has_stamp: bool) -> str:
    own, moment = seal.signer_cert, proven or datetime.now(UTC)
    usage = _FOR_SIGNING if own.key_usage_value else KeyUsageConstraints()
    status = validate_pdf_signature(seal, _context(seal, roots, moment), key_usage_settings=usage, skip_diff=True)
    if not own.not_valid_before <= moment <= own.not_valid_after:
        if proven or moment < own.not_valid_before:
            return "the certificate was not valid at that time"
        lack = (
            "its timestamp is not under the given roots" if has_stamp else "no timestamp proves that it signed before"
        )
        return f"the certificate expired on {own.not_valid_after:%Y-%m-%d}, and {lack}"
    if status.trusted:
        return ""
    if status.revoked:
        return "the certificate, or one above it, is revoked"
    cause = getattr(status.trust_problem_indic, "name", "")
    if cause == "NO_CERTIFICATE_CHAIN_FOUND":
        return f'no chain leads from "{common_name(own.issuer)}" to the given roots. Is an intermediate missing?'
    return f"the chain of certificates is not valid ({cause.lower().replace('_', ' ')})"
