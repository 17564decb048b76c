import pytest

import projects
from interlocking.design import Design
from interlocking.station import file
from interlocking.table import striking

BEREZOVKA = projects.BEREZOVKA.read_text("utf-8")


def routes(text):
    return {route.name: route for route in Design.of(file.parse(text)).table.routes}


def test_each_variant_is_struck_out_alone_and_restored_to_the_same_text():
    every = routes(BEREZOVKA)
    varied = [route for route in every.values() if len(striking.variants(route, every.values())) > 1]
    assert len(varied) > 10
    for route in varied[::3]:
        struck = striking.strike(BEREZOVKA, route)
        assert struck.startswith(BEREZOVKA)
        assert every.keys() - routes(struck).keys() == {route.name}
        assert striking.restore(struck, route) == BEREZOVKA


@pytest.mark.parametrize(
    "rules",
    [
        "routes:\n- {start: Ч3, kind: train, strike: true, flank: {12: normal}}\n",
        "routes: [{start: Ч3, kind: train, strike: true, flank: {12: normal}}]\n",
        "routes:\n    - start: Ч3\n      kind: train\n      strike: true\n      flank:\n        12: normal\n",
    ],
)
def test_restoring_one_route_of_a_wide_rule_keeps_the_others_out_and_the_flank_and_the_comments(rules):
    text = f"{BEREZOVKA}# before\n{rules}# after\n"
    restored = striking.restore(text, routes(BEREZOVKA)["train Ч3 Н1У"])
    assert routes(restored).keys() - routes(text).keys() == {"train Ч3 Н1У"}
    assert routes(restored)["train Ч3 Н1У"].flank["12"] == "normal"
    assert "# before\n" in restored and restored.endswith("# after\n")


def test_route_names_read_as_russian_but_stay_the_same_in_json(routelock):
    russian = routelock("table", projects.BEREZOVKA, "--lang", "ru").stdout
    assert ". поездной от Ч3 на Н1У через стр. 7, 3\n" in russian
    assert ". маневровый от М1 на 2П\n" in russian
    assert not any(word in russian for word in ("train", "shunt", "via", "straight"))
    assert (
        '"train Ч3 Н1У via 7 3"'
        in routelock("table", projects.BEREZOVKA, "--lang", "ru", "--format", "json").stdout
    )
