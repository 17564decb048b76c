"""An IEC 61131-3 Structured Text compiler: text, syntax tree, typed IR, back end."""

from runtime.iec.declarations import compile_source
from runtime.iec.ir import Cell, Program, Trap

__all__ = ["Cell", "Program", "Trap", "compile_source"]
