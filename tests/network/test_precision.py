"""The precision that a verdict rests on, where the control is less good than the survey."""

import pytest

from tests.networks import at_km, held, line, review

PLACES = at_km(A=(0, 48), B=(-60, -40), C=(60, -50), X=(0, 0))
TIES = [line(PLACES, start, "X", sigmas=(0.002, 0.002, 0.012)) for start in "ABC"]
AS_CLAIMED = 0.0012, 0.0012, 0.0069


def sigmas(lines, **offsets):
    control = held(PLACES, offsets, **dict.fromkeys("ABC", "tusaga"))
    return review(lines, control, X=None).accuracy("X").sigmas


def test_a_perfect_fit_is_no_better_than_its_lines_claim():
    assert sigmas(TIES) == AS_CLAIMED


def test_control_that_is_out_in_plan_leaves_the_height_as_good():
    east, north, up = sigmas(TIES, A=(0.03, 0, 0))
    assert (east, north, up) == pytest.approx((0.0071, 0.0071, AS_CLAIMED[2]), abs=1e-4)


def test_control_that_is_out_in_height_shows_in_the_height_in_full():
    """The mean of 0, 0 and 9 cm has a standard error of 3 cm."""
    assert sigmas(TIES, A=(0, 0, 0.09)) == pytest.approx((*AS_CLAIMED[:2], 0.03), abs=2e-4)


def test_a_line_between_control_points_changes_nothing():
    all_day = line(PLACES, "A", "B", sigmas=(0.0005, 0.0005, 0.003))
    offset = {"A": (0.02, 0, 0.04)}
    assert sigmas([*TIES, all_day], **offset) == sigmas(TIES, **offset)
