"""The warnings that come as a point is stored."""

import pytest

from field_unit.job import job as job_module
from field_unit.job import slips
from field_unit.job.advice import advice
from field_unit.job.storing import IfExists
from field_unit.survey.stakeout import Target
from tests.surveying import measure_at, request


def told(job, name, *place, **options):
    outcome = measure_at(job, name, *place, **options)
    assert outcome.stored
    return " ".join(map(str, advice(job, request(name), outcome).warnings))


@pytest.mark.parametrize(
    ("pole", "is_odd"), [(0.2, True), (10, True), (1, True), (1.8, False), (1.5, False), (3, False)]
)
def test_a_pole_unlike_those_before_it(job, pole, is_odd):
    assert [told(job, str(number), number) for number in range(2)] == ["", ""]
    assert ("where the points before it have 2.000 m" in told(job, "7", 7, pole=pole)) == is_odd
    assert told(job, "8", 8) == ""


def test_a_pole_that_is_kept_to_is_told_three_times(job):
    for number in range(6):
        measure_at(job, f"A{number}", north=number + 1)
    assert [bool(told(job, str(n), n, pole=0.2)) for n in range(5)] == [True] * 3 + [False] * 2


def test_one_spot_under_two_names(job, cli):
    measure_at(job, "1")
    assert "2 is only 0.028 m from 1" in told(job, "2", -0.02, -0.02)
    cli("points delete site 2")
    assert told(job, "kerb top", 0, 0, 0.15) == told(job, "near", 0.08) == ""
    assert told(job, "1", if_exists=IfExists.AVERAGE) == ""
    assert told(job, "1", if_exists=IfExists.SUPERSEDE) == ""


def test_a_stake_is_meant_to_stand_on_its_design(job, cli):
    target = Target("1", measure_at(job, "1").point.coordinates)
    assert told(job, "1-S1", target=target) == ""
    assert "from 1-S1" in told(job, "1-S2", target=target)
    at = measure_at(job, "gone", 5).point.coordinates
    cli("undo site")
    cli(f"points add site K --grid={at.easting},{at.northing},1050 --z ellipsoidal")
    assert told(job, "2", 5) == ""


def test_article_47_is_cited_once_for_each_code(job):
    codes = ("bordur", "agac", "AĞAÇ", "bina", "agac", "bina2")
    found = ["Article 47" in told(job, str(at), at, code=code) for at, code in enumerate(codes)]
    assert found == [False, True, False, True, False, False]


def test_only_a_few_points_are_parsed(job, monkeypatch):
    for number in range(25):
        last = measure_at(job, str(number), number, code="agac").point
    parsed = []
    monkeypatch.setattr(slips, "point_of", lambda s: parsed.append(s) or job_module.point_of(s))
    assert (slips.slips(job, last), len(parsed)) == ([], 9)
