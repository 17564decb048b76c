"""Where an I/O station is, and which protocol it speaks."""

import ipaddress
from typing import NamedTuple
from urllib.parse import urlsplit

S7, OPC_UA = "s7", "opc.tcp"
_PORTS = {S7: 102, OPC_UA: 4840}


class Endpoint(NamedTuple):
    scheme: str
    host: str
    port: int
    path: str = ""

    @classmethod
    def parse(cls, url: str) -> "Endpoint | None":
        """None unless it is `s7://HOST[:PORT]` or `opc.tcp://HOST[:PORT][/PATH]`. It holds no login."""
        try:
            parts = urlsplit(url)
            host, port = parts.hostname, parts.port
        except ValueError:
            return None
        if parts.scheme not in _PORTS or not host or port == 0 or any(sign in url for sign in "@?# \t\n"):
            return None
        if parts.scheme == S7 and (parts.path.strip("/") or ":" in host):
            return None
        return cls(parts.scheme, host, port or _PORTS[parts.scheme], parts.path.rstrip("/"))

    @property
    def loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}:{self.port}{self.path}"
