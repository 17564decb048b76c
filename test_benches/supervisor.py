"""Shunting supervisors for random operation. Points do not lock under local control, so they take care."""

from interlocking.features.local.scope import Scope, scopes
from interlocking.station.parts import Position, RouteKind
from runtime.words import join
from test_benches.crew import Means

THROW_S = 15
"""A throw may first wait out a loss of shunt."""


class Supervisor:
    """He throws a point only while all shunting in his area stands, clear of the points."""

    def __init__(self, traffic: Means) -> None:
        self._traffic, self._scopes = traffic, scopes(traffic.layout)
        self._throwing_until: dict[Scope, int] = {}

    def forbids(self, section: str) -> bool:
        """Nothing is put down or turned in an area while one of its points may be moving."""
        now = self._traffic.now()
        return any(section in scope.sections and now < end for scope, end in self._throwing_until.items())

    def act(self) -> None:
        traffic = self._traffic
        if not self._scopes or traffic.random.random() > 0.3:
            return
        scope = traffic.random.choice(self._scopes)
        control = traffic.shown("Area", scope.area, "Control")
        if control == "central":
            self._take(scope)
        elif traffic.shown("Area", scope.area, "Variant") == scope.variant:
            self._work(scope, control == "recalled")

    def _take(self, scope: Scope) -> None:
        traffic = self._traffic
        if (
            traffic.random.random() < 0.15
            and self._quiet(scope)
            and traffic.arrivals().isdisjoint(scope.tracks)
        ):
            for point, position in scope.flank.items():
                traffic.command(join("point", point, position))
            for point in scope.points:
                traffic.step("local_switch", point, str(traffic.shown("Point", point, "Position")))
            traffic.command(join("at", scope.area, "request_area", scope.area, scope.variant), "request_area")
            traffic.command(join("hand_over", scope.area, scope.variant))

    def _quiet(self, scope: Scope) -> bool:
        traffic = self._traffic
        throat = {name for name in scope.sections if traffic.layout.station.section(name).kind == "throat"}
        return (
            traffic.in_use().isdisjoint(throat)
            and not any(traffic.shown("Point", name, "Moving") for name in scope.points)
            and not any(
                train.speed and train.kind is RouteKind.SHUNT and train.rails[-1].section in scope.sections
                for train in traffic.trains.running.values()
            )
        )

    def _work(self, scope: Scope, recalled: bool) -> None:
        traffic, area = self._traffic, scope.area
        chance, pick = traffic.random.random(), traffic.random.choice
        if recalled and chance < 0.5:
            traffic.command(join("at", area, "give_back", area), "give_back")
        elif chance < 0.01:
            if traffic.command(join("seize", area)):
                traffic.command("confirm")
        elif chance < 0.03:
            traffic.command(join("take_back", area))
        elif chance < 0.05:
            traffic.command(join("reduce_area", area, pick(self._scopes).variant))
        elif chance < 0.25 and scope.signals:
            traffic.add_train(pick(scope.signals), RouteKind.SHUNT)
        elif scope.points and not self.forbids(scope.sections[0]) and self._quiet(scope):
            throw = join("at", area, "local_point", pick(scope.points), pick(list(Position)))
            if traffic.command(throw, "local_point"):
                self._throwing_until[scope] = traffic.now() + THROW_S
