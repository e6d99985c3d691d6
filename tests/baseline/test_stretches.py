import numpy as np
import pytest

from drivers.ellipsoid import Ecef, Geodetic
from field_unit.baseline.least_squares import Scales
from field_unit.baseline.solver import Solution
from field_unit.baseline.stretches import combined, stretches
from field_unit.baseline.treatment import Doubt
from field_unit.geodesy.axes import local_axes

MARK = Geodetic(38, 32, 1000).to_ecef()


def solution(east, sigma, doubt=None):
    place = Ecef(*(MARK + east * local_axes(MARK)[0]))
    return Solution(place, np.eye(3) * sigma**2, doubt, 5, Scales(), [])


@pytest.mark.parametrize(
    ("seconds", "count", "step"),
    [
        (range(0, 1200, 5), 1, 5),
        (range(0, 3600, 5), 1, 15),
        (range(0, 7800, 30), 1, 30),
        (range(0, 86_400, 5), 8, 30),
        (range(5, 7200, 10), 1, 30),
        ([*range(0, 600, 30), *range(9000, 9600, 30)], 2, 30),
    ],
)
def test_a_line_is_cut_into_stretches_of_a_bounded_size(seconds, count, step):
    found = stretches(np.array(seconds))
    assert (len(found), np.median(np.diff(found[0]))) == (count, step)
    assert (found[0][0] < 30, seconds[-1] - found[-1][-1] < 30) == (True, True)


def test_the_mean_is_weighted_and_is_fixed_if_a_stretch_is():
    mean = combined([solution(0, 0.002), solution(0.05, 0.02, Doubt.AMBIGUOUS)])
    assert local_axes(MARK)[0] @ np.subtract(mean.place, MARK) == pytest.approx(0.05 / 101)
    assert mean.doubt is None
    assert combined([solution(0, 0.02, Doubt.TOO_WEAK)] * 2).doubt is Doubt.TOO_WEAK


def test_stretches_that_disagree_widen_the_covariance_and_then_undo_the_fix():
    close, loose, apart = (
        combined([solution(0, 0.002), solution(east, 0.002)]) for east in (0.001, 0.012, 0.1)
    )
    assert close.covariance[0, 0] == pytest.approx(0.6 * 0.002**2)
    assert (loose.covariance[0, 0] > 4 * close.covariance[0, 0], loose.doubt) == (True, None)
    assert apart.doubt is Doubt.INCONSISTENT
