"""The runtimes that the tool knows, and what it has deployed to them."""

import base64
import hmac

from cryptography.fernet import Fernet, InvalidToken
from sqlalchemy import delete, select

from engineering_web.storage.database import Database
from engineering_web.storage.models import Deployment, Runtime
from plc_io.opcua_common import Login, LoginError


class Registry(Database):
    def put_runtime(
        self, name: str, endpoint: str, login: Login, pin: str | None, project_id: int, id: int | None = None
    ) -> Runtime:
        """Adds one, or with `id` replaces that one."""
        entry = Runtime(id=id, name=name, endpoint=endpoint, user=login.user, pin=pin, project_id=project_id)
        entry.sealed_password = self._seal().encrypt(login.password.encode())
        with self._transaction() as session:
            return session.merge(entry)

    def runtimes(self) -> list[Runtime]:
        return self._all(select(Runtime).order_by(Runtime.name))

    def runtime(self, runtime_id: int) -> Runtime:
        return self._get(Runtime, runtime_id)

    def remove_runtime(self, runtime_id: int) -> None:
        with self._transaction() as session:
            session.execute(delete(Runtime).filter_by(id=runtime_id))

    def login(self, runtime: Runtime) -> Login:
        try:
            return Login(runtime.user, self._seal().decrypt(runtime.sealed_password).decode())
        except InvalidToken:
            raise LoginError("its password was stored with another data folder; enter it again") from None

    def add_deployment(self, project_id: int, number: int, runtime: str, author: str) -> None:
        self._add(Deployment(project_id=project_id, number=number, runtime=runtime, author=author))

    def deployments(self, project_id: int) -> list[Deployment]:
        """Newest first."""
        return self._all(select(Deployment).filter_by(project_id=project_id).order_by(Deployment.id.desc()))

    def _seal(self) -> Fernet:
        return Fernet(base64.urlsafe_b64encode(hmac.digest(self._secret, b"runtime passwords", "sha256")))
