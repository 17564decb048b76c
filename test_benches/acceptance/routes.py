"""The acceptance cases that every route gets."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from interlocking.proof.movements import OTHER, Movement, Railway
from runtime.words import join

THROW = "wait 4"
SETTLE = "wait 5.5"
"""Until a section that has cleared cannot be in a loss of shunt."""


def case(title: str, covers: str) -> Iterator[str]:
    yield from ("", f"case {title}", f"covers {covers}")


def expect(kind: str, names: Iterable[str], attribute: str, value: str | bool) -> Iterator[str]:
    word = str(value).lower() if isinstance(value, bool) else value
    return (join("expect", kind, name, attribute, word) for name in names)


class RouteCases:
    def __init__(self, railway: Railway, movement: Movement, commands: dict[Movement, str]) -> None:
        self._railway = railway
        self._it = movement
        self._commands = commands
        self._set = commands[movement]
        self._lies = movement.points | movement.flank
        self._least_delay = 60 if not movement.train and railway.lengths[movement.approach] < 25 else 5
        self._way = railway.way(movement)
        self._clause = "S4.3.1" if movement.train else "S4.3.2"

    def cases(self) -> Iterator[str]:
        for write in (
            self._setting,
            self._before,
            self._after,
            self._conflicts,
            self._cancelling,
            self._passage,
        ):
            yield from write()
        yield from (*self._approaching(), *self._emergency())

    def _begin(self, subject: str, covers: str) -> Iterator[str]:
        return case(f"{self._set}: {subject}", covers)

    def _open(self, proceed: bool) -> Iterator[str]:
        return expect("signal", [self._it.signal], "proceed", proceed)

    def _locked(self, locked: bool) -> Iterator[str]:
        return expect("section", self._it.sections, "locked", locked)

    def _word(self, verb: str) -> str:
        return join(verb, self._it.signal)

    def _released_after(self, seconds: int) -> Iterator[str]:
        yield from (
            *self._open(False),
            f"wait {seconds - 0.2:g}",
            *self._locked(True),
            "wait 0.6",
            *self._locked(False),
        )

    def _setting(self) -> Iterator[str]:
        it, railway = self._it, self._railway
        yield from self._begin(
            "setting", f"S4.3.1-set {self._clause}-lock S4.1.6-aspect S4.3.7 S4.3.18 S4.3.4"
        )
        # Every point starts in the wrong position, so that each has to be thrown.
        yield from (join("point", point, OTHER[lie]) for point, lie in self._lies.items())
        yield from (THROW, self._set)
        if self._lies:
            yield from ("wait 2", *self._open(False))
        yield from (THROW, *self._locked(True))
        for point, lie in self._lies.items():
            yield from (
                join("expect", "point", point, "position", lie),
                join("refuse", "point", point, OTHER[lie]),
            )
        frog = min((railway.points[point].frog_number for point in it.reversed_points), default=None)
        stripes = "" if frog is None or frog < 18 else "_stripe" if frog < 22 else "_two_stripes"
        aspect = "white" if not it.train else "yellow" if frog is None else f"two_yellow{stripes}"
        yield from expect("signal", [it.signal], "aspect", aspect)
        yield from (self._word("close"), "wait 6", *self._open(False), *self._locked(True))
        yield from (self._word("open"), *self._open(True))
        following = self._following()
        if following is not None and not stripes:
            straight = "flashing_yellow" if following.reversed_points else "green"
            yield from (self._commands[following], THROW)
            yield from expect(
                "signal", [it.signal], "aspect", straight if frog is None else "two_yellow_flashing"
            )

    def _following(self) -> Movement | None:
        """A train route that goes on from the end of this one."""
        it, railway = self._it, self._railway
        onward = railway.movements[it.next_signal] if it.train and it.next_signal else []
        return next((each for each in onward if each.train and not railway.exclusive(it, each)), None)

    def _approaching(self) -> Iterator[str]:
        it, following = self._it, self._following()
        if following is None:
            return
        braking = self._railway.station.settings.braking_distance
        onward, cancel = self._commands[following], join("cancel", following.signal)
        yield from self._begin("as the approach of the next route", "S4.3.3-approach S4.3.3-abort")
        yield from (self._set, onward, THROW)
        for name in (*reversed(it.sections), *[it.approach] * (braking is None or it.length < braking)):
            yield from (join("occupy", name), cancel, join("clear", name), "wait 6")
            yield from (*expect("section", following.sections, "locked", True), onward)
        yield from (cancel, "wait 6", *expect("section", following.sections, "locked", False))

    def _preparation(self) -> Iterator[str]:
        """Points are led towards fouling joints, so that the sections behind them count."""
        for _, _, excuse in self._it.fouling:
            if excuse is not None and excuse[0] not in self._lies:
                yield from (join("point", excuse[0], OTHER[excuse[1]]), THROW)

    def _faults(self) -> Iterator[tuple[str, str, bool]]:
        """Each way to break a condition, the way to mend it, and whether a short one is ridden out."""
        it, railway = self._it, self._railway
        clear = [name for name in it.sections if it.train or name in railway.with_points]
        clear += filter(None, [railway.station.section(it.sections[-1]).overlap])
        clear += (
            name for name, _, excuse in it.fouling if not excuse or self._lies.get(excuse[0]) != excuse[1]
        )
        yield from ((join("occupy", name), join("clear", name), True) for name in dict.fromkeys(clear))
        yield from (
            (join("fault", "point", p, "detection"), join("repair", "point", p), True) for p in self._lies
        )
        for kind, name in (("signal", it.signal), *(("section", section) for section in it.sections)):
            yield join("block", kind, name), join("unblock", kind, name), False
        if (covering := railway.covering(it)) is not None:
            yield join("fault", "lamp", covering, "blue"), join("repair", "lamp", covering), False
        lamps = ["white"] if not it.train else ["yellow", *["lower_yellow"] * bool(it.reversed_points)]
        yield from (
            (join("fault", "lamp", it.signal, lamp), join("repair", "lamp", it.signal), False)
            for lamp in lamps
        )

    def _before(self) -> Iterator[str]:
        departure = " S4.3.1-depart" * (self._railway.kind(self._it.sections[-1]) == "line")
        yield from self._begin(
            "conditions before clearing", f"{self._clause}-lock S4.3.1-clear S4.4.3 S4.4.5{departure}"
        )
        yield from self._preparation()
        for fault, repair, _ in self._faults():
            yield from (fault, f"refuse {self._set}", repair)
        yield from (SETTLE, self._set, THROW, *self._open(True))

    def _after(self) -> Iterator[str]:
        yield from self._begin(
            "conditions after clearing", f"{self._clause}-close S4.3.1-hold S4.1.6-once S4.3.4"
        )
        yield from (*self._preparation(), self._set, THROW)
        for fault, repair, ridden in self._faults():
            yield fault
            if ridden:
                yield from ("wait 4.8", *self._open(True), "wait 0.2")
            yield from (
                *self._open(False),
                f"refuse {self._word('open')}",
                repair,
                SETTLE,
                *self._open(False),
            )
            yield from (self._word("open"), *self._open(True))

    def _conflicts(self) -> Iterator[str]:
        it = self._it
        yield from self._begin(
            "conflicts", f"{'S4.3.1-lock' if it.train else 'S4.3.2-oppose'} S4.1.6-exclusive"
        )
        yield from (self._set, THROW)
        for other, command in self._commands.items():
            if other is not it and self._railway.exclusive(it, other):
                yield f"refuse {command}"
        yield from self._open(True)

    def _cancelling(self) -> Iterator[str]:
        it = self._it
        yield from self._begin("cancelling", "S4.3.3-when S4.3.3-delay S4.3.3-approach S4.3.3-abort")
        yield from (
            self._set,
            THROW,
            self._word("cancel"),
            "wait 3",
            self._word("open"),
            "wait 3",
            *self._open(True),
        )
        yield from (self._word("cancel"), *self._released_after(self._least_delay))
        yield from (
            self._set,
            THROW,
            join("occupy", it.approach),
            self._word("cancel"),
            join("clear", it.approach),
        )
        yield from self._released_after(180 if it.train else 60)

    def _passage(self) -> Iterator[str]:
        it, way = self._it, self._way
        yield from self._begin(
            "passage with loss of shunt", f"{self._clause}-close S4.3.5-sequence S4.1.6-once"
        )
        yield from (self._set, THROW, join("occupy", it.approach), *self._open(True), join("occupy", way[0]))
        if it.train:
            yield from self._open(False)
        yield from (join("clear", it.approach), *self._open(False))
        for here, ahead in pairwise(way):
            gone, back, locked = (
                join("clear", here),
                join("occupy", here),
                join("expect", "section", here, "locked", "true"),
            )
            yield from (
                join("occupy", ahead),
                gone,
                "wait 5",
                locked,
                back,
                "wait 1",
                locked,
                gone,
                "wait 5.5",
            )
            yield from expect("section", [here], "locked", False)
        yield from (
            "wait 5.5",
            *self._locked(False),
            *expect("point", self._lies, "locked", False),
            *self._open(False),
        )

    def _emergency(self) -> Iterator[str]:
        yield from self._begin("emergency release", "S4.4.4 S4.5.2-two-step")
        yield from (
            self._set,
            THROW,
            join("release", *self._it.sections),
            "wait 1",
            *self._open(True),
            "confirm",
        )
        yield from ("refuse confirm", *self._released_after(180))
