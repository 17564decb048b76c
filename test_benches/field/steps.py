"""The words that work the field. Each device adds its own."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from interlocking.station.layout import Layout
from runtime.configuration import Text
from runtime.errors import InputError, did_you_mean


class Refusal(Exception):
    """A well-formed step cannot be taken just now."""

    def __init__(self, text: Text) -> None:
        super().__init__(text["en"])
        self.text = text


def number(word: str, low: float, high: float) -> float:
    try:
        value = float(word.replace(",", ".") if len(word.partition(",")[2]) != 3 else word)
    except ValueError:
        raise InputError(f"{word} is not a number") from None
    if not low <= value <= high:
        raise InputError(f"{word} is not between {low:g} and {high:g}")
    return value


class Steps:
    def __init__(self, layout: Layout) -> None:
        self._names: dict[str, Collection[str]] = {
            "SECTION": layout.lengths,
            "POINT": layout.points,
            "SIGNAL": layout.station.signals,
        }
        self._forms: list[
            tuple[list[str], Callable[..., None], Callable[[Sequence[str]], object] | None]
        ] = []

    def add(
        self,
        usage: str,
        action: Callable[..., None],
        options: Callable[[Sequence[str]], object] | None = None,
    ) -> None:
        """In `usage`, capitals and `a|b` are the action's arguments. `options` reads any further words."""
        self._forms.append((usage.split(), action, options))

    def knows(self, verb: str) -> bool:
        return any(form[0] == verb for form, _, _ in self._forms)

    def prepare(self, given: Sequence[str]) -> Callable[[], None]:
        """Check the words, and give what takes the step."""
        for form, action, options in self._forms:
            pairs = list(zip(form, given, strict=False))
            fits = len(given) == len(form) or (options is not None and len(given) > len(form))
            if fits and all(part.isupper() or word in part.split("|") for part, word in pairs):
                for part, word in pairs:
                    if word not in (known := self._names.get(part, (word,))):
                        raise InputError(f"there is no {part.lower()} {word}{did_you_mean(word, known)}")
                arguments = [word for part, word in pairs if part.isupper() or "|" in part]
                return partial(action, *arguments, *([options(given[len(form) :])] if options else []))
        usages = [form for form, _, _ in self._forms if form[:1] == list(given[:1])]
        if not usages:
            raise InputError(f"there is no field step {' '.join(given[:1])}")
        raise InputError("write it as: " + "; ".join(map(" ".join, usages)))
