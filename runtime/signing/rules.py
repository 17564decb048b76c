"""Whether a bundle may run. This module does no I/O.

The rules, in the order in which they are checked:

1. The archive is within its limits, and its members have plain names, each once (see `archive`).
2. It has a designer's and a checker's signature, by two different keys.
3. Neither key is revoked, and each is trusted in the role in which it signs.
4. Both signatures hold for the manifest's bytes. Only now is the manifest parsed.
5. The manifest names this station, and a serial above the highest ever activated.
6. The other members are just those of the manifest, with its hashes. Only now are they parsed.
7. The evidence is for these very members, and all in it is proved and passed.

Clauses are those of GOST 33894-2016.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from runtime.configuration import Configuration
from runtime.signing import contents
from runtime.signing.archive import Archive, pack
from runtime.signing.contents import MANIFEST, Evidence, Manifest, sha256
from runtime.signing.refusals import ROLE_NAMES, Refusal

Role = Literal["designer", "checker"]
SIGNATURES: dict[Role, str] = {"designer": "designer.sig", "checker": "checker.sig"}

_HEADING = b"routelock-signature 1"
_SIGNATURE = re.compile(_HEADING + rb" ([0-9a-f]{64}) ([0-9a-f]{128})\n")


def key_id(public: bytes) -> str:
    """For people to compare. The rules compare whole keys."""
    return sha256(public)[:16]


class PublicKey(NamedTuple):
    role: Role
    public: bytes

    @property
    def id(self) -> str:
        return key_id(self.public)


class PrivateKey(NamedTuple):
    role: Role
    secret: Ed25519PrivateKey

    @property
    def public_key(self) -> PublicKey:
        return PublicKey(self.role, self.secret.public_key().public_bytes_raw())


@dataclass(frozen=True)
class Trust:
    """The trusted keys with their names, and the keys that are revoked in every role."""

    names: Mapping[PublicKey, str]
    revoked: Collection[bytes]


class Signer(NamedTuple):
    role: Role
    id: str
    name: str


@dataclass(frozen=True)
class Bundle:
    """A bundle that agrees with itself. `digest` is its manifest's SHA-256, which signing leaves alone."""

    station: str
    serial: int
    digest: str
    hashes: Mapping[str, str] = field(repr=False)
    configuration: Configuration = field(repr=False)
    evidence: Evidence = field(repr=False)
    data: bytes = field(repr=False)


@dataclass(frozen=True)
class Verified(Bundle):
    """A bundle that meets every rule. The designer comes first in `signers`."""

    signers: tuple[Signer, ...]


def verify(data: bytes, trust: Trust, station: str | None = None, highest: int = 0) -> Verified:
    members = _open(data)  # rule 1
    missing = [ROLE_NAMES[role] for role, name in SIGNATURES.items() if name not in members]
    if missing:  # rule 2
        roles = {language: ", ".join(name[language] for name in missing) for language in missing[0]}
        raise Refusal("missing_signature", found=len(SIGNATURES) - len(missing), role=roles)
    signatures = _signatures(members, SIGNATURES)
    _check_different(signatures)
    signers = tuple(_trusted(key, trust) for key in signatures)  # rule 3; 4.7.6, access
    _check_signatures(members[MANIFEST], signatures)  # rule 4; 5.2.4, a change voids the approval
    manifest = contents.manifest_in(members)
    if station is not None and manifest.station != station:  # rule 5
        raise Refusal("wrong_station", found=manifest.station, expected=station)
    if manifest.serial <= highest:
        raise Refusal("old_serial", found=manifest.serial, highest=highest)
    return Verified(**vars(_whole(data, members, manifest)), signers=signers)


def inspect(data: bytes) -> Bundle:
    """What a signer is shown: rules 1, 6 and 7 alone. It gives no reason to run the bundle."""
    members = _open(data)
    return _whole(data, members, contents.manifest_in(members))


def sign(bundle: Bundle, key: PrivateKey) -> bytes:
    """The key's signature takes the place of any in its role. The other one must hold."""
    members = dict(Archive(bundle.data))
    signature = key.secret.sign(_message(key.role, members[MANIFEST]))
    line = f" {key.public_key.public.hex()} {signature.hex()}\n"
    members[SIGNATURES[key.role]] = _HEADING + line.encode()
    signatures = _signatures(members, [role for role, name in SIGNATURES.items() if name in members])
    _check_different(signatures)
    _check_signatures(members[MANIFEST], signatures)
    return pack(members)


def claimed_key(bundle: Bundle, role: Role) -> PublicKey | None:
    """The key that the role's signature names, unchecked."""
    match = _SIGNATURE.fullmatch(Archive(bundle.data).get(SIGNATURES[role], b""))
    return PublicKey(role, bytes.fromhex(match[1].decode())) if match else None


def _open(data: bytes) -> Archive:
    members = Archive(data)
    if MANIFEST not in members:
        raise Refusal("missing_member", member=MANIFEST)
    return members


def _message(role: Role, manifest: bytes) -> bytes:
    """The role is signed too, so a signature cannot be moved to the other."""
    return b"%s %s\n%s" % (_HEADING, role.encode(), manifest)


def _signatures(members: Mapping[str, bytes], roles: Collection[Role]) -> dict[PublicKey, bytes]:
    found = {}
    for role in roles:
        match = _SIGNATURE.fullmatch(members[SIGNATURES[role]])
        if match is None:
            cause = {"en": "not a signature of format 1", "ru": "это не подпись формата 1"}
            raise Refusal("bad_member", member=SIGNATURES[role], cause=cause)
        public, signature = (bytes.fromhex(part.decode()) for part in match.groups())
        found[PublicKey(role, public)] = signature
    return found


def _check_different(keys: Collection[PublicKey]) -> None:
    if len({key.public for key in keys}) < len(keys):
        raise Refusal("same_key", key=next(iter(keys)).id)


def _trusted(key: PublicKey, trust: Trust) -> Signer:
    role = ROLE_NAMES[key.role]
    if key.public in trust.revoked:
        raise Refusal("revoked_key", role=role, key=key.id)
    if key in trust.names:
        return Signer(key.role, key.id, trust.names[key])
    for known in trust.names:
        if known.public == key.public:
            raise Refusal("wrong_role", role=role, key=key.id, expected=ROLE_NAMES[known.role])
    ids = [known.id for known in trust.names if known.role == key.role and known.public not in trust.revoked]
    raise Refusal(
        "unknown_key", role=role, key=key.id, expected=", ".join(ids) or {"en": "none", "ru": "нет"}
    )


def _check_signatures(manifest: bytes, signatures: Mapping[PublicKey, bytes]) -> None:
    for key, signature in signatures.items():
        try:
            Ed25519PublicKey.from_public_bytes(key.public).verify(signature, _message(key.role, manifest))
        except InvalidSignature:
            role = ROLE_NAMES[key.role]
            raise Refusal("bad_signature", role=role, key=key.id, digest=sha256(manifest)) from None


def _whole(data: bytes, members: Archive, manifest: Manifest) -> Bundle:
    _check_members(members, manifest)  # rule 6; 4.7.6, integrity
    evidence = contents.evidence_in(members)
    _check_evidence(evidence, manifest)  # rule 7; 5.2.4, a change is tested again
    configuration = contents.configuration_in(members)
    if configuration.name != manifest.station:
        raise Refusal("wrong_station", found=configuration.name, expected=manifest.station)
    digest = sha256(members[MANIFEST])
    return Bundle(manifest.station, manifest.serial, digest, manifest.members, configuration, evidence, data)


def _check_members(members: Archive, manifest: Manifest) -> None:
    for name in (*contents.BOUND, *manifest.members):
        if name not in members:
            raise Refusal("missing_member", member=name)
    for name in members:
        if name not in (MANIFEST, *SIGNATURES.values(), *manifest.members):
            raise Refusal("extra_member", member=name)
    for name, expected in manifest.members.items():
        if (found := sha256(members[name])) != expected:
            raise Refusal("changed_member", member=name, found=found, expected=expected)


def _check_evidence(evidence: Evidence, manifest: Manifest) -> None:
    for name in contents.EXAMINED:
        found, expected = manifest.members[name], evidence.hashes.get(name, "—")
        if found != expected:
            raise Refusal("stale_evidence", member=name, found=found, expected=expected)
    counts = evidence.counts
    if not (0 < counts["proved"] == counts["properties"] and 0 < counts["passed"] == counts["cases"]):
        raise Refusal("unproved", **counts)
