"""The second promise: what users stored with a release opens whole."""

import json
import sys
import tomllib
from urllib.parse import urlencode

import pytest

from field_unit.api import audit_job, read_job
from field_unit.controller.unit.passwords import find_password
from tests.background import eventually, free_port, is_listening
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


@pytest.mark.parametrize("job", ["rtk", "static"])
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
    eventually(lambda: is_listening(port))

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
