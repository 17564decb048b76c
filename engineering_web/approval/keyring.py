"""People's signing keys. A private key is stored only as its encrypted file, and its passphrase never."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from flask_babel import gettext

from engineering_web.accounts.passwords import count_attempt
from engineering_web.storage import Store
from engineering_web.storage.models import Key
from runtime.access.users import MIN_PASSWORD
from runtime.errors import InputError
from runtime.files import write_file
from runtime.signing import keys
from runtime.signing.rules import PrivateKey, PublicKey, Role


def key_of(store: Store, owner: str, role: Role) -> Key | None:
    """A person has one key in each role, until it is revoked."""
    return next(
        (k for k in store.signing_keys() if (k.owner, k.role, k.revoked) == (owner, role, False)), None
    )


def create(store: Store, owner: str, role: Role, passphrase: str) -> PublicKey:
    if len(passphrase) < MIN_PASSWORD:
        raise InputError(gettext("A passphrase has at least %(least)s characters.", least=MIN_PASSWORD))
    key = keys.generate(role)
    with TemporaryDirectory() as folder:
        private, _ = keys.save(key, Path(folder, "new"), passphrase)
        register(store, owner, key.public_key, private.read_text())
    return key.public_key


def register(store: Store, owner: str, key: PublicKey, private: str | None = None) -> None:
    if key_of(store, owner, key.role) is not None:
        raise InputError(gettext("You already have a key in this role. Revoke it first."))
    if not store.add_key(key.id, owner, key.role, keys.public_file(key).decode(), private):
        raise InputError(gettext("Key %(id)s is already registered.", id=key.id))


def read_public(filename: str, data: bytes) -> PublicKey:
    with TemporaryDirectory() as folder:
        write_file(path := Path(folder, "key.pub"), data)
        try:
            return keys.read_public(path)
        except InputError as error:
            cause = gettext("This is not a .pub file of routelock keygen (%(cause)s).", cause=error.message)
            raise InputError(cause, source=filename) from None


def unlock(store: Store, owner: str, role: Role, passphrase: str) -> PrivateKey:
    key = key_of(store, owner, role)
    if key is None or key.private is None:
        raise InputError(gettext("You have no private key here for this role."))
    count_attempt(store, f"key {key.id}")
    fields = json.loads(key.private)
    locked = keys.LockedKey.model_validate({name: fields[name] for name in keys.LockedKey.model_fields})
    try:
        unlocked = locked.unlock(passphrase)
    except InputError:
        raise InputError(gettext("The passphrase is wrong.")) from None
    store.forget_attempts(f"key {key.id}")
    return unlocked


def file_name(key: Key) -> str:
    """In a trust folder. A runtime calls the signer by the name of the `.pub` file."""
    return f"{key.id}.revoked" if key.revoked else f"{key.owner}-{key.id}.pub"


def trust_files(store: Store) -> dict[str, bytes]:
    return {file_name(key): key.public.encode() for key in store.signing_keys()}
