import csv
import io
import json
import sqlite3
from contextlib import closing

import pytest

from runtime.mailbox import Reply


def tamper(file, script):
    with closing(sqlite3.connect(file)) as database:
        database.executescript(script.replace("$", "journal_entries"))


@pytest.mark.covers("S4.5.3.7")
def test_a_file_a_folder_and_a_url_are_filtered_and_exported(routelock, shift):
    for place in (shift, shift.parent, f"sqlite:///{shift}"):
        assert routelock("journal", place, "--last", 2).stdout.splitlines() == [
            "6 2026-03-01T00:03:00.000Z command relief: [refused] point 1 reverse (point 1 is locked)",
            "7 2026-03-01T00:03:00.000Z change Signal/Н/Aspect = red",
        ]
    span = ("--since", "2026-03-01T03:01+03:00", "--until", "2026-03-01 00:03")
    found = json.loads(routelock("journal", shift, *span, "--kind", "change", "--format", "json").stdout)
    assert [entry["value"] for entry in found["entries"]] == ["yellow", True]
    assert json.loads(routelock("journal", shift, "--id", "none", "--format", "json").stdout) == {
        "entries": []
    }
    rows = csv.DictReader(
        io.StringIO(routelock("journal", shift, "--person", "operator", "--format", "csv").stdout)
    )
    assert [(row["text"], row["value"]) for row in rows] == [("route Н 1П", "true")]


def test_text_stays_text(routelock, file, clocks):
    texts = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "a;=1", 'a;"=1', "a\n=1", "a\r=1", "\x1b[2J"]
    with clocks.open(file) as journal:
        for text in texts:
            journal.command(text, text, Reply(False, text, "usage"))
    exported = routelock("journal", file, "--format", "csv").stdout
    for separator in ",;\t":
        for row in csv.reader(io.StringIO(exported, newline=""), delimiter=separator):
            assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for cell in row)
    lines = routelock("journal", file).stdout.splitlines()
    assert len(lines) == len(texts) and all(line.isprintable() for line in lines)
    found = json.loads(routelock("journal", file, "--format", "json").stdout)
    assert [entry["text"] for entry in found["entries"]] == texts


@pytest.mark.covers("S4.5.3.7", "S4.7.6-integrity")
@pytest.mark.parametrize(
    ("script", "finding"),
    [
        *(
            (f"UPDATE $ SET {column} = 1 WHERE number = 6", "entry 6 was changed")
            for column in ("era", "time_ms", "running_ms", "kind", "person", "id", "text", "value", "reason")
        ),
        ("UPDATE $ SET code = x'ff' WHERE number = 6", "entry 6 was changed"),
        ("UPDATE $ SET hash = x'ff' WHERE number = 7", "entry 7 was changed"),
        ("UPDATE $ SET text = CAST(x'ff' AS TEXT) WHERE number = 6", "damaged"),
        ("DELETE FROM $ WHERE number = 3", "entry 3 is missing"),
        ("DELETE FROM $ WHERE number < 3", "entries 1 to 2 are missing"),
        ("DELETE FROM $ WHERE number > 5", "cut off: entries 6 to 7"),
        ("DELETE FROM $", "cut off: entries 1 to 7"),
        ("DELETE FROM journal_head", "head"),
        ("DROP TABLE $", "damaged"),
        (
            "UPDATE $ SET number = -number WHERE number IN (3, 4); "
            "UPDATE $ SET number = 7 + number WHERE number < 0",
            "entry 3 was changed or moved",
        ),
    ],
)
def test_verification_notices(routelock, shift, script, finding):
    tamper(shift, script)
    result = routelock("journal", shift, "--verify")
    assert result.exit_code == 1 and finding in result.stdout
    assert routelock("journal", shift, "--format", "json").exit_code in (0, 2)


def test_only_a_head_kept_elsewhere_shows_a_neat_cut(routelock, shift, clocks):
    verdict = json.loads(routelock("journal", shift, "--verify", "--format", "json").stdout)
    assert verdict["intact"] and verdict["entries"] == 7
    with clocks.open(shift) as journal:
        journal.event("stop", "")
    assert routelock("journal", shift, "--head", verdict["head"]).exit_code == 0
    tamper(
        shift,
        "DELETE FROM $ WHERE number > 5; "
        "UPDATE journal_head SET number = 5, hash = (SELECT hash FROM $ WHERE number = 5)",
    )
    assert routelock("journal", shift, "--verify").exit_code == 0
    assert routelock("journal", shift, "--head", verdict["head"]).exit_code == 1


def test_a_cut_stays_in_sight_when_the_runtime_writes_on(routelock, shift, clocks):
    tamper(shift, "DELETE FROM $ WHERE number = 7")
    with clocks.open(shift) as journal:
        journal.event("start", "")
    assert "entry 7 is missing" in routelock("journal", shift, "--verify").stdout


def test_unusable_input_is_explained(routelock, shift, tmp_path):
    (tmp_path / "empty").touch()
    (tmp_path / "notes").write_text("notes " * 100)
    for arguments, message in [
        ([tmp_path / "absent"], "cannot be opened"),
        ([tmp_path / "empty"], "holds no journal"),
        ([tmp_path / "notes"], "not a database"),
        (["sqlite://"], "names no file"),
        (["nosuch://operator:secret@127.0.0.1/journal"], "not a database URL"),
        ([shift, "--since", "yesterday"], "is not a time"),
        ([shift, "--since", "2027-01-01", "--until", "2026-01-01"], "earlier"),
        ([shift, "--head", "7"], "NUMBER:HASH"),
        ([shift, "--verify", "--person", "operator"], "no filter"),
    ]:
        result = routelock("journal", *arguments)
        assert result.exit_code == 2 and message in result.stderr and "secret" not in result.stderr
    assert not (tmp_path / "absent").exists()
