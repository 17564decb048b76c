"""The method that reads the program's variables by name, to watch the logic at work. It writes nothing."""

import hashlib
import json
import struct
from collections.abc import Mapping

from plc_io.opcua_gate import Role
from runtime.configuration import Configuration
from runtime.controller import Controller
from runtime.methods import Operation

READ_VARIABLES = "Runtime/ReadVariables"
MAX_NAMES = 500
MAX_LETTERS = 50_000


def digest(configuration: Configuration) -> str:
    """Tells a reader whose variables it is given."""
    return hashlib.sha256(configuration.source.encode()).hexdigest()


def among(operations: Mapping[str, Operation] | None, controller: Controller) -> dict[str, Operation]:
    """Those operations, and this one."""
    logic = digest(controller.configuration)

    def read(person: str, names: str) -> tuple[bool, str, str]:
        """It runs between two scans, so all the values are of one scan, and its time has to be bounded."""
        if len(names) > MAX_LETTERS or len(paths := names.split()) > MAX_NAMES:
            return False, logic, "[]"
        return True, logic, json.dumps([_value(controller, path) for path in paths])

    outputs = {"accepted": bool, "logic": str, "values": str}
    return {READ_VARIABLES: Operation(Role.VIEWER, {"names": str}, outputs, read), **(operations or {})}


def _value(controller: Controller, path: str) -> bool | int | float | str | None:
    try:
        index, type_ = controller.program.cell(path)
    except KeyError:
        return None
    cell = controller.cell(index)
    match type_.kind:
        case "bool":
            return bool(cell)
        case "enum":
            return type_.members[cell]
        case "real":
            return float(struct.unpack("<d", struct.pack("<q", cell))[0])
    return cell
