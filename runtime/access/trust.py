"""The client certificates that a runtime trusts, and those that it lately turned away.

Trust is in the very certificate, never in its issuer. Each is a file named by its fingerprint.
"""

import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal, NamedTuple

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPublicKey
from cryptography.hazmat.primitives.serialization import Encoding

from plc_io.opcua_identity import fingerprint, plain_fingerprint
from runtime.access.folder import AccessFolder
from runtime.errors import InputError
from runtime.files import decode, read_bytes

MAX_REJECTED = 20
MAX_CERTIFICATE_BYTES = 65_536
MIN_DIGITS = 16

State = Literal["trusted", "rejected"]


class Entry(NamedTuple):
    """`since` is when it was trusted, or first turned away."""

    state: State
    fingerprint: str
    subject: str
    expires: datetime
    since: datetime


class TrustList:
    """All its methods but `trusts` and `set_aside` raise `InputError`."""

    def __init__(self, data: Path) -> None:
        self._folder = AccessFolder(data)

    def trusts(self, certificate: bytes) -> bool:
        try:
            return self._path("trusted", fingerprint(certificate)).read_bytes() == certificate
        except OSError:
            return False

    def entries(self) -> list[Entry]:
        states: tuple[State, ...] = ("trusted", "rejected")
        found = []
        for state in states:
            for since, path in self._files(state):
                certificate = _parse(read_bytes(path, MAX_CERTIFICATE_BYTES), str(path))
                subject = "".join(c if c.isprintable() else "?" for c in certificate.subject.rfc4514_string())
                found.append(Entry(state, path.stem, subject, certificate.not_valid_after_utc, since))
        return found

    def add(self, content: bytes, source: str = "the certificate") -> str:
        """From DER or PEM. Returns the fingerprint."""
        certificate = _parse(content, source)
        if (fault := unfit(der := certificate.public_bytes(Encoding.DER))) is not None:
            raise InputError(fault, source=source)
        self._folder.write(self._path("trusted", name := fingerprint(der)), der)
        self._folder.remove(self._path("rejected", name))
        return name

    def accept(self, digits: str) -> str:
        """Trusts the rejected certificate whose fingerprint begins so."""
        path = self._find("rejected", digits)
        return self.add(read_bytes(path, MAX_CERTIFICATE_BYTES), str(path))

    def remove(self, digits: str) -> str:
        self._folder.remove(path := self._find("trusted", digits))
        return path.stem

    def set_aside(self, certificate: bytes) -> None:
        """The oldest make room. On a full disk it is only not kept."""
        path = self._path("rejected", fingerprint(certificate))
        with suppress(InputError, OSError):
            if not path.exists():
                _parse(certificate, str(path))
                for _, old in self._files("rejected")[: 1 - MAX_REJECTED]:
                    self._folder.remove(old)
                self._folder.write(path, certificate)

    def _path(self, state: State, name: str) -> Path:
        return self._folder.path / state / f"{name}.der"

    def _files(self, state: State) -> list[tuple[datetime, Path]]:
        folder, found = self._folder.path / state, []
        try:
            for path in folder.iterdir() if folder.exists() else ():
                if re.fullmatch(r"[0-9a-f]{64}\.der", path.name):
                    with suppress(FileNotFoundError):
                        found.append((datetime.fromtimestamp(path.stat().st_mtime, UTC), path))
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", source=str(folder)) from None
        return sorted(found)

    def _find(self, state: State, digits: str) -> Path:
        start = plain_fingerprint(digits)
        if not re.fullmatch(f"[0-9a-f]{{{MIN_DIGITS},64}}", start):
            raise InputError(f"give at least the first {MIN_DIGITS} digits of a fingerprint, not {digits}")
        found = [path for _, path in self._files(state) if path.stem.startswith(start)]
        if len(found) != 1:
            count = "more than one" if found else "no"
            raise InputError(f"{count} {state} certificate has a fingerprint that begins {start}")
        return found[0]


def unfit(certificate: bytes) -> str | None:
    """Why a certificate cannot secure a channel, if it cannot."""
    parsed = x509.load_der_x509_certificate(certificate)
    key = parsed.public_key()
    if not isinstance(key, RSAPublicKey) or not 2048 <= key.key_size <= 4096:
        return "the certificate's key must be RSA, of 2048 to 4096 bits"
    if parsed.not_valid_after_utc < datetime.now(UTC):
        return f"the certificate expired on {parsed.not_valid_after_utc:%Y-%m-%d}"
    return None


def _parse(content: bytes, source: str) -> x509.Certificate:
    try:
        try:
            certificate = x509.load_der_x509_certificate(content)
        except ValueError:
            certificate = x509.load_pem_x509_certificate(decode(content, source).encode())
        certificate.subject.rfc4514_string()  # these two are parsed only when asked for
        certificate.public_key()
    except (ValueError, TypeError, InputError, UnsupportedAlgorithm, x509.InvalidVersion):
        raise InputError("is not an X.509 certificate in DER or PEM", source=source) from None
    return certificate
