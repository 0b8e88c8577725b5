"""A certificate authority made on the spot, with its timestamper and its revocation lists on loopback."""

import asyncio
import io
import threading
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from asn1crypto import keys, tsp
from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import (
    BestAvailableEncryption,
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs12,
)
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko_certvalidator.registry import SimpleCertificateStore

import prumo

PASSPHRASE = "não-conte-a-ninguém"


def day(offset):
    return datetime.now(UTC) + timedelta(days=offset)


@dataclass
class Holder:
    key: rsa.RSAPrivateKey
    certificate: x509.Certificate

    @property
    def for_pyhanko(self):
        key = self.key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
        return asn1.Certificate.load(self.certificate.public_bytes(Encoding.DER)), keys.PrivateKeyInfo.load(key)


class Authority:
    def __init__(self, folder):
        self.folder, self.revoked = folder, []
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self.server.authority, self.address = self, f"http://127.0.0.1:{self.server.server_port}"
        threading.Thread(target=self.server.serve_forever, daemon=True).start()
        self.root = self.certify("Test root", None, is_authority=True)
        self.middle = self.certify("Test intermediate", self.root, is_authority=True)
        self.clock = self.certify("Test timestamper", self.root, stamps=True)
        self.root_file = self.saved(self.root)
        self.engineer = self.signing(self.certify("Nome do Engenheiro:00000000000", self.middle))
        self.reviewer = self.signing(self.certify("Nome do Revisor", self.middle))

    def certify(self, name, issuer, *, is_authority=False, stamps=False, days=(-400, 400)):
        key, subject = rsa.generate_private_key(65537, 2048), x509.Name.from_rfc4514_string(f"CN={name}")
        above = issuer.certificate.subject if issuer else subject
        made = x509.CertificateBuilder(above, subject, key.public_key(), x509.random_serial_number(), *map(day, days))
        usage = x509.KeyUsage(True, not is_authority, False, False, False, is_authority, is_authority, False, False)
        made = made.add_extension(usage, True).add_extension(x509.BasicConstraints(is_authority, None), True)
        if stamps:
            made = made.add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING]), True)
        if issuer:
            url = x509.UniformResourceIdentifier(f"{self.address}/{'root' if issuer is self.root else 'middle'}")
            made = made.add_extension(x509.CRLDistributionPoints([x509.DistributionPoint([url], *[None] * 3)]), False)
        return Holder(key, made.sign(issuer.key if issuer else key, hashes.SHA256()))

    def saved(self, holder):
        path = self.folder / f"{holder.certificate.serial_number}.pem"
        path.write_bytes(holder.certificate.public_bytes(Encoding.PEM))
        return path

    def signing(self, holder, chain=None):
        others = [each.certificate for each in ([self.middle, self.root] if chain is None else chain)]
        path, lock = (
            self.folder / f"{holder.certificate.serial_number}.p12",
            BestAvailableEncryption(PASSPHRASE.encode()),
        )
        path.write_bytes(pkcs12.serialize_key_and_certificates(b"key", holder.key, holder.certificate, others, lock))
        return prumo.Signing(pkcs12=path, passphrase=PASSPHRASE)

    def timestamper(self, time=None):
        return timestamps.DummyTimeStamper(*self.clock.for_pyhanko, fixed_dt=time)

    def sign_elsewhere(self, pdf, holder, time=None, **options):
        """As another program would."""
        key = signers.SimpleSigner(*holder.for_pyhanko, SimpleCertificateStore.from_certs([self.middle.for_pyhanko[0]]))
        return signers.sign_pdf(
            IncrementalPdfFileWriter(io.BytesIO(pdf)),
            signers.PdfSignatureMetadata(field_name="Portal", **options),
            key,
            timestamper=time and self.timestamper(time),
            new_field_spec=fields.SigFieldSpec("Portal", box=(300, 20, 500, 50)),
        ).getvalue()

    def revocation_list(self, issuer):
        made = x509.CertificateRevocationListBuilder(issuer.certificate.subject, day(-1), day(30))
        for holder in self.revoked:
            entry = x509.RevokedCertificateBuilder(holder.certificate.serial_number, day(-1)).build()
            made = made.add_revoked_certificate(entry)
        return made.sign(issuer.key, hashes.SHA256()).public_bytes(Encoding.DER)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        authority = self.server.authority
        self._reply("application/pkix-crl", authority.revocation_list(getattr(authority, self.path[1:])))

    def do_POST(self):
        request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
        response = asyncio.run(self.server.authority.timestamper().async_request_tsa_response(request))
        is_there = self.path == "/time"
        self._reply("application/timestamp-reply" if is_there else "text/plain", response.dump() * is_there)

    def _reply(self, kind, body):
        self.send_response(200)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass
