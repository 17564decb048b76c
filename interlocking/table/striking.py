"""Striking variants out and restoring them, as edits of a station file's `routes` rules."""

from collections.abc import Collection, Sequence

from interlocking.station import file
from interlocking.station.file import StationFile
from interlocking.station.layout import Layout
from interlocking.station.model import RouteRule, Station
from interlocking.table.derive import derive, matches
from interlocking.table.model import Route
from runtime.errors import InputError


def every_route(station: Station) -> tuple[Route, ...]:
    """The routes that the station would have with none struck out."""
    rules = tuple(rule.model_copy(update={"strike": False}) for rule in station.routes)
    return _routes(station, rules)


def variants(route: Route, routes: Collection[Route]) -> list[Route]:
    """Those with its kind, start and end."""
    return [r for r in routes if (r.start, r.end, r.kind) == (route.start, route.end, route.kind)]


def strike(text: str, route: Route) -> str:
    """The file with one more rule, which matches that route alone."""
    parsed = file.parse(text)
    station = parsed.station
    return _with_rules(text, parsed, (*station.routes, _rule(route, every_route(station))))


def restore(text: str, route: Route) -> str:
    """A rule that struck out other routes too gives way to one rule for each of them."""
    parsed = file.parse(text)
    station = parsed.station
    every = every_route(station)
    own = [each for each in every if each.start == route.start]
    rules: list[RouteRule] = []
    for rule in station.routes:
        struck = [each for each in own if rule.strike and rule.start == route.start and matches(rule, each)]
        if all(each.name != route.name for each in struck):
            rules.append(rule)
            continue
        if rule.flank:
            rules.append(rule.model_copy(update={"strike": False}))
        rules += (_rule(each, every) for each in struck if each.name != route.name)
    return _with_rules(text, parsed, tuple(rules))


def _routes(station: Station, rules: tuple[RouteRule, ...]) -> tuple[Route, ...]:
    return derive(Layout(station.model_copy(update={"routes": rules})))[0].routes


def _rule(route: Route, every: Collection[Route]) -> RouteRule:
    """Two variants part at a point, so the points at which it differs from the others tell it from them."""
    others = variants(route, every)
    via = (
        f"{point}.{position}"
        for point, position in route.points.items()
        if any(other.points.get(point, position) is not position for other in others)
    )
    return RouteRule(start=route.start, end=route.end, kind=route.kind, via=tuple(via), strike=True)


def _with_rules(text: str, parsed: StationFile, rules: tuple[RouteRule, ...]) -> str:
    """Only the changed rules' lines are touched. A file whose layout forbids that is written afresh."""
    wanted = parsed.station.model_copy(update={"routes": rules})
    edited = _edit_lines(text, parsed, rules)
    try:
        return edited if file.parse(edited).station == wanted else file.dump(wanted)
    except InputError:
        return file.dump(wanted)


def _edit_lines(text: str, parsed: StationFile, rules: Sequence[RouteRule]) -> str:
    lines, places, old = text.rstrip("\n").split("\n"), parsed.document.lines, parsed.station.routes

    def span(*path: str | int) -> slice:
        last = max(line for at, line in places.items() if at[: len(path)] == path)
        return slice(places[path] - 1, last)

    def written(rule: RouteRule, indent: str = "  ") -> str:
        return f"{indent}- {file.flow(rule.model_dump(mode='json', exclude_defaults=True))}"

    whole = span("routes") if ("routes",) in places else None
    first = lines[span("routes", 0).start] if old else ""
    if whole is None:
        lines += ["", "routes:", *map(written, rules)]
    elif not rules:
        del lines[whole]
    elif not first.lstrip().startswith("-"):
        lines[whole] = ["routes:", *map(written, rules)]
    else:
        indent = first[: first.index("-")]
        lines[whole.stop : whole.stop] = (written(rule, indent) for rule in rules if rule not in old)
        for index in reversed(range(len(old))):
            if old[index] not in rules:
                del lines[span("routes", index)]
    return "\n".join(lines).rstrip("\n") + "\n"
