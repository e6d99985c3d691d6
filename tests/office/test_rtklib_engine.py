"""RTKLIB as the second engine, and as a check on our own."""

from dataclasses import replace
from math import dist, hypot

import numpy as np
import pytest

from field_unit.baseline.treatment import Troposphere
from field_unit.office.baseline import solving
from field_unit.office.baseline.method import BaselineOptions, Engine
from field_unit.office.baseline.rtklib.engine import solve_by_rtklib, trusted_fix
from field_unit.office.baseline.rtklib.program import FIXED, FLOAT, EpochSolution
from tests.lines import dutch_pair, east_north_up, f9p_pair

OURS, RTKLIB = BaselineOptions(), BaselineOptions(engine=Engine.RTKLIB)


@pytest.fixture(autouse=True)
def _rtklib(program):
    program("rnx2rtkp")


def test_on_the_f9p_pair_it_gives_a_plain_runs_answer_and_ours_once_it_finds_the_delay(data):
    """RTKLIB's model takes any height below the ellipsoid as zero, and the rover's is −18 m."""
    pair = f9p_pair(data)
    plain, estimating = (
        pair.solve(RTKLIB),
        pair.solve(replace(RTKLIB, troposphere=Troposphere.ESTIMATED)),
    )
    assert (plain.is_fixed, plain.method.engine) == (True, "rtklib")
    assert dist(plain.rover, (2077971.2949, -5684020.9209, 2006789.7151)) < 0.002
    assert east_north_up(pair.solve(OURS), estimating) == pytest.approx([0, 0, 0], abs=0.006)


def test_with_precise_orbits_and_calibrations_both_engines_agree_at_101_km(data):
    pair = dutch_pair(data, "ZEGV ROVN", minutes=120, precise=True)
    found = pair.solve(replace(OURS, wants_second_opinion=True))
    opinion = found.second_opinion
    assert (found.is_fixed, opinion.is_fixed, opinion.disagrees) == (True, True, False)
    assert (opinion.difference.horizontal < 0.01, abs(opinion.difference.up) < 0.025) == (
        True,
        True,
    )
    assert "lack GLONASS, whose satellites are left out" in str(pair.solve(RTKLIB).warnings)


def test_both_engines_apply_two_unlike_antennas_calibrations_alike(data):
    pair = dutch_pair(data, "WSRA ROVN", minutes=240)
    east, north, up = east_north_up(pair.solve(OURS), pair.solve(RTKLIB))
    assert (hypot(east, north) < 0.008, abs(up) < 0.03) == (True, True)


@pytest.mark.parametrize(("is_fixed", "warns"), [(True, True), (False, False)])
def test_only_two_fixes_that_are_apart_give_a_warning(data, monkeypatch, is_fixed, warns):
    def astray(task):
        answer = solve_by_rtklib(task)
        return replace(answer, vector=answer.vector + np.array([0, 0.1, 0]), is_fixed=is_fixed)

    monkeypatch.setitem(solving._ENGINES, Engine.RTKLIB, astray)
    found = f9p_pair(data, minutes=10).solve(replace(OURS, wants_second_opinion=True))
    assert (found.is_fixed, "Both engines fix" in str(found.warnings)) == (True, warns)


@pytest.mark.parametrize(
    ("qualities", "wander", "is_trusted"),
    [
        ("ffffFFFFFFFf", 0, True),
        ("fffffffffffF", 0, False),
        ("FFFFFFFFFfff", 0, False),
        ("F" * 12, 0.01, False),
    ],
)
def test_only_a_steady_fix_is_trusted(qualities, wander, is_trusted):
    fixes = [
        EpochSolution(
            at, np.array([wander * at, 0, 0]), FIXED if quality == "F" else FLOAT, 9, np.eye(3), 5
        )
        for at, quality in enumerate(qualities)
    ]
    assert bool(trusted_fix(fixes, 1000)) is is_trusted
