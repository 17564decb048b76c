"""Images in two variables of an OPC UA server, each a ByteString or an array of Byte."""

import asyncio
import hashlib
import logging
from collections.abc import Coroutine
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from asyncua import Client, Node, ua
from asyncua.crypto import uacrypto
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256

from plc_io.endpoints import Endpoint
from plc_io.opcua_common import LinkError, Login, LoginError, make_certificate

_CONNECT_S = 10
_SESSION_MS = 30_000
"""A PLC has few sessions, so one that a cut cable left behind must not last."""
_T = TypeVar("_T")


@dataclass
class OpcUaPort:
    """With a login it signs and encrypts, or does not connect at all.

    `fingerprint` is the SHA-256 of the only server certificate to accept. `keys` is the folder that
    keeps this client's certificate; without it, one is made for the life of the port.
    """

    endpoint: Endpoint
    namespace: str
    input_node: str
    output_node: str
    login: Login | None
    fingerprint: str | None
    keys: Path | None
    timeout_s: float
    _credentials: tuple[bytes, bytes] | None = field(init=False, default=None, repr=False)
    _runner: asyncio.Runner = field(init=False)
    _client: Client = field(init=False)
    _inputs: Node = field(init=False)
    _outputs: Node = field(init=False)
    _as_array: bool = field(init=False)

    def connect(self) -> None:
        logging.getLogger("asyncua").setLevel(logging.CRITICAL)
        self._runner = asyncio.Runner()
        self._wait(self._connect(), _CONNECT_S)

    def write(self, image: bytes) -> None:
        kinds = ua.VariantType
        value = ua.Variant(list(image), kinds.Byte) if self._as_array else ua.Variant(image, kinds.ByteString)
        # With no timestamps: many PLCs refuse a write that has them.
        self._wait(self._outputs.write_attribute(ua.AttributeIds.Value, ua.DataValue(value)), self.timeout_s)

    def read(self) -> bytes:
        value = self._wait(self._inputs.read_value(), self.timeout_s)
        if not isinstance(value, bytes | list):
            raise LinkError(f"{self.input_node} holds no bytes")
        return bytes(value)

    def close(self) -> None:
        with self._runner:
            with suppress(Exception):
                self._wait(self._client.disconnect(), 0.3)
            self._client.disconnect_socket()

    def _wait(self, work: Coroutine[Any, Any, _T], timeout_s: float) -> _T:
        try:
            return self._runner.get_loop().run_until_complete(asyncio.wait_for(work, timeout_s))
        except asyncio.CancelledError:
            raise LinkError("the connection was lost") from None

    async def _connect(self) -> None:
        client = self._client = Client(str(self.endpoint), timeout=self.timeout_s, watchdog_intervall=3600)
        client.session_timeout = _SESSION_MS
        if self.login is not None:
            await self._secure(client, self.login)
        await client.connect()
        namespaces = await client.get_namespace_array()
        if self.namespace not in namespaces:
            raise LinkError(f"the server has no namespace {self.namespace}")
        index = ua.Int16(namespaces.index(self.namespace))
        self._inputs = client.get_node(ua.NodeId(ua.String(self.input_node), index))
        self._outputs = client.get_node(ua.NodeId(ua.String(self.output_node), index))
        self._as_array = isinstance(await self._outputs.read_value(), list)

    async def _secure(self, client: Client, login: Login) -> None:
        offered = [
            bytes(each.ServerCertificate or b"")
            for each in await client.connect_and_get_server_endpoints()
            if each.SecurityMode == ua.MessageSecurityMode.SignAndEncrypt
            and each.SecurityPolicyUri == SecurityPolicyBasic256Sha256.URI
        ]
        if not offered:
            raise LoginError("the server offers no encryption, so no password is sent to it")
        theirs = uacrypto.der_from_x509(uacrypto.x509_from_der(offered[0]))  # type: ignore[no-untyped-call]
        found = hashlib.sha256(theirs).hexdigest()
        if self.fingerprint not in (None, found):
            raise LoginError(f"the server's certificate is {found}, not {self.fingerprint}")
        if self._credentials is None:
            with TemporaryDirectory() as scratch:
                folder = self.keys or Path(scratch)
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                certificate, key = await make_certificate(folder, client.application_uri)
                self._credentials = certificate.read_bytes(), key.read_bytes()
        client.set_user(login.user)
        client.set_password(login.password)
        await client.set_security(
            SecurityPolicyBasic256Sha256,
            uacrypto.CertProperties(self._credentials[0], "der"),
            uacrypto.CertProperties(self._credentials[1], "pem"),
            server_certificate=uacrypto.CertProperties(theirs, "der"),
        )
