"""One scan of the IR over symbolic values: the third back end, for proofs.

Every cell starts free. A TON is abstracted: once it is running it may report expiry in any scan, which
covers every real passage of time. Its ET cell carries that free choice, and no program may read it.
Arithmetic, order comparisons, variable indexes and early exits are not modelled, and raise `NotModelled`.
"""

from collections.abc import Sequence
from functools import reduce

from runtime.iec import ir
from runtime.iec.terms import FALSE, TRUE, Term, Terms, Word
from runtime.iec.types import BOOL, REAL, Scalar, Structure, Type, leaves

_MOST_LABELS = 1000


class NotModelled(Exception):
    pass


def lift(terms: Terms, type_: Scalar, value: int) -> Term:
    return value if type_ is BOOL else terms.constant(value)


def scan(terms: Terms, program: ir.Program, loose: Sequence[int] = ()) -> tuple[list[Term], list[Term]]:
    """The cells before a scan, with its inputs in place, and after it.

    Whenever a statement of the main program changes one of the `loose` cells, that takes any value instead.
    """
    if program.globals.fields:
        raise NotModelled("a global variable")
    before = _free(terms, program.main.instance)
    run = _Run(terms, program.main, before, [], {})
    for statement in program.main.body:
        old = [run.cells[cell] for cell in loose]
        run.body((statement,))
        for cell, value in zip(loose, old, strict=True):
            if run.cells[cell] != value:
                [run.cells[cell]] = _free(terms, program.types[cell])
    return before, run.cells[: len(before)]


def _free(terms: Terms, type_: Type) -> list[Term]:
    if isinstance(type_, Scalar):
        return [terms.free() if type_ is BOOL else terms.variable(type_.low, type_.high)]
    if not isinstance(type_, Structure):
        return [cell for _ in range(type_.low, type_.high + 1) for cell in _free(terms, type_.element)]
    if type_.name == "TON":
        return [
            terms.variable(0, 1) if v.name in ("PT", "since") else terms.free() for v in type_.fields.values()
        ]
    return [cell for variable in type_.fields.values() for cell in _free(terms, variable.type)]


class _Run:
    """One call. References are copied in and out, which is exact because no two of them overlap."""

    def __init__(
        self,
        terms: Terms,
        unit: ir.Unit,
        instance: Sequence[Term],
        references: Sequence[Sequence[Term]],
        inputs: dict[int, Sequence[Term]],
    ) -> None:
        self._terms, self._unit = terms, unit
        self.cells = list(instance)
        self._frame = len(self.cells)
        for variable in unit.frame:
            if variable.offset in inputs:
                self.cells += inputs[variable.offset]
            else:
                pairs = zip(leaves(variable.type), variable.initial, strict=True)
                self.cells += (lift(terms, type_, value) for (_, type_), value in pairs)
        self._starts = [len(self.cells)]
        for reference in references:
            self.cells += reference
            self._starts.append(len(self.cells))
        self._undo: dict[int, Term] = {}

    def finish(self) -> tuple[list[Term], list[Term], list[list[Term]]]:
        """The instance, the frame and the references, as the body leaves them."""
        self.body(self._unit.body)
        cells, starts = self.cells, self._starts
        references = [cells[starts[n] : starts[n + 1]] for n in range(len(starts) - 1)]
        return cells[: self._frame], cells[self._frame : starts[0]], references

    def _address(self, place: ir.Place) -> int:
        if place.indexes:
            raise NotModelled(f"line {place.indexes[0].line}: a variable index")
        if place.base == "reference":
            return self._starts[place.slot] + place.offset
        return place.offset + (self._frame if place.base == "frame" else 0)

    def _read(self, value: ir.Expression) -> list[Term]:
        if not isinstance(value, ir.Place):
            return [self._value(value)]
        start = self._address(value)
        return self.cells[start : start + value.type.size]

    def _write(self, start: int, values: Sequence[Term]) -> None:
        cells = self.cells
        for address, value in enumerate(values, start):
            if cells[address] != value:
                self._undo.setdefault(address, cells[address])
                cells[address] = value

    def body(self, body: ir.Body) -> None:
        terms = self._terms
        for statement in body:
            if isinstance(statement, ir.Assign):
                self._write(self._address(statement.target), self._read(statement.value))
            elif isinstance(statement, ir.If):
                self._if(statement)
            elif isinstance(statement, ir.Discard):
                self._value(statement.call)
            elif isinstance(statement, ir.Case):
                selector = self._value(statement.selector)
                arms = []
                for labels, arm in statement.arms:
                    if any(high - low > _MOST_LABELS for low, high in labels):
                        raise NotModelled("a wide range of labels")
                    values = (value for low, high in labels for value in range(low, high + 1))
                    arms.append((terms.any(terms.equal(selector, terms.constant(v)) for v in values), arm))
                self._branch(arms, statement.otherwise)
            elif isinstance(statement, ir.Run):
                self._run(statement)
            else:
                raise NotModelled("a loop or an early exit")

    def _if(self, choice: ir.If) -> None:
        (test, body), *rest = choice.arms
        otherwise = (ir.If(tuple(rest), choice.otherwise, choice.line),) if rest else choice.otherwise
        self._branch([(self._truth(test), body)], otherwise)

    def _branch(self, arms: Sequence[tuple[int, ir.Body]], otherwise: ir.Body) -> None:
        """At most one arm's condition holds. Arms that give a cell the same value share one choice."""
        terms, cells = self._terms, self.cells
        arms = [arm for arm in arms if arm[0] != FALSE]
        if not arms or arms[0][0] == TRUE:
            return self.body(arms[0][1] if arms else otherwise)
        options: dict[int, dict[Term, int]] = {}
        if otherwise:
            arms.append((terms.any(condition for condition, _ in arms) ^ 1, otherwise))
        outer = self._undo
        for condition, body in arms:
            self._undo = {}
            self.body(body)
            for address, old in self._undo.items():
                values = options.setdefault(address, {})
                values[cells[address]] = terms.implies(values.get(cells[address], FALSE) ^ 1, condition)
                cells[address] = old
        self._undo = outer
        for address, values in options.items():
            merged = old = cells[address]
            for value, condition in values.items():
                when, new = terms.change(old, value)
                merged = terms.choose(terms.both(condition, when), new, merged)
            self._write(address, [merged])
        return None

    def _run(self, run: ir.Run) -> None:
        instance = self._read(run.instance)
        if run.unit.name == "TON":
            switch, delay, _, expires, running, since = instance
            if not (isinstance(delay, Word) and (delay.constant or 0) > 0 and isinstance(expires, int)):
                raise NotModelled("a timer without a fixed delay, or one that runs twice in a scan")
            assert isinstance(switch, int) and isinstance(running, int)
            done = self._terms.all((switch, running, expires))
            instance = [switch, delay, done, self._terms.variable(0, 1), switch, since]
        else:
            given = [self._read(place) for place in run.references]
            instance, _, references = _Run(self._terms, run.unit, instance, given, {}).finish()
            for place, values in zip(run.references, references, strict=True):
                self._write(self._address(place), values)
        self._write(self._address(run.instance), instance)

    def _truth(self, expression: ir.Expression) -> int:
        value = self._value(expression)
        assert isinstance(value, int)
        return value

    def _value(self, expression: ir.Expression) -> Term:
        terms = self._terms
        if isinstance(expression, ir.Place):
            return self.cells[self._address(expression)]
        if isinstance(expression, ir.Constant):
            return lift(terms, expression.type, expression.value)
        if isinstance(expression, ir.Call):
            pairs = list(zip(expression.unit.parameters, expression.arguments, strict=True))
            inputs: dict[int, Sequence[Term]] = {
                p.offset: self._read(a) for p, a in pairs if p.area == "VAR_INPUT"
            }
            places = [a for p, a in pairs if p.area == "VAR_IN_OUT" and isinstance(a, ir.Place)]
            _, frame, references = _Run(
                terms, expression.unit, [], list(map(self._read, places)), inputs
            ).finish()
            for place, values in zip(places, references, strict=True):
                self._write(self._address(place), values)
            return frame[0]
        if isinstance(expression, ir.Clock):
            raise NotModelled("the clock")
        name, operands = expression.operator, expression.operands
        if name == "NOT":
            return self._truth(operands[0]) ^ 1
        if name in ("AND", "OR"):
            return (terms.all if name == "AND" else terms.any)(map(self._truth, operands))
        if name == "XOR":
            return reduce(lambda a, b: terms.equal(a, b) ^ 1, map(self._truth, operands))
        if name in ("=", "<>") and operands[0].type is not REAL and operands[0].type.name != "TIME":
            return terms.equal(self._value(operands[0]), self._value(operands[1])) ^ (name == "<>")
        raise NotModelled(f"line {expression.line}: {name}")
