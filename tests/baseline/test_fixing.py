"""Which ambiguities are held, on made-up float solutions."""

import numpy as np
import pytest

from field_unit.baseline.fixing import fix
from field_unit.baseline.least_squares import Estimate, Scales
from field_unit.baseline.treatment import Doubt

TRUE = np.array([3, -7, 12, 0, 5, -2, 9, 1, -4, 6])


def fixed(errors, sigmas):
    """Single differences, which share an unknown fraction, and say nothing of the position."""
    count = len(errors)
    covariance = np.eye(3 + count) * 1e-5
    covariance[3:, 3:] = np.diag(np.broadcast_to(sigmas, count) ** 2.0) + 1000
    values = np.concatenate([np.zeros(3), TRUE[:count] + 0.37 + np.array(errors)])
    return fix(
        Estimate(values, covariance, Scales(), np.zeros(0)),
        np.arange(3, 3 + count),
        np.arange(count),
    )[:3]


def test_the_double_differences_are_held_at_their_true_values():
    constraint, ratio, doubt = fixed([0.03, -0.02] * 5, 0.04)
    assert (len(constraint.values), doubt, ratio > 3) == (9, None, True)
    assert constraint.combinations.sum(axis=1) == pytest.approx(0)
    assert constraint.combinations[:, 3:] @ TRUE == pytest.approx(constraint.values)


def test_one_that_is_poorly_known_is_left_out_and_does_not_block_the_rest():
    constraint, _, _ = fixed([0.02] * 9 + [0.45], [0.04] * 9 + [0.5])
    assert (len(constraint.values), constraint.combinations[:, -1].any()) == (8, False)


@pytest.mark.parametrize(
    ("errors", "sigma", "doubt"),
    [
        ([0] * 4, 0.02, Doubt.TOO_FEW),
        ([0] * 10, 0.3, Doubt.TOO_WEAK),
        ([0] * 5, 0.13, Doubt.TOO_WEAK),  # so few must be all but certain
        ([0, 0.3, -0.3] * 3, 0.08, Doubt.AMBIGUOUS),
    ],
)
def test_a_doubt_leaves_it_float(errors, sigma, doubt):
    assert fixed(errors, sigma)[::2] == (None, doubt)


def test_five_satellites_on_one_band_fix_when_they_are_certain():
    assert len(fixed([0.01, 0, -0.01, 0, 0], 0.03)[0].values) == 4
