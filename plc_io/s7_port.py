"""Images in two data blocks of an S7 PLC."""

import logging
from dataclasses import dataclass, field

from snap7.client import Client

from plc_io.endpoints import Endpoint


@dataclass
class S7Port:
    endpoint: Endpoint
    rack: int
    slot: int
    input_db: int
    output_db: int
    input_size: int
    timeout_s: float
    _client: Client = field(init=False)

    def connect(self) -> None:
        logging.getLogger("snap7").setLevel(logging.CRITICAL)
        self._client = Client()
        self._client.connect(self.endpoint.host, self.rack, self.slot, self.endpoint.port)
        connection = self._client.connection
        assert connection is not None and connection.socket is not None
        # The library ignores its own RecvTimeout.
        connection.socket.settimeout(self.timeout_s)

    def write(self, image: bytes) -> None:
        self._client.db_write(self.output_db, 0, bytearray(image))

    def read(self) -> bytes:
        """Beyond one PDU this takes several requests, and may be torn."""
        return bytes(self._client.db_read(self.input_db, 0, self.input_size))

    def close(self) -> None:
        self._client.disconnect()
