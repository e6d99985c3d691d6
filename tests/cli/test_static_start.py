"""A session's start is held against the receiver's time, never against this computer's."""

from datetime import UTC, datetime
from pathlib import Path

import pytest

from field_unit.job.sessions import Sessions
from tests.campaigns import MARKS, capture

pytestmark = pytest.mark.usefixtures("job")

# Later than any computer's clock, so only the receiver can know that 11:00 has passed.
NOON = "2070-03-14T12:00:00Z"


def simulator(start):
    mark = list(MARKS["P1"])
    Path("sim.toml").write_text(f"speed = 1000\nstart = {start}\n[[steps]]\nmark = {mark}\n")
    return "--receiver", "sim:sim.toml"


def test_a_live_receivers_past_is_refused(cli, job):
    result = cli("static start site P1 --at 2070-03-14T11:00Z --minutes 1 --json", *simulator(NOON))
    assert (result.code, result.json["code"]) == (2, "start_in_the_past")
    assert Sessions(job.folder).all() == []


def test_a_daily_session_may_have_had_its_first_day(unit):
    running = unit("unit", "", start=NOON).start()
    running.when(lambda status: status["epoch"]["time"])
    start = "static start site P1 --at 2070-03-14T11:00Z --minutes 1 --json"
    assert running(start, "--every-day").code == 0


def test_the_running_units_past_is_refused(unit, job):
    running = unit("unit", "", start=NOON).start()
    running.when(lambda status: status["epoch"]["time"])
    result = running("static start site P1 --at 2070-03-14T11:00Z --json")
    assert (result.code, result.json["code"]) == (2, "start_in_the_past")
    assert Sessions(job.folder).all() == []
    assert running("static start site P1 --at 2070-03-15T11:00Z --json").json["state"] == "planned"


def test_a_capture_runs_on_its_own_time(cli):
    raw = capture("raw.ubx", MARKS["P1"], 1.5, datetime(2021, 3, 14, 12, tzinfo=UTC), 40)
    result = cli("static start site P1 --at 2021-03-14T12:00:20Z --json --receiver", raw)
    assert (result.code, result.json["start"]) == (0, "2021-03-14T12:00:20.000Z")
