"""Solved baselines are kept between runs, with their warnings as messages."""

import json
from pathlib import Path

import pytest

from drivers.ellipsoid import Geodetic
from field_unit.job.job import Job
from field_unit.language.speaker import Speaker
from field_unit.office.baseline.solving import Pair
from field_unit.office.processing import ProcessingRequest, process
from tests.campaigns import MARKS, MORNING, capture, control_csv

KNYA = Geodetic(37.955, 32.515, 1040)


@pytest.fixture
def solve(cli, campaign):
    """The one baseline from a reference file that names no antenna to P1."""
    Path("control.csv").write_text(control_csv({"KNYA": KNYA, "N1": MARKS["N1"]}))
    raw = capture("k.ubx", KNYA, 0.1, MORNING, 650)
    cli("rinex --output ref --marker KNYA --antenna-height 0.1", raw)
    files = Path("control.csv"), *Path("ref").iterdir()
    request = ProcessingRequest(files, without=frozenset("1245678"))

    def baseline():
        with Job.open(Path("site")) as job:
            (pair,) = process(job, request, lambda *_: None).uses
        return pair.baseline

    return baseline


def test_a_cached_baseline_is_not_solved_again_and_its_warning_can_be_translated(
    solve, monkeypatch
):
    first = solve()
    monkeypatch.delattr(Pair, "solve")
    again = solve()
    assert again == first
    assert any("anten modeli yok" in Speaker("tr").say(each) for each in again.warnings)


def test_an_entry_that_cannot_be_read_is_solved_again(solve):
    first = solve()
    (entry,) = Path("site/processing/.baselines").iterdir()
    sound = entry.read_bytes()
    as_released = json.loads(sound) | {"warnings": list(map(str, first.warnings))}
    for content in (json.dumps(as_released).encode(), sound[:100], b"\xff\x00"):
        entry.write_bytes(content)
        assert (solve(), entry.read_bytes()) == (first, sound)
