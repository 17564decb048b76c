"""The program as machine code, in wasmtime's sandbox."""

import ctypes
from array import array
from collections.abc import Callable
from functools import partial

import wasmtime
from wasmtime import _ffi

from runtime.iec import ir, wasm
from runtime.iec.wasm_operations import CAUSES


class NativeMachine:
    """`cells` is the program's state itself, valid while the machine lives."""

    def __init__(self, program: ir.Program) -> None:
        self._store = wasmtime.Store()
        self._module = module = wasmtime.Module(self._store.engine, wasm.module(program))
        exports = wasmtime.Instance(self._store, module, []).exports(self._store)
        memory, scan = exports["memory"], exports["scan"]
        assert isinstance(memory, wasmtime.Memory) and isinstance(scan, wasmtime.Func)
        self._scan = _direct(self._store, scan)
        # The memory never grows, so it never moves.
        address = ctypes.addressof(memory.data_ptr(self._store).contents)
        block = (ctypes.c_char * (wasm.STATE + 8 * program.size)).from_address(address)
        block.owner = self._store  # type: ignore[attr-defined]
        self._memory = memoryview(block).cast("B").cast("q")
        self.cells = self._memory[wasm.STATE // 8 :]
        self.restore(array("q", program.initial).tobytes())

    def scan(self, now_ms: int) -> None:
        """One scan at that monotonic time. After a `Trap` the cells are as the scan left them."""
        self._memory[0] = now_ms
        try:
            self._scan()
        except (wasmtime.Trap, wasmtime.WasmtimeError) as trap:
            cause, line = self._memory[1:3]
            self._memory[1] = self._memory[2] = 0
            raise ir.Trap(CAUSES.get(cause, str(trap)), line) from None

    def code(self) -> memoryview:
        """The machine code, in the very memory where it runs. Valid while the machine lives."""
        start, end = ctypes.c_void_p(), ctypes.c_void_p()
        _ffi.wasmtime_module_image_range(self._module.ptr(), ctypes.byref(start), ctypes.byref(end))
        assert start.value and end.value
        return memoryview((ctypes.c_char * (end.value - start.value)).from_address(start.value)).toreadonly()

    def snapshot(self) -> bytes:
        return self.cells.tobytes()

    def restore(self, data: bytes) -> None:
        if len(data) != self.cells.nbytes:
            raise ValueError(f"a snapshot of this program has {self.cells.nbytes} bytes, not {len(data)}")
        self.cells[:] = memoryview(data).cast("q")


def _direct(store: wasmtime.Store, function: wasmtime.Func) -> Callable[[], object]:
    """A call straight into wasmtime's C interface, for the public way costs half as much as a large scan.

    It leans on private names of the binding, and takes the public way if a release lacks them.
    """
    try:
        trap = ctypes.POINTER(_ffi.wasm_trap_t)()
        arguments = store._context(), ctypes.byref(function._func), None, 0, None, 0, ctypes.byref(trap)
        call = partial(_ffi.dll.wasmtime_func_call, *arguments)
        own_trap, own_error = wasmtime.Trap._from_ptr, wasmtime.WasmtimeError._from_ptr
    except AttributeError:
        return partial(function, store)

    def run() -> None:
        if error := call():
            raise own_error(error)
        if trap:
            sprung = own_trap(ctypes.pointer(trap.contents))
            ctypes.memset(ctypes.addressof(trap), 0, ctypes.sizeof(trap))
            raise sprung

    return run
