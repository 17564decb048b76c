"""Checking declarations of variables: their types, their initial values and where they may stand."""

from collections.abc import Iterator
from dataclasses import replace

from lark import Token

from runtime.errors import did_you_mean
from runtime.iec import ir
from runtime.iec.expressions import Expressions, integer, whole_number
from runtime.iec.limits import MAX_PARAMETERS, check_size, check_type
from runtime.iec.scope import Library, Scope
from runtime.iec.syntax import Node, error
from runtime.iec.types import Array, Scalar, Structure, Type, Variable, is_block

_ORDER = {"VAR_INPUT": 0, "VAR_OUTPUT": 1}
_AREAS = {
    "function": ("VAR", "VAR_INPUT", "VAR_IN_OUT"),
    "block": ("VAR", "VAR_INPUT", "VAR_OUTPUT", "VAR_IN_OUT", "VAR_TEMP", "VAR_EXTERNAL"),
    "program": ("VAR", "VAR_INPUT", "VAR_OUTPUT", "VAR_TEMP", "VAR_EXTERNAL"),
    "configuration": ("VAR_GLOBAL",),
}
_QUALIFIED = {
    "CONSTANT": ("VAR", "VAR_GLOBAL", "VAR_EXTERNAL"),
    "RETAIN": ("VAR", "VAR_INPUT", "VAR_OUTPUT", "VAR_GLOBAL"),
}


def type_of(library: Library, node: Node) -> Type:
    if isinstance(node, Token):
        return library.type(node)
    first, last, name = node.children
    low, high, element = whole_number(first), whole_number(last), library.type(name)
    if high < low or is_block(element):
        raise error(node, "an array needs rising bounds, and cannot hold blocks")
    return check_type(Array(f"ARRAY [{low}..{high}] OF {element.name}", low, high, element), node)


def declared(scope: Scope, declaration: Node, area: str = "VAR") -> Iterator[tuple[Token, Variable]]:
    """The variables of one declaration, which have yet to get their offsets."""
    names, type_node, value = declaration.children
    type_ = type_of(scope.library, type_node)
    if value is not None and area in ("VAR_IN_OUT", "VAR_EXTERNAL", "VAR_TEMP"):
        raise error(value, f"a {area} has no initial value")
    if area == "VAR_EXTERNAL" and not isinstance(type_node, Token):
        raise error(type_node, "a global array needs a named TYPE")
    initial = type_.initial if value is None else _initial(scope, value, type_)
    for name in names.children:
        scope.library.limits.declare(type_.size, name)
        yield name, Variable(str(name), type_, area, 0, initial)


def _initial(scope: Scope, node: Node, type_: Type) -> tuple[int, ...]:
    shape = getattr(node, "data", "")
    if shape == "values" and isinstance(type_, Array):
        given: list[int] = []
        for each in node.children:
            is_repeated = getattr(each, "data", "") == "repeated"
            count, value = (integer(each.children[0]), each.children[1]) if is_repeated else (1, each)
            if len(given) + count * type_.element.size > type_.size:
                raise error(each, f"this list does not fit {type_.name}")
            given += _initial(scope, value, type_.element) * count
        return (*given, *type_.initial[len(given) :])
    if shape == "settings" and isinstance(type_, Structure):
        cells = list(type_.initial)
        unset = {key: v for key, v in type_.fields.items() if not type_.is_block or v.area == "VAR_INPUT"}
        for name, value in (setting.children for setting in node.children):
            if (field := unset.pop(name.upper(), None)) is None:
                hint = did_you_mean(name, (each.name for each in unset.values()))
                raise error(name, f"{type_.name} has no {name} to set, or it is set twice{hint}")
            cells[field.offset : field.offset + field.type.size] = _initial(scope, value, field.type)
        return tuple(cells)
    if shape in ("values", "settings"):
        raise error(node, f"this list does not fit {type_.name}")
    if not _is_literal(scope, node):
        raise error(node, "an initial value is a literal or an enumeration's member")
    return (Expressions(scope).constant(node, type_),)


def _is_literal(scope: Scope, node: Node) -> bool:
    if isinstance(node, Token) or node.data == "typed":
        return True
    if node.data == "place":
        return node.children[0].upper() in scope.library.members
    return node.data == "unary" and isinstance(node.children[1], Token)


def sections(scope: Scope, kind: str, node: Node) -> Iterator[tuple[Token, Variable]]:
    """The variables of a unit or a configuration: inputs, then outputs, then the rest."""
    for section in sorted(node.children, key=lambda each: _ORDER.get(_word(each.children[0]), len(_ORDER))):
        heading, qualifier, *declarations = section.children
        area, qualifier = _word(heading), qualifier and _word(qualifier)
        if area not in _AREAS[kind]:
            raise error(heading, f"a {kind} has no {area}")
        if qualifier and (area not in _QUALIFIED[qualifier] or (kind, qualifier) == ("function", "RETAIN")):
            raise error(heading, f"{area} of a {kind} cannot be {qualifier}")
        for declaration in declarations:
            for name, variable in declared(scope, declaration, area):
                if is_block(variable.type) and (
                    area != "VAR" or kind == "function" or qualifier == "CONSTANT"
                ):
                    raise error(name, "a block's instance is declared in VAR of a block or of the program")
                yield name, replace(variable, qualifier=qualifier) if qualifier else variable


def _word(node: Node) -> str:
    return str(node.children[0]).upper()


def place_global(library: Library, name: Token, variable: Variable) -> Variable:
    """A global gets its cells where it is first named."""
    known = library.globals
    if name.upper() not in known:
        last = next(reversed(known.values()), None)
        offset = last.offset + last.type.size if last else 0
        check_size(offset + variable.type.size, name)
        known[name.upper()] = replace(variable, offset=offset)
    first = known[name.upper()]
    if first.type != variable.type:
        raise error(
            name, f"{name} is {variable.type.name} here, but {first.type.name} in a VAR_EXTERNAL above"
        )
    return first


class Storage:
    """Gives each variable of one unit its place."""

    def __init__(self, scope: Scope, is_function: bool) -> None:
        self._scope = scope
        self._is_function = is_function
        self._sizes = {"instance": 0, "frame": 0, "reference": 0}
        self._positions: dict[Variable, int] = {}
        self.lasting: dict[str, Variable] = {}
        self.frame: list[Variable] = []

    @property
    def parameters(self) -> tuple[Variable, ...]:
        """Inputs and in-outs, in the order of the text."""
        return tuple(sorted(self._positions, key=self._positions.__getitem__))

    def add(self, name: Token, variable: Variable) -> None:
        scope, type_, area = self._scope, variable.type, variable.area
        if (key := scope.library.new_name(name)) in scope.variables:
            raise error(name, f"{name} is declared twice")
        if area == "VAR_EXTERNAL":
            place = ir.Place(type_, "global", place_global(scope.library, name, variable).offset)
            scope.library.externals.append((name, variable))
            scope.reach.add(place)
            scope.variables[key], scope.places[key] = variable, place
            return
        if area == "VAR_IN_OUT":
            place = ir.Place(type_, "reference", 0, self._sizes["reference"])
        elif area == "VAR_TEMP" or self._is_function:
            place = ir.Place(type_, "frame", self._sizes["frame"])
        else:
            place = ir.Place(type_, "instance", self._sizes["instance"])
        offset = self._sizes[place.base]
        scope.variables[key] = variable = replace(variable, offset=offset)
        if variable.qualifier == "CONSTANT" and isinstance(type_, Scalar):
            return
        scope.places[key] = place
        self._sizes[place.base] = check_size(offset + (1 if area == "VAR_IN_OUT" else type_.size), name)
        if place.base == "instance":
            self.lasting[key] = variable
        elif place.base == "frame":
            self.frame.append(variable)
        if area in ("VAR_INPUT", "VAR_IN_OUT"):
            self._positions[variable] = name.start_pos or 0
            if (len(self._positions) if self._is_function else self._sizes["reference"]) > MAX_PARAMETERS:
                raise error(name, f"a call passes at most {MAX_PARAMETERS} parameters")
