"""The second promise: what users stored with a release opens whole."""

import json
import re
import shutil
import sqlite3
import sys
import tomllib
from contextlib import closing
from pathlib import Path
from urllib.parse import urlencode

import pytest

from field_unit.api import audit_job, read_job
from field_unit.controller.unit.passwords import find_password
from field_unit.job.job import Job
from field_unit.operations.processing import accept_run
from field_unit.rules.book import RuleBook
from field_unit.rules.checks import Check, Comparison
from field_unit.survey.static import session
from tests.background import free_port, when_listening
from tests.handhelds import Api

QUESTIONS = ("points list {} --all", "history {}", "audit {}", "static list {}", "job show {}",
             "base list {}")  # fmt: skip


def lost(then, now, path=""):
    """Where a later answer lacks or changes something of an earlier one. It may add keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            yield from lost(value, now.get(key, "<missing>"), f"{path}.{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for at, pair in enumerate(zip(then, now, strict=True)):
            yield from lost(*pair, f"{path}[{at}]")
    elif now != (pytest.approx(then, abs=1e-8, rel=0) if isinstance(then, float) else then):
        yield f"{path} was {then!r} and is {now!r}"


@pytest.mark.parametrize("job", ["rtk", pytest.param("static", marks=pytest.mark.slow)])
def test_its_jobs_give_its_answers_again(stored, answers, cli, job):
    asked = [question.format(job) for question in QUESTIONS]
    assert set(asked) == {command for command in answers if job in command.split()[1:]}
    for command in asked:
        result = cli(f"{command} --json")
        assert result.code == 0, result.err
        assert list(lost(answers[command], result.json, command)) == []


def test_a_changed_answer_would_be_noticed(answers):
    then = answers["points list rtk --all"]
    revived = [point | {"standing": "active"} for point in then]
    assert [each.split()[0] for each in lost(then, revived)] == [
        f"[{at}].standing" for at, point in enumerate(then) if point["standing"] != "active"
    ]


def test_its_deleted_and_superseded_points_stay_out_of_use(stored):
    names = [point.name for point in read_job("rtk")]
    assert "108" not in names
    assert names.count("105") == 1


def test_every_change_in_its_history_can_be_undone_and_redone(stored, answers, cli):
    steps = 0
    while cli("undo rtk").code == 0:
        steps += 1
    assert (steps, read_job("rtk"), audit_job("rtk")) == (20, [], [])
    for _ in range(steps):
        assert cli("redo rtk").code == 0
    now = cli("points list rtk --all --json").json
    assert list(lost(answers["points list rtk --all"], now)) == []


def test_work_goes_on_in_its_job(stored, cli):
    assert cli("points edit rtk 104 --antenna-height 1.9").code == 0
    assert cli("points restore rtk 108").code == 0
    assert cli("points export rtk report.html").code == 0
    assert audit_job("rtk") == []


def test_its_rule_book_and_settings_are_read(stored, cli):
    assert "2018b" in cli("rules --rule-book ../mine.toml").out
    for name in ("unit.toml", "example.toml"):
        assert cli("serve --check --config", stored / name).code == 0


def test_its_unit_wakes_up_as_it_was_left(stored, spawn, interface):
    settings, assignment = stored / "unit.toml", stored / "unit.state" / "duty.json"
    phones, port = stored / "unit.state" / "pairing" / "phones.json", free_port()
    before = json.loads(phones.read_text())
    text = settings.read_text().replace("8471", str(port)).replace("5571", str(free_port()))
    settings.write_text(text)
    assignment.write_text(assignment.read_text().replace("/var/lib/field-unit", str(stored)))
    spawn(sys.executable, "-m", "field_unit", "serve", "--config", settings)
    when_listening(port)

    api, form = Api(port), {"Content-Type": "application/x-www-form-urlencoded"}
    paired = api.request("POST", "/pair", urlencode({"pin": before["pin"]}), **form)
    api.headers["Cookie"] = paired.headers["Set-Cookie"].partition(";")[0]
    status = api.get("status")
    assert set(interface["status_keys"]) <= status.keys()
    assert (status["role"], status["open_job"]["name"]) == ("rover", "rtk")
    pole = json.loads((stored / "unit.state" / "desk.json").read_text())["pole"]
    assert list(lost(pole, status["pole"])) == []
    assert status["stakeout"]["name"] == "N1"
    assert json.loads(phones.read_text())["phones"][:1] == before["phones"]
    assert api.get("settings")["ntrip"]["cors"]["mount"] == "VRSRTCM34"


def test_its_password_is_found(stored):

    (password,) = tomllib.loads((stored / "secrets.toml").read_text()).values()
    assert find_password(stored / "secrets.toml", "cors") == password


def format_of(job):
    with closing(sqlite3.connect(f"{job}/job.sqlite")) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


def test_looking_leaves_its_job_as_it_was_and_a_change_raises_the_format(stored, cli):
    before = Path("rtk/job.sqlite").read_bytes()
    for command in (
        "audit rtk",
        "rejudge rtk",
        "points export rtk out.html",
        "history rtk",
    ):
        assert cli(command).code == 0
    assert Path("rtk/job.sqlite").read_bytes() == before
    assert cli("points delete rtk 104").code == 0
    assert (format_of("rtk"), format_of("static")) == (5, 1)


def test_its_history_reads_in_turkish(stored, cli, monkeypatch):
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")
    lines = [line for job in ("rtk", "static") for line in cli(f"history {job}").out.splitlines()]
    assert "103 düzenlendi: anten yüksekliği 1.800 → 2.050 m, kod 'duvar1' → 'köşe'" in lines[17]
    english = r"\b(created|measured|checked|taped|imported|deleted|undid|moved|calibrated|adjusted)"
    assert [line for line in lines if re.search(english, line)] == []


def test_its_built_in_book_is_still_built_in_after_a_revision(stored, monkeypatch):
    revised = RuleBook.parse(RuleBook.load().text.replace("= 5000", "= 4000"), "revised")
    monkeypatch.setattr("field_unit.rules.book._built_in", lambda: revised)
    with Job.open(Path("rtk")) as job:
        cited = {
            job.book(o.setup).citation for p in job.all_points().values() for o in p.occupations
        }
    assert {(each.edition, each.built_in) for each in cited} == {("2018", True), ("2018b", False)}


@pytest.mark.slow
def test_its_session_enters_the_history_when_it_is_edited(stored, cli):
    assert cli("static edit static 3 --observer ekip-ş").code == 0
    assert [entry["summary"] for entry in cli("history static --json").json[2:]] == [
        "took session 3 into the history, as it stood",
        "edited session 3: observer: – → ekip-ş",
    ]
    assert (format_of("static"), audit_job("static")) == (5, [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("max_sway_vertical = 0.07", "max_sway_vertical = 0.06", "compliant"),
        ("dual = 10, single = 10", "dual = 15, single = 15", "non-compliant"),
        ("max_adjusted_sigma = 0.08", "max_adjusted_sigma = 0.07", "incomplete"),
    ],
)
def test_its_adjusted_point_is_never_passed_under_limits_that_it_was_not_held_to(
    stored, cli, old, new, verdict
):
    text = RuleBook.load().text
    assert old in text
    Path("other.toml").write_text(text.replace(old, new))
    found = cli("rejudge static --rule-book other.toml --json").json
    assert len(found["sessions"]) == 6
    assert [each["after"]["verdict"] for each in found["points"]] == [verdict]


@pytest.mark.slow
def test_a_later_check_revises_its_sessions_and_its_point_but_an_edit_fails(
    stored, cli, monkeypatch
):
    def with_one_more(*given, real=session.movement_check):
        return [*real(*given), Check("header_height", None, Comparison.AT_MOST, 0.005, 0.1)]

    monkeypatch.setattr(session, "movement_check", with_one_more)
    record = Path("static/sessions/0001/session.json")
    record.write_text(record.read_text().replace('"simulated": true', '"simulated": false'))
    found = cli("audit static --json").json
    assert {problem[:10] for problem in found["problems"]} == {"Session 1:"}
    assert [each["session"] for each in found["revised_sessions"]] == [2, 3, 4, 5, 6]
    assert [(p["name"], p["verdict_after"]) for p in found["revised"]] == [("P1", "non-compliant")]


@pytest.mark.slow
def test_its_waiting_result_is_accepted_under_the_book_that_the_job_has_by_then(stored, cli):
    run = json.loads(Path("static/processing/result.json").read_text())["run"]
    assert cli("undo static").code == 0
    shutil.copytree("static", "unchanged")
    strict = RuleBook.load().text.replace("dual = 10, single = 10", "dual = 15, single = 15")
    Path("strict.toml").write_text(strict)
    assert cli("rejudge static --rule-book strict.toml --apply").code == 0
    for folder, accepted in (("unchanged", ["P1"]), ("static", [])):
        with Job.open(Path(folder)) as job:
            assert [point.name for point in accept_run(job, run, None)] == accepted


@pytest.mark.slow
def test_its_adjusted_point_gets_todays_checks_from_its_stored_network(stored, cli):
    assert cli("rejudge static --apply").code == 0
    point = cli("points show static P1 --json").json
    assert (point["verdict"], point["adjusted"]["point_class"]) == ("compliant", "traverse")
    assert {"control_class", "repeat_vertical"} <= {check["id"] for check in point["checks"]}
    assert (
        cli("audit static --json").json["revised"]
        == cli("rejudge static --json").json["points"]
        == []
    )
    tight = RuleBook.load().text.replace("metres = 0.050, ppm = 0.7", "metres = 0.0001, ppm = 0")
    Path("tight.toml").write_text(tight)
    (change,) = cli("rejudge static --rule-book tight.toml --json").json["points"]
    assert change["after"]["verdict"] == "non-compliant"
