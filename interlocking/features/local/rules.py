from collections.abc import Iterator

from interlocking.features.local.scope import scopes
from interlocking.findings import Finding
from interlocking.station.layout import Layout
from interlocking.table.model import Table
from runtime.errors import closest


def findings(layout: Layout, table: Table) -> Iterator[Finding]:
    misnamed = list(_outlines(layout))
    yield from misnamed
    for scope in () if misnamed else scopes(layout):
        path, values = ("areas", scope.area, "variants", scope.variant), {"variant": scope.variant}
        if openings := scope.openings():
            yield Finding("area_open", "area", scope.area, values | {"word": ", ".join(openings)}, path=path)
        elif not scope.headshunts:
            yield Finding("area_no_headshunt", "area", scope.area, values, path=path)


def _outlines(layout: Layout) -> Iterator[Finding]:
    owners: dict[str, str] = {}
    for name, area in layout.station.areas.items():

        def found(
            code: str, word: str = "", *place: str, hint: str | None = None, name: str = name
        ) -> Finding:
            return Finding(code, "area", name, {"word": word}, hint, path=("areas", name, *place))

        if not area.sections:
            yield found("area_no_sections")
        if not area.variants:
            yield found("area_no_variants")
        for section in area.sections:
            kind = layout.station.section(section).kind
            if section not in layout.lengths:
                yield found(
                    "area_unknown_section", section, "sections", hint=closest(section, layout.lengths)
                )
            elif kind == "line":
                yield found("area_on_line", section, "sections")
            elif kind == "throat" and owners.setdefault(section, name) != name:
                yield found("area_overlap", section, "sections")
        for title, variant in area.variants.items():
            for section in variant.sections:
                if section not in area.sections:
                    hint = closest(section, area.sections)
                    yield found("area_variant_outside", section, "variants", title, hint=hint)
            for point in variant.flank:
                if point not in layout.points:
                    yield found(
                        "area_unknown_point", point, "variants", title, hint=closest(point, layout.points)
                    )
