"""Made-up certificates."""

from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa

PEM, DER = serialization.Encoding.PEM, serialization.Encoding.DER


def self_signed(name="Fikcyjna Ciepłownia", *, days=700, elliptic=True):
    key = (
        ec.generate_private_key(ec.SECP256R1())
        if elliptic
        else rsa.generate_private_key(65537, 2048)
    )
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(
        subject,
        subject,
        key.public_key(),
        x509.random_serial_number(),
        (now - timedelta(800)).replace(tzinfo=None),
        (now + timedelta(days)).replace(tzinfo=None),
    )
    return builder.sign(key, hashes.SHA256()), key


def login_files(password=b"", encoding=PEM, **options):
    """The contents of a certificate's file, and of its key's."""
    certificate, key = self_signed(**options)
    protection = (
        serialization.BestAvailableEncryption(password)
        if password
        else serialization.NoEncryption()
    )
    pkcs8 = serialization.PrivateFormat.PKCS8
    return certificate.public_bytes(encoding), key.private_bytes(encoding, pkcs8, protection)
