"""The program as Python functions: the second channel."""

import marshal
import struct
from collections.abc import Callable
from functools import partial
from typing import Any

from runtime.iec import ir, python_support
from runtime.iec.python_source import Source


class PythonMachine:
    """`cells` is the program's state itself. A BOOL in it may be `True` or `False`."""

    def __init__(self, program: ir.Program) -> None:
        source = Source(program)
        self.cells = list(program.initial)
        self._layout = struct.Struct(f"={program.size}q")
        self._size = program.size
        self._frames = [0] * (source.size - program.size)
        self._names: dict[str, Any] = {**vars(python_support), "c": self.cells, "now": 0}
        for function in source.functions:
            exec(compile(function, "<logic>", "exec"), self._names)

    def scan(self, now_ms: int) -> None:
        """One scan at that monotonic time. After a `Trap` the cells are as the scan left them."""
        self._names["now"] = now_ms
        self.cells += self._frames
        try:
            self._names["scan"]()
        finally:
            del self.cells[self._size :]

    def snapshot(self) -> bytes:
        return self._layout.pack(*self.cells)

    def restore(self, data: bytes) -> None:
        if len(data) != self._layout.size:
            raise ValueError(f"a snapshot of this program has {self._layout.size} bytes, not {len(data)}")
        self.cells[:] = self._layout.unpack(data)

    def code_checks(self) -> list[Callable[[], bool]]:
        """For each function, a test that its instructions and constants are still as they are now.

        Python rewrites instructions as they run, and `co_code` is only a copy; `==` reads the live ones.
        """

        def unchanged(name: str, spare: object) -> bool:
            return bool(self._names[name].__code__ == spare)

        return [
            partial(unchanged, name, marshal.loads(marshal.dumps(function.__code__)))
            for name, function in self._names.items()
            if hasattr(function, "__code__")
        ]
