"""How far a revision has come, and who may take it further.

1. It is checked once its proof and its acceptance tests have passed and its bundle is built.
2. A designer signs a checked revision, and then a checker who is another person.
3. Only the newest revision is signed or deployed, so any edit voids the signatures.
4. A signature counts only for the very bundle that it was made for, and while its key is not revoked.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from flask_babel import gettext, lazy_gettext

from engineering_web.approval import keyring
from engineering_web.storage import NotFound, Store
from engineering_web.storage.models import Deployment, Signature
from runtime.errors import InputError
from runtime.signing import keys, rules
from runtime.signing.archive import Archive, pack
from runtime.signing.contents import MANIFEST, sha256
from runtime.signing.rules import SIGNATURES, Role


class Stage(IntEnum):
    DRAFT = 0
    CHECKED = 1
    DESIGNER_SIGNED = 2
    APPROVED = 3
    DEPLOYED = 4

    @property
    def title(self) -> str:
        return str(_TITLES[self])


_TITLES = (
    lazy_gettext("Draft"),
    lazy_gettext("Checked"),
    lazy_gettext("Signed by the designer"),
    lazy_gettext("Signed by the checker"),
    lazy_gettext("Deployed"),
)


class Signed(NamedTuple):
    by: str
    signature: Signature


@dataclass(frozen=True)
class Approval:
    """A check that has not been run is None. `unsigned` is the bundle, once the revision is checked."""

    project_id: int
    number: int
    newest: bool
    checks: Mapping[str, bool | None]
    unsigned: bytes | None
    digest: str
    signed: Mapping[Role, Signed]
    deployments: list[Deployment]

    @classmethod
    def of(cls, store: Store, project_id: int, number: int) -> "Approval":
        found = {kind: store.result(project_id, number, kind) for kind in ("proof", "acceptance")}
        checks = {kind: json.loads(data)["passed"] is True if data else None for kind, data in found.items()}
        unsigned = store.result(project_id, number, "bundle") if all(checks.values()) else None  # rule 1
        digest = sha256(Archive(unsigned)[MANIFEST]) if unsigned else ""
        stored = {each.role: each for each in store.signatures(project_id, number) if each.digest == digest}
        signed: dict[Role, Signed] = {}
        for role in SIGNATURES:
            if role not in stored or (key := store.signing_key(stored[role].key_id)).revoked:  # rule 4
                break
            if any(earlier.by == key.owner for earlier in signed.values()):  # rule 2
                break
            signed[role] = Signed(key.owner, stored[role])
        deployments = [each for each in store.deployments(project_id) if each.number == number]
        newest = store.project(project_id).head == number
        return cls(project_id, number, newest, checks, unsigned, digest, signed, deployments)

    @property
    def stage(self) -> Stage:
        if self.deployments:
            return Stage.DEPLOYED
        if self.unsigned is None:
            return Stage.DRAFT
        return Stage(Stage.CHECKED + len(self.signed)) if self.newest else Stage.CHECKED

    @property
    def next_role(self) -> Role | None:
        """Whose signature is awaited."""
        if not self.newest or self.unsigned is None:
            return None
        return next((role for role in SIGNATURES if role not in self.signed), None)

    @property
    def deployable(self) -> bool:
        return self.newest and len(self.signed) == len(SIGNATURES)

    def bundle(self) -> bytes:
        """With the signatures that count. What was deployed keeps them, as the record of what ran."""
        if self.unsigned is None:
            raise InputError(gettext("The revision has not passed its proof and its acceptance tests."))
        signed = self.signed if self.newest or self.deployments else {}
        lines = {SIGNATURES[role]: each.signature.line for role, each in signed.items()}
        return pack({**Archive(self.unsigned), **lines})

    def demand_newest(self) -> None:
        if not self.newest:  # rule 3
            raise InputError(
                gettext(
                    "Revision %(number)s has been edited since. Check and sign the newest.",
                    number=self.number,
                )
            )

    def demand_turn(self, role: Role, person: str) -> None:
        self.demand_newest()
        if self.unsigned is None:
            raise InputError(gettext("The revision has not passed its proof and its acceptance tests."))
        if role in self.signed:
            raise InputError(gettext("%(name)s has already signed in this role.", name=self.signed[role].by))
        if role != self.next_role:
            raise InputError(gettext("The designer signs first."))
        if any(each.by == person for each in self.signed.values()):
            raise InputError(gettext("The checker must be another person than the designer."))


def sign(store: Store, approval: Approval, role: Role, person: str, passphrase: str, digest: str) -> None:
    """`digest` is the one that the signer was shown."""
    approval.demand_turn(role, person)
    if digest != approval.digest:
        raise InputError(
            gettext("The bundle has been built again since you saw it. Look at it, and sign again.")
        )
    key = keyring.unlock(store, person, role, passphrase)
    line = Archive(rules.sign(rules.inspect(approval.bundle()), key))[SIGNATURES[role]]
    store.put_signature(
        approval.project_id, approval.number, role, key_id=key.public_key.id, digest=digest, line=line
    )


def take_signatures(store: Store, approval: Approval, data: bytes) -> list[Signed]:
    """The new ones of a bundle that was signed on the command line: all of them, or none."""
    approval.demand_newest()
    ours, theirs = Archive(approval.bundle()), rules.inspect(data)
    if theirs.digest != approval.digest:
        text = gettext("This is another bundle: its digest is %(found)s.", found=theirs.digest)
        raise InputError(text)
    signed, new = dict(approval.signed), []
    for role, member in SIGNATURES.items():
        line = Archive(data).get(member)
        if line is None or line == ours.get(member):
            continue
        # Signing in the other role checks the signature that is there.
        rules.sign(theirs, keys.generate("checker" if role == "designer" else "designer"))
        claimed = rules.claimed_key(theirs, role)
        assert claimed is not None
        owner = _owner(store, claimed)
        replace(approval, signed=signed).demand_turn(role, owner)
        signed[role] = Signed(owner, Signature(role=role, key_id=claimed.id, line=line))
        new.append(signed[role])
    if not new:
        raise InputError(gettext("The bundle has no new signature."))
    for _, each in new:
        place = approval.project_id, approval.number, each.role
        store.put_signature(*place, key_id=each.key_id, digest=approval.digest, line=each.line)
    return new


def _owner(store: Store, claimed: rules.PublicKey) -> str:
    try:
        key = store.signing_key(claimed.id)
    except NotFound:
        key = None
    if key is None or key.public != keys.public_file(claimed).decode():
        raise InputError(
            gettext("Key %(id)s is not registered in this role. Its owner adds it under Keys.", id=claimed.id)
        )
    if key.revoked:
        raise InputError(gettext("Key %(id)s is revoked.", id=key.id))
    user = store.user(key.owner)
    if user.disabled or key.role not in user.roles:
        raise InputError(gettext("%(name)s may no longer sign in this role.", name=user.name))
    return user.name
