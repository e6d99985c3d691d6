"""LAMBDA against an exhaustive search."""

from itertools import product

import numpy as np
import pytest

from field_unit.baseline.integers import decorrelate, search


def correlated(random, size):
    """Like a short session's: three directions that are poorly known, and a little noise."""
    geometry = random.normal(size=(size, 3))
    return geometry @ geometry.T * random.uniform(0.05, 0.6) + np.diag(
        random.uniform(0.005, 0.05, size)
    )


def exhaustive(floats, covariance, reach=5):
    grid = floats.round() + np.array(list(product(range(-reach, reach + 1), repeat=len(floats))))
    misfits = np.einsum("ni,ij,nj->n", grid - floats, np.linalg.inv(covariance), grid - floats)
    best, second = np.argsort(misfits)[:2]
    assert np.abs(grid[[best, second]] - floats).max() < reach - 0.5  # or the grid is too small
    return grid[best], misfits[best], misfits[second]


@pytest.mark.parametrize("seed", range(20))
def test_it_finds_the_two_nearest_sets_of_integers(seed):
    random = np.random.default_rng(seed)
    covariance, floats = correlated(random, size := 2 + seed % 4), random.uniform(-50, 50, size)
    transform, lower, variances = decorrelate(covariance)
    *_, found = search(transform @ floats, lower, variances)
    integers, misfit, next_misfit = exhaustive(floats, covariance)
    assert np.linalg.solve(transform, found.integers) == pytest.approx(integers)
    assert (found.misfit, found.next_misfit) == pytest.approx((misfit, next_misfit))


def test_each_leading_subset_is_solved_on_the_way():
    random = np.random.default_rng(1)
    covariance = correlated(random, 12)
    transform, lower, variances = decorrelate(covariance)
    floats, transformed = random.uniform(-9, 9, 12), transform @ covariance @ transform.T
    for count, found in zip(range(1, 5), search(floats, lower, variances), strict=False):
        integers, *misfits = exhaustive(floats[:count], transformed[:count, :count])
        assert [*found.integers, *found[1:]] == pytest.approx([*integers, *misfits])


def test_decorrelating_keeps_the_lattice_and_evens_out_the_variances():
    covariance = correlated(np.random.default_rng(2), 30)
    transform, lower, variances = decorrelate(covariance)
    assert np.array_equal(transform, transform.round())
    assert abs(np.linalg.det(transform)) == pytest.approx(1)
    assert lower * variances @ lower.T == pytest.approx(transform @ covariance @ transform.T)
    assert np.abs(np.tril(lower, -1)).max() <= 0.5
    assert variances.max() < np.linalg.cholesky(covariance).diagonal().max() ** 2 / 3


def test_the_success_rate_is_how_often_rounding_in_turn_is_right():
    random = np.random.default_rng(3)
    decorrelated = decorrelate(correlated(random, 6))
    errors = random.normal(size=(20_000, 6)) * np.sqrt(decorrelated.variances)
    rate = (np.abs(errors) < 0.5).all(axis=1).mean()
    assert 0.05 < rate < 0.95
    assert decorrelated.success_rates()[-1] == pytest.approx(rate, abs=0.01)


def test_a_search_that_drops_candidates_never_overstates_the_ratio(monkeypatch):
    random = np.random.default_rng(4)
    _, lower, variances = decorrelate(correlated(random, 14))
    trials = random.uniform(-9, 9, (30, 14))
    whole = [list(search(floats, lower, variances))[-1] for floats in trials]
    monkeypatch.setattr("field_unit.baseline.integers._CANDIDATES", 3)
    narrow = [list(search(floats, lower, variances))[-1] for floats in trials]
    assert all(few.ratio <= many.ratio + 1e-9 for few, many in zip(narrow, whole, strict=True))
    assert any(few.ratio < many.ratio for few, many in zip(narrow, whole, strict=True))
