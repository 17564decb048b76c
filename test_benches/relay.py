"""A TCP relay on loopback that can cut, delay and corrupt what passes through it."""

import asyncio
import random
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Literal, Self

from plc_io.endpoints import Endpoint

Way = Literal["up", "down", "both"]
"""Up is from the client to the server."""


class Relay:
    """Connect to `endpoint` in place of the target. A fault lasts until `mend`; any thread may set one."""

    endpoint: str

    def __init__(self, target: str) -> None:
        parsed = Endpoint.parse(target)
        if parsed is None or not parsed.loopback:
            raise ValueError(f"{target} is not an endpoint on loopback")
        self._target = parsed
        self.connections = 0
        self._writers: set[asyncio.StreamWriter] = set()
        self.mend()

    def __enter__(self) -> Self:
        self._runner = asyncio.Runner(loop_factory=asyncio.new_event_loop)
        self._loop = self._runner.get_loop()
        self._server = self._loop.run_until_complete(asyncio.start_server(self._serve, "127.0.0.1", 0))
        port = self._server.sockets[0].getsockname()[1]
        self.endpoint = str(self._target._replace(host="127.0.0.1", port=port))
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.cut()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._server.close()
        self._runner.close()

    def mend(self) -> None:
        """What is being delayed arrives at once."""
        self._cut = False
        self._delays_s: dict[str, float] = {}
        self._rewrites: dict[str, Callable[[bytes], bytes]] = {}

    def cut(self) -> None:
        """Break every connection, and each new one. For a cable that is cut in silence, `drop`."""
        self._cut = True
        self._loop.call_soon_threadsafe(self._break)

    def drop(self, way: Way = "both") -> None:
        self.rewrite(lambda chunk: b"", way)

    def delay(self, seconds: float, way: Way = "both") -> None:
        self._delays_s |= dict.fromkeys(_ways(way), seconds)

    def corrupt(self, share: float = 1, way: Way = "both", seed: int = 0) -> None:
        """Flip one bit in that share of the chunks."""
        chance = random.Random(seed)

        def flip(chunk: bytes) -> bytes:
            if chance.random() >= share:
                return chunk
            return (int.from_bytes(chunk) ^ 1 << chance.randrange(8 * len(chunk))).to_bytes(len(chunk))

        self.rewrite(flip, way)

    def rewrite(self, change: Callable[[bytes], bytes], way: Way = "both") -> None:
        """Pass each chunk through that function. On loopback a chunk is nearly always one message."""
        self._rewrites |= dict.fromkeys(_ways(way), change)

    def _break(self) -> None:
        for writer in self._writers:
            writer.transport.abort()

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        writers = [writer]
        self.connections += 1
        with suppress(OSError, asyncio.CancelledError):
            self._writers.add(writer)
            if not self._cut:
                far_reader, far_writer = await asyncio.open_connection(self._target.host, self._target.port)
                writers.append(far_writer)
                self._writers.add(far_writer)
                await asyncio.gather(
                    self._pass(reader, far_writer, "up"), self._pass(far_reader, writer, "down")
                )
        for each in writers:
            each.close()
            self._writers.discard(each)

    async def _pass(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, way: str) -> None:
        with suppress(OSError):
            while chunk := await reader.read(65536):
                came = time.monotonic()
                while time.monotonic() < came + self._delays_s.get(way, 0):
                    await asyncio.sleep(0.005)
                writer.write(self._rewrites.get(way, bytes)(chunk))
                await writer.drain()
        writer.close()


def _ways(way: Way) -> tuple[str, ...]:
    return ("up", "down") if way == "both" else (way,)
