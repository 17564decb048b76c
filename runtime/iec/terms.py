"""Symbolic values. A truth value is a literal of an and-inverter graph; any other value is a `Word`."""

from collections.abc import Iterable
from dataclasses import dataclass

FALSE, TRUE = 0, 1


@dataclass(frozen=True, eq=False, slots=True)
class Word:
    """A constant, a variable's bits (lowest first), or a choice: condition, if true, if false."""

    constant: int | None = None
    bits: tuple[int, ...] = ()
    choice: "tuple[int, Word, Word] | None" = None


Term = int | Word


class Terms:
    """Literal `2n` is node `n` and `2n + 1` its negation. `gates[n]` is None for a free variable."""

    def __init__(self) -> None:
        self.gates: list[tuple[int, int] | None] = [None]
        self._known: dict[tuple[int, int], int] = {}
        self._words: dict[object, Word] = {}
        self._equal: dict[tuple[Word, Word], int] = {}
        self._ranges: dict[Word, tuple[int, int]] = {}

    def free(self) -> int:
        self.gates.append(None)
        return 2 * len(self.gates) - 2

    def both(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a == FALSE or a ^ b == 1:
            return FALSE
        if a in (TRUE, b):
            return b
        literal = self._known.get((a, b))
        if literal is None:
            literal = self._known[a, b] = 2 * len(self.gates)
            self.gates.append((a, b))
        return literal

    def all(self, literals: Iterable[int]) -> int:
        result = TRUE
        for literal in literals:
            result = self.both(result, literal)
        return result

    def any(self, literals: Iterable[int]) -> int:
        return self.all(literal ^ 1 for literal in literals) ^ 1

    def implies(self, a: int, b: int) -> int:
        return self.both(a, b ^ 1) ^ 1

    def pick(self, condition: int, yes: int, no: int) -> int:
        if yes == no:
            return yes
        if yes <= TRUE:
            return self.implies(condition ^ 1, no) if yes else self.both(condition ^ 1, no)
        if no <= TRUE:
            return self.implies(condition, yes) if no else self.both(condition, yes)
        return self.both(self.implies(condition, yes), self.implies(condition ^ 1, no))

    def constant(self, value: int) -> Word:
        if value not in self._words:
            self._words[value] = Word(constant=value)
        return self._words[value]

    def variable(self, low: int, high: int) -> Word:
        """Its bits may also spell values beyond the range, which only adds behaviour."""
        word = Word(bits=tuple(self.free() for _ in range(max(1, (high - low).bit_length()))))
        self._ranges[word] = (low, low + 2 ** len(word.bits) - 1)
        return word

    def choose(self, condition: int, yes: Term, no: Term) -> Term:
        if yes == no or condition == TRUE:
            return yes
        if condition == FALSE:
            return no
        if isinstance(yes, int) and isinstance(no, int):
            return self.pick(condition, yes, no)
        assert isinstance(yes, Word) and isinstance(no, Word)
        key = (condition, yes, no)
        if key not in self._words:
            self._words[key] = Word(choice=key)
        return self._words[key]

    def equal(self, a: Term, b: Term) -> int:
        """Of two values of one type."""
        if isinstance(a, int) and isinstance(b, int):
            return self.pick(a, b, b ^ 1)
        assert isinstance(a, Word) and isinstance(b, Word)
        if a is b:
            return TRUE
        if (a, b) not in self._equal:
            self._equal[a, b] = self._compare(a, b)
        return self._equal[a, b]

    def _compare(self, a: Word, b: Word) -> int:
        if a.choice:
            condition, yes, no = a.choice
            return self.pick(condition, self.equal(yes, b), self.equal(no, b))
        if b.choice or (b.bits and not a.bits):
            return self.equal(b, a)
        if b.bits:
            return self.all(self.equal(x, y) for x, y in zip(a.bits, b.bits, strict=True))
        assert b.constant is not None
        low, high = self._ranges.get(a, (1, 0))
        if not low <= b.constant <= high:
            return FALSE
        return self.all(bit ^ (b.constant >> n & 1) ^ 1 for n, bit in reversed(list(enumerate(a.bits))))
