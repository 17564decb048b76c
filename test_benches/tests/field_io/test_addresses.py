import csv
import json

import pytest

import projects
from interlocking.field_io.addresses import bits
from interlocking.station import file
from runtime.configuration import Configuration

PLAIN = projects.BEREZOVKA.read_text("utf-8")
CLEAR, RED = "Section/НП/Clear", "Signal/Н/Red"


def west(*lines):
    return "  addresses:\n    west:\n" + "".join(f"      {line}\n" for line in lines)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "s.yaml"


@pytest.fixture
def findings(routelock, path):
    def check(text, language="en"):
        path.write_text(text, "utf-8")
        return json.loads(routelock("check", path, "--format", "json", "--lang", language).stdout)["findings"]

    return check


def test_without_the_key_all_is_at_one_s7_station_on_loopback(configured):
    configuration = configured(PLAIN)
    [main] = configuration.io.stations.values()
    assert (main.endpoint, configuration.io.stale_ms) == ("s7://127.0.0.1:1102", 1000)
    assert main.wires.keys() == {tag.id for tag in configuration.tags}
    assert Configuration.model_validate_json(configuration.model_dump_json()) == configuration


def test_automatic_addresses_keep_clear_of_the_engineers(configured, two_stations):
    given = west(f"{CLEAR}: '%i0.0'", "Signal/Н/Indicator: QW1", f"{RED}: Q0.1", "Signal/Н/Blue: Q0.0")
    stations = configured(two_stations + given).io.stations
    wires = stations["west"].wires
    assert [str(wires[tag]) for tag in (CLEAR, "Signal/Н/Indicator", RED)] == ["I0.0", "QW1", "Q0.1"]
    taken = [bit for address in wires.values() for bit in bits(address)]
    assert len(taken) == len(set(taken)) and ("out", 0) not in taken
    assert wires.keys() & stations["east"].wires.keys() == {"Supply/main/On"}


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("io:\n", "io:\n  stale_after: 60", "io_range"),
        ("      points: [1]\n", "      slot: 32", "io_range"),
        ("      points: [1]\n", "      user: operator", "misplaced_io_key"),
        ("      points: [1]\n", "      points: [1, 99]", "unknown_io_object"),
        ("      points: [1]\n", "      points: [1, 1]", "served_twice"),
        ("      endpoint: s7://127.0.0.1:1102\n", "      endpoint: s7://127.0.0.1:99999", "io_endpoint"),
        ("    west:\n", "    ../west:", "io_name"),
        ("rest\n", "    north: {endpoint: s7://127.0.0.1:1103}", "two_serve_the_rest"),
        ("rest\n", "    north: {endpoint: s7://127.0.0.1:1102, points: [3]}", "shared_endpoint"),
        ("rest\n", "    north: {endpoint: s7://127.0.0.1:1103, points: [3], input_db: 101}", "shared_image"),
        (
            "rest\n",
            "    north: {endpoint: opc.tcp://127.0.0.1, points: [3], certificate: a}",
            "io_certificate",
        ),
        ("rest\n", "  addresses: {wast: {}}", "unknown_io_station"),
        ("rest\n", west(f"{CLEAR}: I0.8"), "address_range"),
        ("rest\n", west(f"{CLEAR}: I32768.0"), "address_range"),
        ("rest\n", west(f"{CLEAR}: 3"), "address_range"),
        ("rest\n", west(f"{CLEAR}: Q0.0"), "address_kind"),
        ("rest\n", west("Signal/Н/Indicator: Q0.0"), "address_kind"),
        ("rest\n", west("Signal/Н/Indicator: QW2", f"{RED}: Q3.7"), "address_overlap"),
        ("rest\n", west("Section/HП/Clear: I0.0"), "unknown_tag"),
        ("rest\n", west("Section/1П/Clear: I0.0"), "tag_elsewhere"),
        ("rest\n", west("Signal/Н/Blue: Q0.0"), "spare_address"),
    ],
)
def test_a_finding_has_its_line_in_both_languages(findings, two_stations, old, new, code):
    head, _, tail = two_stations.rpartition(old)
    head += (old if old == "rest\n" else "") + new.rstrip("\n")
    for language in ("en", "ru"):
        found = next(each for each in findings(f"{head}\n{tail}", language) if each["code"] == code)
        assert found["line"] == head.count("\n") + 1
        assert found["object"] in found["message"] and found["remedy"].endswith(".")


def test_an_object_that_nobody_serves_stops_every_command(routelock, findings, path, two_stations):
    found = findings(two_stations.replace("4841}", "4841, points: [3]}"))[0]
    assert found["code"] == "unserved_objects" and "Point/10" in found["message"]
    result = routelock("generate", path, "-o", path.parent)
    assert result.exit_code == 1 and f"s.yaml:{found['line']}: error" in result.stderr


def test_opc_ua_off_loopback_needs_a_user(findings, two_stations, monkeypatch):
    monkeypatch.setattr("plc_io.endpoints.Endpoint.loopback", False)
    assert findings(two_stations)[0]["code"] == "io_needs_login"
    assert findings(two_stations.replace("4841}", "4841, user: io}"))[0]["severity"] == "warning"


@pytest.mark.parametrize(
    "ending",
    [
        "",
        "io:  # to come",
        "io: {stations: {a: {endpoint: s7://127.0.0.1}}}  # one line\n",
        "io:\n  addresses:\n  # none\n  stations:\n    a:\n      endpoint: s7://127.0.0.1\nsettings: {}\n",
        "io:\n    stations: {a: {endpoint: s7://127.0.0.1}}\n    addresses:\n        a:\n\n# end\n",
        f"io:\n  stations: {{a: {{endpoint: s7://127.0.0.1}}}}\n  addresses:\n    a: {{{RED}: Q9.1}} # X1\n",
        f"io:\n  stations: {{a: {{endpoint: s7://127.0.0.1}}}}\n  addresses:\n    a:\n      {RED}: Q9.1 #\n",
    ],
    ids=range(7),
)
def test_pinning_only_adds_to_the_file_and_changes_no_address(routelock, findings, configured, path, ending):
    before = PLAIN.replace("Т13", '"T/1: #3"') + ending
    path.write_text(before, "utf-8")
    assert routelock("pin", path).exit_code == 0
    after = path.read_text("utf-8")
    letters = iter(after)
    assert all(letter in letters for letter in before)
    assert configured(after).io == configured(before).io
    assert findings(after) == []
    assert json.loads(routelock("pin", path, "--format", "json").stdout) == {"pinned": 0}
    station = file.parse(after).station
    assert file.parse(file.dump(station)).station == station


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_pinning_keeps_the_encoding_and_line_ends(routelock, path, encoding):
    path.write_bytes(before := PLAIN.replace("\n", "\r\n").encode(encoding))
    routelock("pin", path)
    assert path.read_bytes().startswith(before)
    assert path.read_bytes().decode(encoding).endswith("\r\n") and path.read_bytes() != before


def test_pinned_addresses_stay_put_when_the_station_is_edited(
    routelock, findings, configured, path, two_stations
):
    def moved(text):
        edited = text.replace("signals:\n", "signals:\n  А: {kind: shunt, joint: j9, into: 7СП}\n", 1)
        old, new = (configured(each).io.stations["east"].wires for each in (text, edited))
        assert len(new) > len(old)
        assert {found["code"] for found in findings(edited)} == {"unpinned_addresses"}
        return [tag for tag in old if old[tag] != new[tag]]

    assert moved(two_stations)
    path.write_text(two_stations, "utf-8")
    routelock("pin", path)
    assert not moved(path.read_text("utf-8"))


def test_the_identity_follows_the_wiring_and_not_the_logic(configured, configuration, two_stations):
    def identity(configuration):
        return configuration.io.identity(configuration.name)

    other_logic = configured(two_stations.replace(":1102", ":1103") + "settings: {point_cutoff: 12}\n")
    assert other_logic.source != configuration.source and identity(other_logic) == identity(configuration)
    for text in (two_stations + west(f"{CLEAR}: I9.0"), two_stations.replace("Берёзовка", "Сосновка")):
        assert identity(configured(text)) != identity(configuration)


def test_generate_lists_every_wire_and_writes_each_s7_stations_program(routelock, path, two_stations):
    path.write_text(two_stations + west(f"{CLEAR}: I4.2"), "utf-8")
    result = routelock("generate", path, "-o", out := path.parent / "out")
    assert "routelock pin" in result.stderr
    assert {each.name for each in out.iterdir()} >= {"io.csv", "io-west.scl"}
    assert not (out / "io-east.scl").exists()
    rows = csv.DictReader((out / "io.csv").read_text("utf-8").splitlines())
    places = {(row["tag"], row["station"]): row["address"] for row in rows}
    assert places[CLEAR, "west"] == "I4.2"
    assert places["Supply/main/On", "west"] == places["Supply/main/On", "east"] == "I0.0"
