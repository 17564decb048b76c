"""Checking a whole text: its types, functions, blocks, program and configuration."""

import gc
from dataclasses import replace
from functools import cache
from pathlib import Path

from lark import Token

from runtime.errors import InputError, did_you_mean
from runtime.iec import ir
from runtime.iec.limits import check_size, check_type
from runtime.iec.scope import Library, Scope, check_spelling
from runtime.iec.statements import Statements
from runtime.iec.syntax import Node, error, parse
from runtime.iec.types import Scalar, Structure, Variable, is_block
from runtime.iec.variables import Storage, declared, place_global, sections, type_of


def compile_source(text: str, source: str = "station.st") -> ir.Program:
    """Raises InputError, with the line and the cause, for a text that is not a valid program."""
    standard = _standard()
    library = Library(types=dict(standard.types), units=dict(standard.units), reach=dict(standard.reach))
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
    return ir.Program(main, Structure("the globals", library.globals))


@cache
def _standard() -> Library:
    library = Library(has_clock=True)
    _declare(library, parse(Path(__file__).with_name("standard.st").read_text(encoding="utf-8")))
    return library


def _declare(library: Library, tree: Node) -> ir.Unit | None:
    main, configured = None, False
    for node in tree.children:
        if node.data == "types":
            for name, definition in zip(node.children[::2], node.children[1::2], strict=True):
                _define_type(library, name, definition)
        elif node.data == "configuration":
            if configured:
                raise error(node, "a text has one CONFIGURATION")
            _configure(library, main, node)
            configured = True
        elif node.data != "program":
            _define_unit(library, node)
        elif main is None:
            main = _define_unit(library, node)
        else:
            raise error(node, "a text has one PROGRAM")
    _check_externals(library)
    return main


def _configure(library: Library, main: ir.Unit | None, node: Node) -> None:
    _, outer, _, _, inner, task, binding = node.children
    _, task_name, program = binding.children
    if main is None or program.upper() != main.name.upper():
        raise error(program, f"there is no PROGRAM {program} before this line")
    if task_name.upper() != task.children[0].upper():
        raise error(task_name, f"there is no TASK {task_name}")
    taken = set(main.instance.fields)
    for part in outer, inner:
        for name, variable in sections(Scope(library), "configuration", part):
            if (key := library.new_name(name)) in taken:
                raise error(name, f"{name} is already a global, or a variable of the program")
            taken.add(key)
            library.globals[key] = replace(variable, offset=place_global(library, name, variable).offset)


def _check_externals(library: Library) -> None:
    known = {key: each for key, each in library.globals.items() if each.area == "VAR_GLOBAL"}
    for name, external in library.externals:
        if name.upper() not in known:
            hint = did_you_mean(name, (each.name for each in known.values()))
            raise error(name, f"the configuration has no VAR_GLOBAL {name}{hint}")
        if known[name.upper()].qualifier == "CONSTANT" != external.qualifier:
            raise error(name, f"{name} is a constant, and needs VAR_EXTERNAL CONSTANT")


def _define_type(library: Library, name: Token, node: Node) -> None:
    key = library.new_name(name)
    if node.data == "enumeration":
        type_ = Scalar(str(name), "enum", 0, len(node.children) - 1, tuple(map(str, node.children)))
        library.types[key] = type_
        for value, member in enumerate(node.children):
            library.members[library.new_name(member)] = ir.Constant(type_, value)
    elif node.data == "array":
        library.types[key] = type_of(library, node)
    else:
        fields: dict[str, Variable] = {}
        size = 0
        for declaration in node.children:
            for token, field in declared(Scope(library), declaration):
                if check_spelling(token) in fields or is_block(field.type):
                    raise error(token, f"{token} is declared twice, or is a block inside a structure")
                fields[token.upper()] = replace(field, offset=size)
                size = check_size(size + field.type.size, token)
        library.types[key] = check_type(Structure(str(name), fields), name)


def _define_unit(library: Library, node: Node) -> ir.Unit:
    name, *result_type, variables, body = node.children
    key = library.new_name(name)
    scope = Scope(library)
    storage = Storage(scope, is_function=bool(result_type))
    if result_type:
        type_ = library.type(result_type[0])
        if not isinstance(type_, Scalar):
            raise error(name, "a function's result is a single value")
        storage.add(name, Variable(str(name), type_, "VAR", 0, type_.initial))
    for token, variable in sections(scope, node.data, variables):
        if token.upper() == key:
            raise error(token, f"{token} is already the name of this {node.data}")
        storage.add(token, variable)
    if not variables.children:
        raise error(name, f"{name} declares no variable")

    instance = Structure(str(name), storage.lasting, is_block=True)
    check_type(instance, name)
    result = storage.frame[0] if result_type else None
    statements = Statements(scope).body(body)
    unit = ir.Unit(str(name), instance, tuple(storage.frame), storage.parameters, result, statements)
    library.limits.check(unit)
    library.units[key], library.reach[unit] = unit, scope.reach
    if node.data == "block":
        library.types[key] = instance
    return unit
