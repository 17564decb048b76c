"""The panel without a browser: simulators, labels, alarms and the making of a replay."""

import json
from datetime import UTC, datetime, timedelta

import pytest

from engineering_web.app import close
from engineering_web.panel import labels, posts, replay
from engineering_web.panel.alarms import Alarms
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import LinkError
from runtime import deployment
from runtime.configuration import Form
from runtime.journal import Reader
from test_benches.runtime_process import eventually
from test_benches.serving import SimulatorProcess

NOON = datetime(2026, 3, 1, 12, tzinfo=UTC)


def test_simulators_are_shared_bounded_stopped_and_end_with_the_app(app, client, store, halt, monkeypatch):
    monkeypatch.setattr(posts, "MAX_SIMULATIONS", 1)
    text = halt.read_text("utf-8")
    store.create_project(text, "designer")
    store.save(1, text + "\n", 1, "designer")
    store.save(1, text.replace("1.toe", "9.toe"), 2, "designer")
    designer = client("designer")

    def simulate(number):
        return designer.post(f"/projects/1/simulate?revision={number}").location

    def process():
        (post,) = posts.posts(app).simulations().values()
        return eventually(lambda: post.simulator, 60).process

    assert client("viewer").post("/projects/1/simulate?revision=1").status_code == 403
    refused = designer.post("/projects/1/simulate")
    assert (refused.status_code, "until its errors are mended" in refused.text) == (422, True)
    panel, first = simulate(1), process()
    assert simulate(1) == panel
    run = eventually(lambda: (state := designer.get(f"{panel}/state").json).get("values") and state["run"])
    unseen = designer.post(f"{panel}/command", data={"run": run, "command": "confirm", "confirms": 7})
    assert "no longer waits" in unseen.json["verdict"]
    assert simulate(2) == "/simulations"
    assert "Stop one" in designer.get("/simulations").text
    designer.post(panel.replace("/panel", "/stop"))
    assert designer.get(panel).status_code == 404
    eventually(lambda: first.returncode is not None)
    simulate(2)
    second = process()
    monkeypatch.setattr(posts, "UNWATCHED_S", 0)
    assert simulate(1) != "/simulations"
    third = process()
    close(app)
    assert None not in (second.returncode, third.returncode)


@pytest.mark.covers("S4.5.2-shift")
def test_a_simulation_keeps_its_journal_if_asked(halt, tmp_path):
    place = tmp_path / "kept.sqlite"
    with (
        SimulatorProcess(halt, journal=place) as simulator,
        StationClient(simulator.endpoint, simulator.login) as station,
    ):
        assert deployment.hand_over(station, "quiet", person="relief").accepted
        assert station.read("Runtime/OnDuty") == "operator/relief"
        assert station.call("Control/Command", "block point 1", person="relief")[0]
        with pytest.raises(LinkError, match="BadInvalidArgument"):
            station.call(deployment.JOURNAL, "yesterday", "today")
    reader = Reader(place)
    *_, handover, command, change, stop = (entry for entry in reader.read() if entry.kind != "login")
    reader.close()
    assert (handover.person, handover.text) == ("operator/relief", "comes on duty: quiet")
    assert (command.person, command.text, command.value) == ("operator/relief", "block point 1", True)
    assert (change.id, change.value, stop.kind) == ("Point/1/Blocked", True, "stop")


def test_what_the_catalogue_lacks_is_called_by_its_own_name():
    form = Form(words=("swing_bridge",), operation=1, kind="swing_bridge", choices={"up": 1, "down": 0})
    assert labels.kind("SwingBridge", "ru") == "Swing bridge"
    assert [offer[:2] for offer in labels.offers(form, "У 1", "en")] == [
        ("Swing bridge up", 'swing_bridge "У 1" up'),
        ("Swing bridge down", 'swing_bridge "У 1" down'),
    ]
    assert "Make sure" in labels.effect("swing_bridge", "en")


def test_an_alarm_that_ends_unseen_is_kept_and_one_that_returns_is_new():
    def listing(*times):
        return json.dumps([{"id": "a", "since": at, "severity": 500, "text": {"en": "a"}} for at in times])

    alarms = Alarms()
    alarms.update(listing("1"))
    alarms.update(listing())
    (ended,) = alarms.listed("ru")
    alarms.update(listing("2"))
    assert ended["ended"] and alarms.acknowledge([ended["key"]], "operator") == ["a"]
    assert [(each["since"], each["acknowledgedBy"]) for each in alarms.listed("en")] == [("2", None)]


def test_a_replay_begins_with_the_state_then_and_knows_nothing_after_a_crash():
    def entry(seconds, kind, value=None):
        time = (NOON + timedelta(seconds=seconds)).isoformat()
        return {"time": time, "kind": kind, "id": "a", "value": value, "text": "serial 1"}

    entries = [
        *(entry(-50, "state", {"a": 1, "b": 1}), entry(-9, "command"), entry(-9, "change", 2)),
        *(entry(5, "change", 3), entry(40, "start"), entry(41, "change", 4), entry(41, "state", {"a": 4})),
    ]

    def read(since, until):
        return {"entries": entries, "until": until.isoformat(), "complete": True}

    past = replay.recording(read, NOON, NOON + timedelta(minutes=1))
    assert [(at - past.start, whole, values) for at, whole, values in past.frames] == [
        (0, True, {"a": 2, "b": 1}),
        (5000, False, {"a": 3}),
        (5001, True, {}),
        (41_000, True, {"a": 4}),
    ]
    assert [event["kind"] for event in past.events] == ["start"]
    assert (past.end - past.start, past.follows_other) == (60_000, False)
