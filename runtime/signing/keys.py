"""Key files, and the trust folder."""

import json
import os
import unicodedata
from pathlib import Path
from typing import Annotated, TypeVar

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt
from pydantic import BaseModel, ConfigDict, Field

from runtime.errors import InputError
from runtime.files import decode, read_bytes
from runtime.signing import disk
from runtime.signing.contents import FORMAT, cause_of, document, json_object
from runtime.signing.refusals import printable
from runtime.signing.rules import PrivateKey, PublicKey, Role, Trust

_MAX_BYTES = 16_000
_PUBLIC, _PRIVATE = "routelock public key", "routelock private key"


class _PublicFile(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    role: Role
    id: str
    public: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]

    @property
    def key(self) -> PublicKey:
        return PublicKey(self.role, bytes.fromhex(self.public))


class LockedKey(_PublicFile):
    """A private key's file."""

    salt: Annotated[str, Field(pattern="^[0-9a-f]{32}$")]
    nonce: Annotated[str, Field(pattern="^[0-9a-f]{24}$")]
    sealed: Annotated[str, Field(pattern="^[0-9a-f]{96}$")]

    def unlock(self, passphrase: str) -> PrivateKey:
        salt, nonce, sealed = map(bytes.fromhex, (self.salt, self.nonce, self.sealed))
        try:
            seed = _cipher(passphrase, salt).decrypt(nonce, sealed, _label(self.key))
        except InvalidTag:
            raise InputError(f"the passphrase of key {self.id} is wrong, or its file was changed") from None
        return PrivateKey(self.role, Ed25519PrivateKey.from_private_bytes(seed))


_File = TypeVar("_File", bound=_PublicFile)


def generate(role: Role) -> PrivateKey:
    return PrivateKey(role, Ed25519PrivateKey.generate())


def public_file(key: PublicKey) -> bytes:
    return document({"kind": _PUBLIC, **_fields(key)})


def free_paths(name: Path) -> tuple[Path, Path]:
    """`NAME.key` and `NAME.pub`, if neither is taken."""
    paths = Path(f"{name}.key"), Path(f"{name}.pub")
    for path in paths:
        if os.path.lexists(path):
            raise InputError("exists, and a key is never overwritten", source=str(path))
    return paths


def save(key: PrivateKey, name: Path, passphrase: str) -> tuple[Path, Path]:
    """Writes both files of the key, or neither."""
    if not passphrase:
        raise InputError("the passphrase is empty; a private key is always encrypted")
    private, public = free_paths(name)
    salt, nonce = os.urandom(16), os.urandom(12)
    sealed = _cipher(passphrase, salt).encrypt(nonce, key.secret.private_bytes_raw(), _label(key.public_key))
    secrets = {"salt": salt.hex(), "nonce": nonce.hex(), "sealed": sealed.hex()}
    try:
        private.parent.mkdir(parents=True, exist_ok=True)
        disk.create(private, document({"kind": _PRIVATE, **_fields(key.public_key), **secrets}), 0o600)
        try:
            disk.create(public, public_file(key.public_key))
        except OSError:
            private.unlink()
            raise
        disk.sync_folder(private.parent)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=str(private)) from None
    return private, public


def read_public(path: Path) -> PublicKey:
    return _read(path, _PUBLIC, _PublicFile).key


def read_private(path: Path) -> LockedKey:
    return _read(path, _PRIVATE, LockedKey)


def read_trust(folder: Path) -> Trust:
    """A key file that cannot be read is an error, never skipped: it might be a revocation."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source=str(folder)) from None
    # macOS leaves a `._NAME` beside each file that it copies to a stick.
    paths = [path for path in paths if not path.name.startswith("._")]
    return Trust(
        names={read_public(path): printable(path.stem) for path in paths if path.suffix.lower() == ".pub"},
        revoked={read_public(path).public for path in paths if path.suffix.lower() == ".revoked"},
    )


def revoke(key: PublicKey, folder: Path) -> Path:
    """The mark holds the key itself, so it applies whatever the key's file is called."""
    mark = folder / f"{key.id}.revoked"
    try:
        disk.replace(mark, public_file(key))
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=str(folder)) from None
    return mark


def _fields(key: PublicKey) -> dict[str, str]:
    return {"role": key.role, "id": key.id, "public": key.public.hex()}


def _label(key: PublicKey) -> bytes:
    """Sealed with the secret, so that the file's role cannot be edited."""
    return f"{_PRIVATE} 1 {key.role} {key.public.hex()}".encode()


def _cipher(passphrase: str, salt: bytes) -> AESGCM:
    # Keyboards differ in whether `й` is one character or two.
    typed = unicodedata.normalize("NFC", passphrase).encode(errors="surrogateescape")
    return AESGCM(Scrypt(salt, length=32, n=2**17, r=8, p=1).derive(typed))


def _read(path: Path, kind: str, model: type[_File]) -> _File:
    source = str(path)
    text = decode(read_bytes(path, _MAX_BYTES), source)
    try:
        fields = json_object(text)
        found = fields.pop("kind", None)
        if found != kind:
            raise ValueError(f"it is a {found}" if found in (_PUBLIC, _PRIVATE) else f"its kind is {found}")
        if (version := fields.pop("format", None)) != FORMAT:
            raise ValueError(f"it has format {json.dumps(version)}, and this version reads format {FORMAT}")
        file = model.model_validate(fields)
        if file.id != file.key.id:
            raise ValueError(f"it is damaged: it gives the id {file.id}, but holds key {file.key.id}")
    except ValueError as error:
        raise InputError(f"not a {kind}: {printable(cause_of(error))}", source=source) from None
    return file
