"""The certificate and key by which an OPC UA application is known."""

import hashlib
import ipaddress
import os
import socket
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import NamedTemporaryFile

from asyncua.crypto import cert_gen
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, load_pem_private_key
from cryptography.x509.oid import ExtendedKeyUsageOID

from plc_io.opcua_common import LinkError

SERVER_URI = "urn:routelock:server"
CLIENT_URI = "urn:routelock:client"
CERTIFICATE_FILE = "certificate.der"
KEY_FILE = "key.pem"
VALID_DAYS = 20 * 365


def fingerprint(certificate: bytes) -> str:
    """SHA-256 of the DER form, in hexadecimal."""
    return hashlib.sha256(certificate).hexdigest()


def plain_fingerprint(written: str) -> str:
    """Other tools print capitals, with colons or spaces between."""
    return "".join(written.replace(":", "").split()).lower()


@dataclass(frozen=True)
class Identity:
    """The certificate is in DER, and the key in PEM."""

    certificate: bytes
    key: bytes = field(repr=False)
    uri: str

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.certificate)

    @classmethod
    def fresh(cls, uri: str = CLIENT_URI) -> "Identity":
        key = cert_gen.generate_private_key()
        return cls(_self_signed(key, uri), cert_gen.dump_private_key_as_pem(key), uri)

    @classmethod
    def kept_in(cls, folder: Path, uri: str = CLIENT_URI) -> "Identity":
        """What the folder holds, which is made at first and never replaced. Raises `LinkError`."""
        key_file, certificate_file = folder / KEY_FILE, folder / CERTIFICATE_FILE
        try:
            if not key_file.exists() and not certificate_file.exists():
                folder.mkdir(0o700, parents=True, exist_ok=True)
                _create(key_file, cert_gen.dump_private_key_as_pem(cert_gen.generate_private_key()))
            key = load_pem_private_key(pem := key_file.read_bytes(), None)
            if not isinstance(key, RSAPrivateKey):
                raise LinkError(f"{key_file} is not an RSA key")
            if not certificate_file.exists():
                _create(certificate_file, _self_signed(key, uri))
            certificate = x509.load_der_x509_certificate(der := certificate_file.read_bytes())
            if certificate.public_key() != key.public_key():
                raise LinkError(f"{certificate_file} does not belong to {key_file}")
            names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
            return cls(der, pem, names.get_values_for_type(x509.UniformResourceIdentifier)[0])
        except OSError as error:
            raise LinkError(f"{error.filename or folder} cannot be used: {error.strerror}") from None
        except (ValueError, TypeError, IndexError, UnsupportedAlgorithm, x509.ExtensionNotFound):
            raise LinkError(
                f"{folder} must hold {KEY_FILE}, a key in PEM with no passphrase, and {CERTIFICATE_FILE}, "
                "its certificate in DER with an application URI"
            ) from None


def _self_signed(key: RSAPrivateKey, uri: str) -> bytes:
    host = socket.gethostname().encode("idna").decode()
    names: list[x509.GeneralName] = [
        x509.UniformResourceIdentifier(uri),
        x509.DNSName(host),
        x509.DNSName("localhost"),
        x509.IPAddress(ipaddress.ip_address("127.0.0.1")),
    ]
    uses = [ExtendedKeyUsageOID.CLIENT_AUTH, ExtendedKeyUsageOID.SERVER_AUTH]
    certificate = cert_gen.generate_self_signed_app_certificate(
        key, f"{uri}@{host}"[:64], {"organizationName": "Routelock"}, names, uses, VALID_DAYS
    )
    return certificate.public_bytes(Encoding.DER)


def _create(path: Path, content: bytes) -> None:
    """Whole or not at all, and for its owner alone. Of two processes that race, the first wins."""
    with NamedTemporaryFile(dir=path.parent) as draft:
        draft.write(content)
        draft.flush()
        os.fsync(draft.fileno())
        with suppress(FileExistsError):
            path.hardlink_to(draft.name)
