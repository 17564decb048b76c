"""Users, their sessions and keys, their failed tries, and the audit log."""

import secrets
from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import delete, func, or_, select, update
from sqlalchemy.exc import IntegrityError

from engineering_web.storage.database import Database
from engineering_web.storage.models import Attempt, AuditEntry, Key, Session, User, now

SESSION_LIFE = timedelta(days=7)


class People(Database):
    def add_user(self, name: str, roles: Iterable[str], password_hash: str) -> bool:
        """False if the name is taken."""
        try:
            self._add(User(name=name, roles=list(roles), password_hash=password_hash))
        except IntegrityError:
            return False
        return True

    def users(self) -> list[User]:
        return self._all(select(User).order_by(User.name))

    def user(self, name: str) -> User:
        return self._get(User, name)

    def set_roles(self, name: str, roles: Iterable[str], *, disabled: bool = False) -> None:
        with self._transaction() as session:
            session.execute(update(User).filter_by(name=name).values(roles=list(roles), disabled=disabled))
            if disabled:
                session.execute(delete(Session).filter_by(user=name))

    def set_posts(self, name: str, posts: Iterable[str]) -> None:
        with self._transaction() as session:
            session.execute(update(User).filter_by(name=name).values(posts=list(posts)))

    def set_password(self, name: str, password_hash: str) -> None:
        """It ends the user's sessions."""
        with self._transaction() as session:
            session.execute(update(User).filter_by(name=name).values(password_hash=password_hash))
            session.execute(delete(Session).filter_by(user=name))

    def begin_session(self, name: str) -> str:
        with self._transaction() as session:
            session.execute(delete(Session).where(Session.at < now() - SESSION_LIFE))
        return self._add(Session(token=secrets.token_hex(16), user=name)).token

    def user_of_session(self, token: str) -> User | None:
        query = select(User).filter_by(disabled=False).join(Session)
        return next(
            iter(self._all(query.where(Session.token == token, Session.at >= now() - SESSION_LIFE))), None
        )

    def end_session(self, token: str) -> None:
        with self._transaction() as session:
            session.execute(delete(Session).filter_by(token=token))

    def attempt(self, target: str, limit: int, window: timedelta) -> bool:
        """Whether one more try is allowed. It is counted before it is judged, so tries at once all count."""
        mine = self._add(Attempt(target=target))
        with self._transaction() as session:
            session.execute(delete(Attempt).where(~Attempt.at.between(now() - window, now() + window)))
            if (session.scalar(select(func.count()).where(Attempt.target == target)) or 0) <= limit:
                return True
            session.execute(delete(Attempt).filter_by(id=mine.id))
            return False

    def forget_attempts(self, target: str) -> None:
        with self._transaction() as session:
            session.execute(delete(Attempt).filter_by(target=target))

    def add_key(self, id: str, owner: str, role: str, public: str, private: str | None) -> bool:
        """False if the key is known already."""
        try:
            self._add(Key(id=id, owner=owner, role=role, public=public, private=private))
        except IntegrityError:
            return False
        return True

    def signing_keys(self) -> list[Key]:
        return self._all(select(Key).order_by(Key.at))

    def signing_key(self, id: str) -> Key:
        return self._get(Key, id)

    def revoke_key(self, id: str) -> None:
        with self._transaction() as session:
            session.execute(update(Key).filter_by(id=id).values(revoked=True, private=None))

    def audit(self, user: str, action: str, subject: str) -> None:
        self._add(AuditEntry(user=user, action=action, subject=subject))

    def audit_log(self, limit: int, *, before: int | None = None, containing: str = "") -> list[AuditEntry]:
        """Newest first."""
        query = select(AuditEntry).order_by(AuditEntry.id.desc()).limit(limit)
        if before is not None:
            query = query.where(AuditEntry.id < before)
        if containing:
            columns = AuditEntry.user, AuditEntry.action, AuditEntry.subject
            query = query.where(or_(*(column.icontains(containing, autoescape=True) for column in columns)))
        return self._all(query)
