"""The plan as a browser lays it out, with no style sheet."""

from itertools import combinations

import pytest

import projects
from interlocking.design import open_design
from interlocking.drawing.plan import svg
from interlocking.railml import read_railml


@pytest.fixture(params=["berezovka", "100-points", "asker", "eidsvoll"])
def station(request):
    if request.param == "berezovka":
        return open_design(projects.BEREZOVKA).station
    data = request.getfixturevalue("outside_data")
    if request.param == "100-points":
        return open_design(data.parent / "stations" / "100-points.yaml").station
    path = data / "railml2" / f"{request.param}.railml"
    return read_railml(path.read_bytes(), str(path)).station


def test_no_name_covers_another_or_a_lamp(page, station):
    page.set_content(svg(station))
    # A line's box is taller than its letters, and a slanting lens's box wider than the lens.
    boxes = page.locator(".name, .lens").evaluate_all(
        """all => all.map(each => {
            const { x, y, width, height } = each.getBoundingClientRect();
            const lens = each.matches(".lens");
            const [w, h] = lens ? [width * 0.7, height * 0.7] : [width, height * 0.62];
            return [each.closest("[data-name]").dataset.name, lens, x + width / 2, y + height / 2, w, h];
        })"""
    )
    assert len(boxes) > len(station.signals)
    covered = [
        (one[0], other[0])
        for one, other in combinations(boxes, 2)
        if not (one[1] and other[1] and one[0] == other[0])
        and all(2 * abs(one[axis] - other[axis]) < one[axis + 2] + other[axis + 2] for axis in (2, 3))
    ]
    assert not covered
    assert page.locator(".rail").first.evaluate("rail => getComputedStyle(rail).stroke") == "rgb(0, 0, 0)"
