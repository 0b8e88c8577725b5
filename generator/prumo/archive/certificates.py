"""Certificates: reading them, naming their holders, and following them up to a root."""

import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from pathlib import Path

from asn1crypto import cms, pem
from asn1crypto.x509 import Certificate, Name

from prumo.archive.records import File
from prumo.errors import InputError, Problem
from prumo.project.files import files_in, read_bytes

_SUFFIXES = (".pem", ".crt", ".cer", ".der", ".p7b")


def read_certificates(paths: Iterable[File]) -> list[Certificate]:
    """Each path is a PEM, DER or PKCS#7 file, or a folder of them."""
    found = []
    for path in map(Path, paths):
        for file in [each for each in files_in(path) if each.suffix.lower() in _SUFFIXES] if path.is_dir() else [path]:
            data = read_bytes(file)
            try:
                blocks = [der for _, _, der in pem.unarmor(data, multiple=True)] if pem.detect(data) else [data]
                found += [each for der in blocks for each in _certificates_in(der) if each.native]
            except (ValueError, TypeError, KeyError):
                raise InputError(Problem("is not a certificate in PEM, DER or PKCS#7 form.", str(file))) from None
    return found


def _certificates_in(der: bytes) -> list[Certificate]:
    try:
        return [each.chosen for each in cms.ContentInfo.load(der)["content"]["certificates"]]
    except ValueError:
        return [Certificate.load(der)]


def common_name(name: Name) -> str:
    """ICP-Brasil puts the holder's tax number after the name, which is no one else's business."""
    text = str(name.native.get("common_name") or name.human_friendly)
    return "".join(filter(str.isprintable, re.sub(r":\d{11,14}$", "", text)))


def is_root(certificate: Certificate) -> bool:
    return bool(certificate.subject == certificate.issuer)


def objection_to_signing(own: Certificate, others: Sequence[Certificate]) -> str | None:
    """The root may be left out, as whoever verifies supplies it."""
    if own.key_usage_value and not own.key_usage_value.native & {"digital_signature", "non_repudiation"}:
        return "this certificate is not for signing documents."
    chain, now = [own], datetime.now(UTC)
    while not is_root(chain[-1]):
        issuers = [each for each in others if each.subject == chain[-1].issuer and not any(each is c for c in chain)]
        if not issuers:
            break
        chain.append(max(issuers, key=lambda each: each.not_valid_after))
    for each in chain:
        if now > each.not_valid_after:
            return f'the certificate of "{common_name(each.subject)}" expired on {each.not_valid_after:%Y-%m-%d}.'
        if now < each.not_valid_before:
            return (
                f'the certificate of "{common_name(each.subject)}" is not valid until {each.not_valid_before:%Y-%m-%d}.'
            )
    if not is_root(chain[-1]) and (len(chain) == 1 or any(map(is_root, others))):
        return (
            f'the intermediate certificate "{common_name(chain[-1].issuer)}" is missing, so no one could verify the '
            "signature. Get it from your certificate authority, and give it with --chain FILE."
        )
    return None
