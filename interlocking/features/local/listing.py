"""What was worked out for each variant, for the table and the editor."""

from collections.abc import Iterator

from interlocking import features
from interlocking.design import Design
from interlocking.features.local.scope import scopes
from interlocking.table.listing import Listing


def listings(design: Design) -> Iterator[Listing]:
    words = features.words_of("local", "listing")
    for scope in scopes(design.layout):
        barred = [route.name for route in design.table.routes if scope.bars(route)]
        yield Listing(
            path=("areas", scope.area, "variants", scope.variant),
            title={k: text.format(scope.area, scope.variant) for k, text in words["title"].items()},
            fields=(
                Listing.Field("sections", words["sections"], "section", scope.sections),
                Listing.Field("points", words["points"], "point", scope.points),
                Listing.Field("signals", words["signals"], "signal", scope.signals),
                Listing.Field("flank", words["flank"], "point", scope.flank),
                Listing.Field("fouling", words["fouling"], "section", scope.fouling),
                Listing.Field("barred", words["barred"], "route", barred),
            ),
        )
