"""The program as machine code, in wasmtime's sandbox."""

import ctypes
from array import array

import wasmtime

from runtime.iec import ir, wasm


class NativeMachine:
    """`cells` is the program's state itself, valid while the machine lives."""

    def __init__(self, program: ir.Program) -> None:
        self._store = wasmtime.Store()
        module = wasmtime.Module(self._store.engine, wasm.module(program))
        exports = wasmtime.Instance(self._store, module, []).exports(self._store)
        memory, scan = exports["memory"], exports["scan"]
        assert isinstance(memory, wasmtime.Memory) and isinstance(scan, wasmtime.Func)
        self._scan = scan
        # The memory never grows, so it never moves.
        address = ctypes.addressof(memory.data_ptr(self._store).contents)
        block = (ctypes.c_char * (wasm.STATE + 8 * program.size)).from_address(address)
        block.owner = self._store  # type: ignore[attr-defined]
        self._memory = memoryview(block).cast("B").cast("q")
        self.cells = self._memory[wasm.STATE // 8 :]
        self.restore(array("q", program.main.instance.initial).tobytes())

    def scan(self, now_ms: int) -> None:
        self._memory[0] = now_ms
        try:
            self._scan(self._store)
        except wasmtime.Trap as trap:
            raise ir.Trap(wasm.CAUSES.get(self._memory[1], trap.message), self._memory[2]) from None

    def snapshot(self) -> bytes:
        return self.cells.tobytes()

    def restore(self, data: bytes) -> None:
        self.cells[:] = memoryview(data).cast("q")
