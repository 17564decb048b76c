import json
from contextlib import closing
from pathlib import Path

import pytest

import projects
from interlocking.checks import check
from interlocking.design import open_design
from interlocking.station import file
from plc_io.opcua_gate import Role
from runtime.journal import Reader
from runtime.queueing import MAX_QUEUED, QUEUE
from runtime.words import join
from test_benches.io_stations.process import FieldProcess
from test_benches.mutation import Trial
from test_benches.runtime_process import RuntimeProcess, eventually
from test_benches.simulation import Simulation
from test_benches.traffic import Traffic

STATION = Path(__file__).with_name("posts.yaml")


@pytest.mark.covers("S4.1.1", "S4.3.1-zones", "S4.5.1.7")
def test_the_station_is_proved_and_passes_its_cases(routelock):
    for arguments in (["prove"], ["fat"], ["test", STATION.with_suffix(".scenario")]):
        result = routelock(arguments[0], STATION, *arguments[1:])
        assert result.exit_code == 0, result.stdout


@pytest.mark.parametrize(
    ("sound", "broken"),
    [
        ("IF NOT z.known OR post <> z.post THEN", "IF NOT z.known THEN"),
        ("IF NOT cmd.admitted THEN\n    cmd.op := OP_NONE;", "IF FALSE THEN\n    cmd.op := OP_NONE;"),
        ("IF request.post <> cmd.asked_at THEN", "IF FALSE THEN"),
        (" OR cmd.post <> taker", ""),
        ("part.given <> rt.number", "part.given = 0"),
        ("IF cmd.granted AND cmd.starter = signal THEN", "IF FALSE THEN"),
    ],
)
def test_the_proof_finds_a_second_commander(sound, broken):
    trial = Trial(STATION)
    assert sound in trial.configuration.source
    assert trial.proof_fails(trial.load(trial.configuration.source.replace(sound, broken)))


@pytest.mark.parametrize(
    ("control", "code"),
    [
        ("{dispatcher: A, parent: A}", "post_repeated"),
        ("{dispatcher: station}", "post_reserved"),
        ("{zones: {main: {sections: [1П]}}}", "post_reserved"),
        ("{zones: {A: {}}}", "zone_empty"),
        ("{zones: {A: {sections: [9П]}}}", "zone_unknown_section"),
        ("{zones: {A: {sections: [1П]}, B: {sections: [1П]}}}", "zones_overlap"),
        ("{zones: {A: {sections: [1СП]}}}", "zones_split_pair"),
    ],
)
def test_design_checks(control, code):
    text = f"{projects.BEREZOVKA.read_text('utf-8')}\ncontrol: {control}\n"
    assert {found.code for found in check(file.parse(text)) if found.severity == "error"} == {code}


def test_random_operation_has_no_accident():
    tally = Traffic(Simulation(open_design(STATION)), 1).run(3000)
    assert not tally.accidents
    assert tally.signals_passed and tally.kinds["at"]


@pytest.mark.covers("S4.5.1.7")
def test_a_queued_route_overtakes_one_that_it_does_not_touch_and_the_queue_is_bounded():
    simulation = Simulation(open_design(projects.BEREZOVKA))
    simulation.field_command("occupy 1П")
    assert all(simulation.command(f"queue route {ends}").accepted for ends in ("Н 1П", "Ч 2П"))
    simulation.wait(5)
    assert simulation.controller.indication("Signal/Ч/Proceed")
    [waiting] = json.loads(simulation.controller.mailbox.queue.listing())
    assert waiting["reason"]["en"] == "section 1П is occupied"
    assert "Н" in simulation.controller.engaged()
    codes = [simulation.command("queue route Н 1П").code for _ in range(MAX_QUEUED)]
    assert codes == ["queued"] * (MAX_QUEUED - 1) + ["queue_full"]


@pytest.mark.covers("S4.1.1", "S4.5.1.7", "S4.7.6-access")
def test_in_service_users_keep_to_their_posts_and_a_restart_ends_the_queue(routelock, tmp_path, signatories):
    with FieldProcess(STATION, "s7") as field:
        runtime = RuntimeProcess(tmp_path, signatories.trust, "Разъезд", field)
        runtime.gate.users.add("remote", [Role.OPERATOR, Role.DELEGATE], runtime.password)
        with runtime:
            assert runtime.deploy(signatories.bundle(STATION)).accepted
            eventually(lambda: runtime.web.read("Zone/main/Commander"))
            runtime.release()
            operator, remote = runtime.client("operator"), runtime.client("remote")
            assert operator.call("Control/OfferControl", "main", "dispatcher")[0]
            for client, person in ((operator, None), (remote, None), (remote, "night")):
                assert (
                    client.call("Control/TakeControlAt", "ДНЦ", "main", person=person)[2] == "not_your_post"
                )
            assert (
                routelock("user", "posts", "remote", "--post", "ДНЦ", "--data", runtime.data).exit_code == 0
            )
            assert remote.call("Control/TakeControlAt", "ДНЦ", "main", person="night")[0]
            assert remote.call("Control/Close", "Ч1")[2] == "not_your_post"
            assert operator.call("Control/Close", "Н")[2] == "other_commander"

            for _ in range(2):
                assert remote.call("Control/QueueRouteAt", "ДНЦ", "Н", "1П")[2] == "queued"
            assert operator.call("Control/OfferControl", "Парк", "dispatcher")[0]
            assert remote.call("Control/TakeControlAt", "ДНЦ", "Парк")[0]
            eventually(lambda: runtime.web.read("Signal/Н/Proceed"))
            eventually(lambda: len(json.loads(runtime.web.read(QUEUE))) == 1)

            runtime.restart()
            assert eventually(lambda: runtime.web.read("Zone/main/Commander")) == "dispatcher"
            assert runtime.web.read(QUEUE) == "[]"
    with closing(Reader(runtime.data)) as reader:
        told = [(e.person, e.code) for e in reader.read(kinds=["command"]) if " queue " in e.text]
    assert told == [("remote", code) for code in ("queued", "queued", "from_queue", "queue_ended")]


@pytest.mark.covers("S4.1.1")
def test_a_local_post_has_only_its_own_commands(routelock):
    sosnovka = projects.BEREZOVKA.parents[1] / "sosnovka" / "sosnovka.yaml"
    assert routelock("test", sosnovka, sosnovka.with_name("dispatcher.scenario")).exit_code == 0
    simulation = Simulation(open_design(sosnovka))
    posts = [
        post.name for post in simulation.controller.configuration.vocabulary.posts if post.role == "local"
    ]
    assert len(posts) >= 4
    for post in posts:
        for order in ("route Н 1П", "block point 1", "release_all", "take_control main", "queue route Н 1П"):
            assert simulation.command(f"{join('at', post)} {order}").code == "not_from_here"
