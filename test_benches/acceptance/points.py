"""The acceptance cases of a point."""

from collections.abc import Iterator

from interlocking.proof.movements import Railway
from runtime.words import join
from test_benches.acceptance.steps import SETTLE, THROW, case, expect, refuse


class PointCases:
    def __init__(self, railway: Railway, point: str) -> None:
        self._railway = railway
        self._it = point
        self._pair = list(dict.fromkeys((point, railway.partner.get(point, point))))
        self._throw, self._back = (join("point", point, lie) for lie in ("reverse", "normal"))
        self._repair = join("repair", "point", point)
        self._cutoff = railway.station.settings.point_cutoff

    def cases(self) -> Iterator[str]:
        yield from (*self._barred(), *self._failing(), *self._waiting(), *self._supply())

    def _begin(self, subject: str, covers: str) -> Iterator[str]:
        return case(f"{join('point', self._it)}: {subject}", covers)

    def _shows(self, **states: bool) -> Iterator[str]:
        for attribute, value in states.items():
            yield from expect("point", [self._it], attribute, value)

    def _lies(self, position: str) -> Iterator[str]:
        return expect("point", self._pair, "position", position)

    def _fault(self, what: str) -> str:
        return join("fault", "point", self._it, what)

    def _barred(self) -> Iterator[str]:
        yield from self._begin("throwing", "S4.3.7 S4.4.7")
        for name in self._pair:
            section = self._railway.home[name]
            yield from (join("occupy", section), *expect("section", [section], "occupied", True))
            yield from (*refuse(self._throw, "section_occupied", section), join("clear", section))
            yield from expect("section", [section], "occupied", False)
            for bar, lift, code in (
                (join("block", "point", name), join("unblock", "point", name), "point_blocked"),
                (join("disconnect", "point", name), join("connect", "point", name), "point_disconnected"),
                (join("fault", "point", name, "contact"), join("repair", "point", name), "contact_open"),
            ):
                yield from (bar, *refuse(self._throw, code, name), lift)
        yield from (SETTLE, *self._lies("normal"), *self._shows(failed=False), self._throw)
        yield from (*self._shows(moving=True, failed=False, trailed=False), THROW, *self._lies("reverse"))

    def _failing(self) -> Iterator[str]:
        almost = f"wait {self._cutoff - 0.2:g}"
        yield from self._begin("detection and cut-off", "S4.1.5-detect S4.1.5-cutoff")
        yield from (self._fault("detection"), *self._shows(trailed=True, failed=False))
        yield from ("change_feeder", *self._shows(trailed=True), "wait 7")
        # Only a change of direction gives the motor more time.
        yield from (
            self._throw,
            almost,
            self._back,
            almost,
            self._back,
            *self._shows(moving=True),
            "wait 0.4",
        )
        yield from (*self._shows(moving=False, failed=True, trailed=False), self._repair, self._throw, THROW)
        yield from (self._fault("stuck"), self._back, almost, *self._shows(moving=True), "wait 0.4")
        yield from (*self._shows(moving=False, failed=True, trailed=False), self._repair, SETTLE)
        yield from (
            *expect("point", [self._it], "position", "none"),
            self._back,
            THROW,
            *self._lies("normal"),
        )

    def _waiting(self) -> Iterator[str]:
        yield from self._begin("loss of shunt", "S4.3.7")
        for name in self._pair:
            occupy, clear = (join(verb, self._railway.home[name]) for verb in ("occupy", "clear"))
            yield from (occupy, clear, self._throw, "wait 5", occupy, clear, SETTLE, *self._lies("normal"))
            yield from (
                occupy,
                clear,
                self._throw,
                "wait 5",
                *self._lies("normal"),
                THROW,
                *self._lies("reverse"),
            )
            yield from (self._back, THROW)
        yield from self._begin("a vehicle that comes during the throw", "S4.3.7")
        stopped = list(expect("point", self._pair, "moving", False))
        for name in self._pair:
            occupy, clear = (join(verb, self._railway.home[name]) for verb in ("occupy", "clear"))
            yield from (self._throw, "wait 1", occupy, *stopped, clear, SETTLE, *stopped, self._back, THROW)

    def _supply(self) -> Iterator[str]:
        yield from self._begin("supply", "S4.3.1-hold S4.1.5-detect")
        yield from ("change_feeder", *self._shows(trailed=False), "wait 0.1", *self._shows(trailed=False))
        yield from (
            "change_feeder",
            *self._shows(trailed=False),
            "wait 7",
            self._throw,
            "wait 1",
            "change_feeder",
        )
        yield from (*self._shows(moving=False, failed=False), "wait 10", *self._lies("reverse"))
        yield from (
            self._back,
            "wait 1",
            "fault supply",
            "wait 6",
            "repair supply",
            "wait 10",
            *self._lies("none"),
        )
