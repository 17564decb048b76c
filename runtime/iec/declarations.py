"""Checking a whole text: its types, functions, blocks, program and configuration."""

import gc
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lark import Token

from runtime.errors import InputError
from runtime.iec import ir
from runtime.iec.expressions import Expressions, whole_number
from runtime.iec.scope import Library, Scope, check_spelling
from runtime.iec.statements import Statements
from runtime.iec.syntax import Node, error, parse
from runtime.iec.types import Array, Scalar, Structure, Type, Variable

MAX_CELLS = 4_000_000
_ORDER = {"VAR_INPUT": 0, "VAR_OUTPUT": 1}


def compile_source(text: str, source: str = "station.st") -> ir.Program:
    standard = _standard()
    library = Library(dict(standard.types), {}, dict(standard.units))
    # The trees hold no cycles, and collecting while they grow takes longer than building them.
    collecting = gc.isenabled()
    gc.disable()
    try:
        main = _declare(library, parse(text))
    except InputError as problem:
        raise InputError(problem.message, source=source, line=problem.line) from None
    finally:
        if collecting:
            gc.enable()
    if main is None:
        raise InputError("there is no PROGRAM", source=source)
    return ir.Program(main)


@cache
def _standard() -> Library:
    library = Library(has_clock=True)
    _declare(library, parse(Path(__file__).with_name("standard.st").read_text(encoding="utf-8")))
    return library


def _declare(library: Library, tree: Node) -> ir.Unit | None:
    main = None
    for node in tree.children:
        try:
            if node.data == "types":
                for name, definition in zip(node.children[::2], node.children[1::2], strict=True):
                    _define_type(library, name, definition)
            elif node.data == "configuration":
                task, binding = node.children[-2:]
                _, task_name, program = binding.children
                if main is None or program.upper() != main.name.upper():
                    raise error(program, f"there is no PROGRAM {program} before this line")
                if task_name.upper() != task.children[0].upper():
                    raise error(task_name, f"there is no TASK {task_name}")
            elif node.data != "program":
                _define_unit(library, node)
            elif main is None:
                main = _define_unit(library, node)
            else:
                raise error(node, "a text has one PROGRAM")
        except RecursionError:
            raise error(node, "something in this declaration is nested too deeply") from None
    return main


def _define_type(library: Library, name: Token, node: Node) -> None:
    key = library.new_name(name)
    if node.data == "enumeration":
        type_ = Scalar(str(name), "enum", 0, len(node.children) - 1, tuple(map(str, node.children)))
        library.types[key] = type_
        for value, member in enumerate(node.children):
            library.members[library.new_name(member)] = ir.Constant(type_, value)
    elif node.data == "array":
        library.types[key] = _type(library, node)
    else:
        fields: dict[str, Variable] = {}
        size = 0
        for declaration in node.children:
            for field, field_type, initial in _declared(Scope(library), declaration):
                if check_spelling(field) in fields or _is_block(field_type):
                    raise error(field, f"{field} is declared twice, or is a block inside a structure")
                fields[field.upper()] = Variable(str(field), field_type, "VAR", size, initial)
                size = _limited(size + field_type.size, field)
        library.types[key] = Structure(str(name), fields)


def _is_block(type_: Type) -> bool:
    return isinstance(type_, Structure) and type_.is_block


def _limited(size: int, node: Node) -> int:
    if size > MAX_CELLS:
        raise error(node, f"this takes more than {MAX_CELLS:,} cells of memory")
    return size


def _type(library: Library, node: Node) -> Type:
    if isinstance(node, Token):
        return library.type(node)
    low, high, element = (
        whole_number(node.children[0]),
        whole_number(node.children[1]),
        _type(library, node.children[2]),
    )
    if high < low or _is_block(element):
        raise error(node, "an array needs rising bounds, and cannot hold blocks")
    array = Array(f"ARRAY [{low}..{high}] OF {element.name}", low, high, element)
    _limited(array.size, node)
    return array


def _declared(scope: Scope, declaration: Node) -> Iterator[tuple[Token, Type, tuple[int, ...]]]:
    names, type_node, value = declaration.children
    type_ = _type(scope.library, type_node)
    initial: tuple[int, ...] = type_.initial
    if getattr(value, "data", "") == "values":
        if not isinstance(type_, Array) or len(value.children) > type_.size:
            raise error(value, f"this list does not fit {type_.name}")
        given = tuple(Expressions(scope).constant(each, type_.element) for each in value.children)
        initial = given + initial[len(given) :]
    elif value is not None:
        initial = (Expressions(scope).constant(value, type_),)
    for name in names.children:
        yield name, type_, initial


def _define_unit(library: Library, node: Node) -> ir.Unit:
    name, *result_type, sections, body = node.children
    key = library.new_name(name)
    scope = Scope(library)
    lasting: dict[str, Variable] = {}
    frame: list[Variable] = []
    sizes = {"instance": 0, "frame": 0, "reference": 0}
    positions: dict[Variable, int] = {}

    def add(token: Token, type_: Type, area: str, initial: tuple[int, ...], qualifier: str | None) -> None:
        if library.new_name(token) in scope.variables:
            raise error(token, f"{token} is declared twice")
        if area == "VAR_IN_OUT":
            place = ir.Place(type_, "reference", 0, sizes["reference"])
        elif area == "VAR_TEMP" or node.data == "function":
            place = ir.Place(type_, "frame", sizes["frame"])
        else:
            place = ir.Place(type_, "instance", sizes["instance"])
        if _is_block(type_) and (place.base != "instance" or area != "VAR"):
            raise error(token, "a block's instance is declared in VAR of a block or of the program")
        if (node.data, area) in (("function", "VAR_OUTPUT"), ("program", "VAR_IN_OUT")):
            raise error(token, f"a {node.data} has no {area}")
        if qualifier == "CONSTANT" and area != "VAR":
            raise error(token, "a constant is declared in VAR CONSTANT")
        variable = Variable(str(token), type_, area, sizes[place.base], initial, qualifier)
        scope.variables[token.upper()] = variable
        if qualifier == "CONSTANT" and isinstance(type_, Scalar):
            return
        scope.places[token.upper()] = place
        sizes[place.base] = _limited(sizes[place.base] + (1 if area == "VAR_IN_OUT" else type_.size), token)
        if place.base == "instance":
            lasting[token.upper()] = variable
        elif place.base == "frame":
            frame.append(variable)
        if area in ("VAR_INPUT", "VAR_IN_OUT"):
            positions[variable] = token.start_pos or 0

    if result_type:
        result = library.type(result_type[0])
        if not isinstance(result, Scalar):
            raise error(name, "a function's result is a single value")
        add(name, result, "VAR", result.initial, None)
    parts = [(section.children[0].children[0].upper(), section) for section in sections.children]
    for area, section in sorted(parts, key=lambda part: _ORDER.get(part[0], len(_ORDER))):
        _, qualifier, *declarations = section.children
        for declaration in declarations:
            for token, type_, initial in _declared(scope, declaration):
                add(token, type_, area, initial, qualifier and qualifier.children[0].upper())

    statements = Statements(scope).body(body)
    instance = Structure(str(name), lasting, is_block=True)
    parameters = tuple(sorted(positions, key=positions.__getitem__))
    unit = ir.Unit(
        str(name),
        instance,
        tuple(frame),
        parameters,
        frame[0] if result_type else None,
        statements,
        scope.returns_early,
    )
    library.units[key] = unit
    if node.data == "block":
        library.types[key] = instance
    return unit
