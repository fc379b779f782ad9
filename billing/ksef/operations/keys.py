"""Reads a certificate with its key, and keeps the key sealed under the installation's secret."""

from base64 import urlsafe_b64encode
from dataclasses import dataclass, field
from datetime import date

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.fernet import Fernet, InvalidToken
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables

from common.errors import Refused

PEM = serialization.Encoding.PEM


class KeyNeedsPassword(Refused):
    pass


@dataclass(frozen=True)
class Credentials:
    certificate: str
    sealed_key: str = field(repr=False)
    subject: str
    valid_until: date


@sensitive_variables()
def read_credentials(certificate: bytes, key: bytes, password: str = "") -> Credentials:
    """Both files may be PEM or DER."""
    public, private = _certificate(certificate), _key(key, password)
    if not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise Refused(_("KSeF takes only RSA and elliptic-curve keys."))
    if private.public_key() != public.public_key():
        raise Refused(_("This key does not belong to this certificate."))
    valid_until = timezone.localtime(public.not_valid_after_utc).date()
    if public.not_valid_after_utc < timezone.now():
        raise Refused(_("The certificate ended on %(day)s.") % {"day": date_format(valid_until)})
    if not _can_log_in(public):
        raise Refused(
            _("This certificate is for offline invoices. Use the one for authentication.")
        )
    plain = private.private_bytes(
        PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    names = public.subject.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
    subject = str(names[0].value) if names else public.subject.rfc4514_string()
    sealed = _seal().encrypt(plain).decode()
    return Credentials(public.public_bytes(PEM).decode(), sealed, subject[:300], valid_until)


@sensitive_variables()
def unsealed(sealed_key: str) -> str:
    try:
        return _seal().decrypt(sealed_key).decode()
    except InvalidToken:
        raise Refused(
            _(
                "The stored KSeF key cannot be opened, because this installation has another "
                "secret key. Put the old secret key back, or set the connection up again."
            )
        ) from None


def _seal() -> Fernet:
    return Fernet(urlsafe_b64encode(salted_hmac("ksef", "key", algorithm="sha256").digest()))


def _certificate(content: bytes) -> x509.Certificate:
    try:
        if b"-----BEGIN" in content:
            return x509.load_pem_x509_certificate(content)
        return x509.load_der_x509_certificate(content)
    except ValueError:
        raise Refused(_("The certificate's file is not a certificate in PEM or DER.")) from None


@sensitive_variables()
def _key(content: bytes, password: str) -> PrivateKeyTypes:
    is_pem = b"-----BEGIN" in content
    load = serialization.load_pem_private_key if is_pem else serialization.load_der_private_key
    try:
        return load(content, None)
    except TypeError:
        if not password:
            raise KeyNeedsPassword(_("The key is protected. Give its password.")) from None
    except (ValueError, UnsupportedAlgorithm):
        raise Refused(_("The key's file is not a private key in PEM or DER.")) from None
    try:
        return load(content, password.encode())
    except (ValueError, UnsupportedAlgorithm):
        raise Refused(_("The password does not open the key.")) from None


def _can_log_in(certificate: x509.Certificate) -> bool:
    """KSeF's offline certificates are for non-repudiation alone; a qualified one may be too."""
    try:
        usage = certificate.extensions.get_extension_for_class(x509.KeyUsage).value
    except x509.ExtensionNotFound:
        return True
    return usage.digital_signature or "ksef" not in certificate.issuer.rfc4514_string().lower()
