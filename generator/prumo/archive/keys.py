"""Opens the signer's key: in a PKCS#12 file (an A1 certificate), or on a PKCS#11 token (A3)."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from asn1crypto.keys import PrivateKeyInfo
from asn1crypto.pkcs12 import Pfx
from asn1crypto.x509 import Certificate
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign.signers import Signer, SimpleSigner
from pyhanko_certvalidator.registry import SimpleCertificateStore

from prumo.archive.certificates import common_name, objection_to_signing, read_certificates
from prumo.archive.records import Signing
from prumo.errors import InputError, Problem, suggest
from prumo.project.files import read_bytes

_DER = serialization.Encoding.DER
_WHERE_FROM = "It is read from the prompt, or from PRUMO_PASSPHRASE."


@contextmanager
def open_key(signing: Signing) -> Iterator[Signer]:
    if bool(signing.pkcs12) == bool(signing.pkcs11):
        raise InputError(Problem("give one key: --pkcs12 FILE, or --pkcs11 LIBRARY."))
    if signing.long_term and not signing.timestamp:
        raise InputError(Problem("needs --timestamp too.", "--long-term"))
    if signing.timestamp and not signing.timestamp.startswith(("http://", "https://")):
        raise InputError(Problem("takes the address of an RFC 3161 server, starting with https://.", "--timestamp"))
    chain, roots = read_certificates(signing.chain), read_certificates(signing.trust)
    with (_in_a_file if signing.pkcs12 else _on_a_token)(signing, chain) as signer:
        if objection := objection_to_signing(signer.signing_cert, [*signer.cert_registry, *roots]):
            raise InputError(Problem(objection, str(signing.pkcs12 or signing.pkcs11)))
        yield signer


@contextmanager
def _in_a_file(signing: Signing, chain: list[Certificate]) -> Iterator[Signer]:
    file = str(signing.pkcs12)
    data = read_bytes(Path(file))
    try:
        Pfx.load(data)["auth_safe"]["content_type"]
    except (ValueError, TypeError):
        raise InputError(Problem("is not a PKCS#12 file (.pfx or .p12).", file)) from None
    for passphrase in (signing.passphrase.encode(errors="replace"), None):
        with suppress(ValueError):
            key, own, others = pkcs12.load_key_and_certificates(data, passphrase)
            break
    else:
        raise InputError(Problem(f"the passphrase is wrong. {_WHERE_FROM}", file))
    if not (key and own):
        raise InputError(Problem("lacks the private key or its certificate. Export it again with both.", file))
    plain = key.private_bytes(_DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    first, *rest = (Certificate.load(each.public_bytes(_DER)) for each in (own, *others))
    yield SimpleSigner(first, PrivateKeyInfo.load(plain), SimpleCertificateStore.from_certs([*rest, *chain]))


@contextmanager
def _on_a_token(signing: Signing, chain: list[Certificate]) -> Iterator[Signer]:
    import pkcs11
    from pyhanko.sign.pkcs11 import PKCS11Signer

    library = str(signing.pkcs11)
    try:
        tokens = {token.label: token for token in pkcs11.lib(library).get_tokens() if token.label}
    except (pkcs11.PKCS11Error, RuntimeError, OSError):
        message = "cannot be loaded as a PKCS#11 library. Give the .dll or .so of the token's driver."
        raise InputError(Problem(message, library)) from None
    token = _choose(tokens, signing.token, "token", library)
    if not signing.passphrase:
        # A token locks after a few wrong tries.
        raise InputError(Problem(f"the token's PIN is empty. {_WHERE_FROM}", library))
    try:
        with token.open(user_pin=signing.passphrase) as session:

            def objects(kind: Any) -> list[Any]:
                return list(session.get_objects({pkcs11.Attribute.CLASS: kind}))

            keys = {each.id for each in objects(pkcs11.ObjectClass.PRIVATE_KEY)}
            stored = [
                (
                    each[pkcs11.Attribute.ID],
                    each[pkcs11.Attribute.LABEL],
                    Certificate.load(each[pkcs11.Attribute.VALUE]),
                )
                for each in objects(pkcs11.ObjectClass.CERTIFICATE)
            ]
            # Of a renewed certificate and the old one under the same label, the newer.
            stored.sort(key=lambda each: each[2].not_valid_after)
            usable = {label or common_name(own.subject): (id, own) for id, label, own in stored if id in keys}
            id, own = _choose(usable, signing.key, "key", library)
            others = [each for other, _, each in stored if other not in keys]
            yield PKCS11Signer(session, signing_cert=own, key_id=id, ca_chain=[*others, *chain])
    except (pkcs11.PinIncorrect, pkcs11.PinLenRange, pkcs11.PinInvalid):
        raise InputError(
            Problem(f"the PIN is wrong, and a token locks after a few tries. {_WHERE_FROM}", library)
        ) from None
    except pkcs11.PKCS11Error as error:
        raise InputError(Problem(f"the token refused: {type(error).__name__}.", library)) from None


def _choose(options: dict[str, Any], label: str | None, kind: str, library: str) -> Any:
    if label in options or (not label and len(options) == 1):
        return options[label or next(iter(options))]
    if not options:
        raise InputError(Problem(f"found no {kind}. Is the right token plugged in?", library))
    state = f'has no {kind} "{label}"' if label else f"has more than one {kind}: name one with --{kind}"
    raise InputError(Problem(f"{state}. {suggest(label or '', options)}", library))
