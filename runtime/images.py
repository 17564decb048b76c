"""The images that cross a field link, and their guards (S4.5.3.3, S4.5.3.5). Nothing here does I/O.

Both ends keep the same rules. An image carries its sender's ticket (session, sequence number and
clock), and echoes the last ticket that the sender heard. The receiver

- ignores an image whose checksum is wrong:                                           corrupt, or torn
- ignores one with another identity, station or direction:                            foreign
- while its data is valid, ignores another session, and a sequence that has not risen: foreign, repeated
- takes the data only if the echo is of its own session and younger than the set time: delayed
- holds that data until the echo is as old as the set time, and then has none.

The data was made after the echoed ticket was, so its age is bounded by the receiver's clock alone.

An I/O station whose data runs out begins a new session. So the runtime learns of every drop of the outputs,
even of one that ends before its own data has run out.
"""

import secrets
import struct
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from runtime.io_map import Address, Direction, IoMap

FORMAT = 1
MODULUS = 2**31
"""Of sessions, sequence numbers and clocks, so that a PLC's DINT arithmetic never overflows."""
POLYNOMIAL = 0xC96C5795D7870F42
IDLE_ANSWER_MS = 250
"""An I/O station answers each image that it hears, and this often if it hears none."""

_TICKET = struct.Struct(">III")
TICKET_AT, ECHO_AT, DATA_AT, CHECKSUM_SIZE = 12, 24, 36, 8


def _remainder(value: int) -> int:
    for _ in range(8):
        value = value >> 1 ^ (POLYNOMIAL if value & 1 else 0)
    return value


_TABLE = [_remainder(byte) for byte in range(256)]


def checksum(data: bytes) -> bytes:
    """CRC-64/XZ."""
    crc = ones = 2**64 - 1
    for byte in data:
        crc = _TABLE[crc & 255 ^ byte] ^ crc >> 8
    return (crc ^ ones).to_bytes(CHECKSUM_SIZE)


def label(io: IoMap, plant: str, station: str, direction: Direction) -> bytes:
    """How every image of that station in that direction begins."""
    letter = b"I" if direction == "in" else b"Q"
    return io.identity(plant) + struct.pack(">BcH", FORMAT, letter, io.number(station))


def image_size(data_size: int) -> int:
    return DATA_AT + data_size + CHECKSUM_SIZE


def answers(received: bytes, sent: bytes) -> bool:
    """Whether a driver may stop reading. It is no guard."""
    return received[ECHO_AT:DATA_AT] == sent[TICKET_AT:ECHO_AT] and _whole(received)


def _whole(image: bytes) -> bool:
    return checksum(image[:-CHECKSUM_SIZE]) == image[-CHECKSUM_SIZE:]


class Fault(StrEnum):
    SILENT = "silent"
    CORRUPT = "corrupt"
    FOREIGN = "foreign"
    REPEATED = "repeated"
    DELAYED = "delayed"


class Ticket(NamedTuple):
    """Session 0 is nobody's."""

    session: int = 0
    sequence: int = 0
    clock: int = 0


class End:
    """One end of a link. The runtime's `sends` "out", and an I/O station's "in"."""

    def __init__(self, io: IoMap, plant: str, name: str, sends: Direction) -> None:
        station = io.stations[name]
        takes: Direction = "in" if sends == "out" else "out"
        self._own_label, self._peer_label = label(io, plant, name, sends), label(io, plant, name, takes)
        self._stale_ms = io.stale_ms
        self._is_station = sends == "in"
        self._session = 1 + secrets.randbelow(MODULUS - 1)
        self._epoch = secrets.randbelow(MODULUS)
        self._sequence = 0
        self._sent_wires, self.taken_wires = station.of(sends), station.of(takes)
        self._sent = bytearray(station.size(sends))
        self._nothing = self._taken = self._reported = bytes(station.size(takes))
        self._valid_until: int | None = None
        self._held_until: int | None = None
        self.taken_size = image_size(len(self._nothing))
        self.heard = Ticket()
        self.fault: Fault = Fault.SILENT
        """Why the last image was not taken; silent if it was."""

    def valid(self, now_ms: int) -> bool:
        return self._valid_until is not None and now_ms < self._valid_until and not self.held(now_ms)

    def hold(self, until_ms: int) -> None:
        """Until then no data is valid, whatever is heard."""
        self._held_until = until_ms

    def held(self, now_ms: int) -> bool:
        return self._held_until is not None and now_ms < self._held_until

    def put(self, values: Mapping[str, int]) -> bool:
        """Set tags for the images to come, and say whether any of them is wired here."""
        wired = values.keys() & self._sent_wires.keys()
        for tag in wired:
            _, byte, bit = self._sent_wires[tag]
            if bit is None:
                struct.pack_into(">h", self._sent, byte, values[tag])
            else:
                self._sent[byte] = self._sent[byte] & ~(1 << bit) | bool(values[tag]) << bit
        return bool(wired)

    def seal(self, now_ms: int, *, blank: bool = False) -> bytes:
        """The next image. A blank one has every tag false."""
        self._expire(now_ms)
        self._sequence = (self._sequence + 1) % MODULUS
        ticket = _TICKET.pack(self._session, self._sequence, (now_ms + self._epoch) % MODULUS)
        data = bytes(len(self._sent)) if blank else self._sent
        body = self._own_label + ticket + _TICKET.pack(*self.heard) + data
        return body + checksum(body)

    def ticket_of(self, image: bytes) -> Ticket | Fault:
        if not any(image):
            return Fault.SILENT
        if len(image) == self.taken_size and _whole(image):
            ours = image.startswith(self._peer_label)
            return Ticket(*_TICKET.unpack_from(image, TICKET_AT)) if ours else Fault.FOREIGN
        # Another wiring's image has another length, so its checksum is not where ours is.
        return Fault.CORRUPT if image.startswith(self._peer_label) else Fault.FOREIGN

    def receive(self, image: bytes, now_ms: int) -> None:
        self._expire(now_ms)
        ticket = self.ticket_of(image)
        self.fault = ticket if isinstance(ticket, Fault) else self._judge(ticket, image, now_ms)

    def _expire(self, now_ms: int) -> None:
        if self._is_station and self._valid_until is not None and now_ms >= self._valid_until:
            self._valid_until, self._session = None, self._session % (MODULUS - 1) + 1

    def _judge(self, ticket: Ticket, image: bytes, now_ms: int) -> Fault:
        if ticket[:2] == self.heard[:2]:
            return Fault.REPEATED
        if self.valid(now_ms):
            if ticket.session != self.heard.session:
                return Fault.FOREIGN
            if (ticket.sequence - self.heard.sequence) % MODULUS >= MODULUS // 2:
                return Fault.REPEATED
        self.heard = ticket
        echo = Ticket(*_TICKET.unpack_from(image, ECHO_AT))
        age_ms = (now_ms + self._epoch - echo.clock) % MODULUS
        if echo.session != self._session or age_ms >= self._stale_ms:
            return Fault.DELAYED
        self._taken, self._valid_until = image[DATA_AT:-CHECKSUM_SIZE], now_ms - age_ms + self._stale_ms
        return Fault.SILENT

    def changes(self, now_ms: int) -> dict[str, int]:
        """The tags that differ from the last call, or from false. Without valid data, all are false."""
        old, new = self._reported, self._taken if self.valid(now_ms) else self._nothing
        if old == new:
            return {}
        self._reported = new
        return {
            tag: _value(new, at)
            for tag, at in self.taken_wires.items()
            if (at.bit is None or old[at.byte] != new[at.byte]) and _value(old, at) != _value(new, at)
        }


def _value(data: bytes, at: Address) -> int:
    if at.bit is None:
        return int.from_bytes(data[at.byte : at.end], signed=True)
    return data[at.byte] >> at.bit & 1
