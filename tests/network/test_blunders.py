"""The house limits on repeated baselines and loops, and the test of the control."""

from dataclasses import replace

import numpy as np
import pytest

from field_unit.network.diagnosis import faults
from field_unit.office.blunders import blunders
from field_unit.rules.closures import CLOSURE_CHECKS, closure_checks
from tests.networks import at_km, held, line, missed, review
from tests.surveying import BOOK

PLACES = at_km(A=(0, 48), B=(-110, -80), C=(60, -160), X=(0, 0), Y=(3, 0), Z=(0, 3))
KINDS = dict.fromkeys("ABC", "tusaga")
INFLATED = 0.05, 0.05, 0.1  # so that no statistical test sees anything


def two_sessions(error=(0, 0, 0)):
    return [
        line(PLACES, start, "X", session, INFLATED, np.multiply(error, session - 1))
        for start in "ABC"
        for session in (1, 2)
    ]


def judge(lines, offsets=None, **rules):
    return review(lines, held(PLACES, offsets, **KINDS), **{"X": None} | rules)


def told(found):
    return [list(map(str, blunders(each))) for each in found.missed_closures()]


@pytest.mark.parametrize(
    ("error", "check", "advice"),
    [
        ((0, 0, 0.1), "repeat_vertical", "antenna heights"),
        ((0.06, 0, 0), "repeat_horizontal", "centring"),
    ],
)
def test_a_wrong_set_up_is_found_whatever_the_covariances_and_is_told_once(error, check, advice):
    found = judge(two_sessions(error))
    assert (found.adjusted.is_sound, missed(found, "X")) == (True, {check: "fail"})
    (problem,), _ = told(found)
    assert problem.endswith(f"check the {advice} of X in session 1, X in session 2.")


def test_a_loop_finds_it_where_no_line_is_repeated_and_fails_only_the_points_tied_to_it():
    lines = [
        line(PLACES, "A", "X", 1, INFLATED),
        line(PLACES, "Y", "X", 2, INFLATED, (0, 0, 0.15)),
        line(PLACES, "A", "Y", 3, INFLATED, set_ups=("A.1", "Y.1")),
        line(PLACES, "A", "Z", 4, INFLATED),
    ]
    found = review(lines, held(PLACES, A="tusaga"), X=None, Y=None, Z=None)
    assert ["loop_vertical" in missed(found, name) for name in "XYZ"] == [True, True, False]
    assert told(found)[0][0].endswith("X in session 1, X in session 2.")


def test_a_bad_line_within_one_session_is_named_as_a_line():
    same = {"A": "A.1", "X": "1", "Y": "2"}
    lines = [
        line(PLACES, a, b, 1, INFLATED, (0.2 * (a == "X"), 0, 0), set_ups=(same[a], same[b]))
        for a, b in ("AX", "AY", "XY")
    ]
    (problem,), _ = told(review(lines, held(PLACES, A="tusaga"), X=None, Y=None))
    assert problem.endswith("check or leave out A-X/1, X-Y/1, A-Y/1.")


@pytest.mark.parametrize(("is_sound", "failed"), [(False, []), (True, ["repeat_horizontal"])])
def test_a_line_that_is_not_used_counts_only_if_it_is_sound(is_sound, failed):
    spare = line(PLACES, "A", "X", 3, error=(0.3, 0, 0), is_used=False, is_sound=is_sound)
    assert list(missed(judge([spare, *two_sessions()]), "X")) == failed


def test_a_weak_line_does_not_hide_a_blunder_between_the_others():
    spare = line(PLACES, "A", "X", 3, is_used=False, is_sound=False)
    assert "repeat_vertical" in missed(judge([spare, *two_sessions((0, 0, 0.1))]), "X")


def test_a_bad_line_between_two_stations_is_warned_of_and_fails_no_point():
    good = line(PLACES, "A", "B", 5, INFLATED, is_used=False, is_sound=True)
    bad = replace(good, id="bad", vector=tuple(np.add(good.vector, 0.5)))
    found = judge([*two_sessions(), good, bad])
    at_points, in_control = told(found)
    assert (missed(found, "X"), at_points, len(in_control)) == ({}, [], 1)


def test_a_long_loop_is_allowed_more_for_each_side():
    def limits(lines):
        return [each.limit for each in closure_checks(BOOK.content.house, lines, 12_000, 0, 0)]

    assert [limits(2), limits(3), limits(12)] == [[0.036, 0.0584], [0.041, 0.066], [0.076, 0.126]]


def test_honest_long_lines_on_real_control_pass():
    """Two hours at 48 to 170 km, on control whose heights are 3 to 7 cm out."""
    random, sigmas = np.random.default_rng(12), (0.005, 0.005, 0.015)
    offsets = {"A": (0.01, -0.015, 0.07), "B": (0, 0.01, -0.03), "C": (-0.02, 0, 0.03)}
    for _ in range(20):
        lines = [
            line(PLACES, start, end, session, sigmas, random.normal(0, sigmas))
            for start, end in ("AX", "BX", "CX", "AB", "AC")
            for session in (1, 2)
        ]
        found = judge(lines, offsets)
        assert found.adjusted.agreement.passed
        assert missed(found, "X").keys().isdisjoint(CLOSURE_CHECKS)


def test_what_passes_in_height_fails_in_plan():
    lines = [line(PLACES, start, "X") for start in "ABC"]
    assert judge(lines, {"B": (0, 0, 0.12)}).adjusted.agreement.passed
    (problem,) = faults(judge(lines, {"B": (0.12, 0, 0)}).adjusted)
    assert "point B disagrees" in str(problem)
    assert "(0.120 m in plan, 0.000 m in height)" in str(problem)


def test_near_control_is_held_to_more_in_height():
    lines = [line(PLACES, start, "X") for start in "YZ"]
    control = held(PLACES, {"Y": (0, 0, 0.1)}, Y="c3", Z="c3")
    assert not review(lines, control, X=None).adjusted.agreement.passed
