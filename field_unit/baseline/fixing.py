"""Which whole-number ambiguities are safe to hold. A float is better than a wrong fix."""

from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array
from field_unit.baseline.integers import decorrelate, search
from field_unit.baseline.least_squares import Constraint, Estimate
from field_unit.baseline.treatment import Doubt

LEAST_RATIO = 3
_BAD_FIT, _PLENTY, _RATIO_OF_A_RETRY = 2, 8, 6
_LEAST_LEAD = 10  # a ratio of two small misfits means nothing, so their difference counts too
_FEWEST, _ENOUGH = 4, 6
_SUCCESS_RATE, _SUCCESS_RATE_OF_FEW = 0.9, 0.999
_NEARLY_AS_PRECISE = 1.5
_UNKNOWABLE = 100  # square cycles
_ROUNDING = 1e-5  # square cycles, which keep a zero baseline's covariance positive


class Fix(NamedTuple):
    """The ambiguities to hold, or why there are none."""

    constraint: Constraint | None
    ratio: float | None  # the best, even if that was too low
    doubt: Doubt | None = None
    misfit: float = 0  # of the nearest integers that were refused, for each of them; 1 is usual


def fix(estimate: Estimate, ambiguities: Array, satellites: Array) -> Fix:
    """Of these unknowns of the estimate. `satellites` says whose each of them is.

    If even the nearest integers fit badly, one satellite may be half a cycle or an orbit out. Each
    is then left float in turn, and since that is many tries, a far higher ratio is asked.
    """
    whole = _fix_of(estimate, ambiguities, LEAST_RATIO)
    numbers = np.unique(satellites)
    if whole.constraint or whole.misfit < _BAD_FIT or len(numbers) < _PLENTY:
        return whole
    tries = (_fix_of(estimate, ambiguities[satellites != n], _RATIO_OF_A_RETRY) for n in numbers)
    return max((e for e in tries if e.constraint), key=lambda e: e.ratio or 0, default=whole)


def _fix_of(estimate: Estimate, ambiguities: Array, least_ratio: float) -> Fix:
    """As many as pass the tests, if they give nearly the precision that all of them would.

    They are single differences, each with its receivers' unknown fraction of a cycle. Decorrelating
    them finds the double differences, in which that cancels, and leaves the rest to the last.
    """
    if len(ambiguities) <= _FEWEST:
        return Fix(None, None, Doubt.TOO_FEW)
    covariance = estimate.covariance
    rounding = _ROUNDING * np.eye(len(ambiguities))
    decorrelated = decorrelate(covariance[np.ix_(ambiguities, ambiguities)] + rounding)
    transform, lower, variances = decorrelated
    if (variances < _UNKNOWABLE).sum() < _FEWEST:
        return Fix(None, None, Doubt.TOO_FEW)

    # The variance of the position in plan, with the first one held, the first two, and so on.
    gains = np.linalg.solve(lower, transform @ covariance[ambiguities, :2])
    in_plan = np.trace(covariance[:2, :2]) - np.cumsum((gains**2).sum(axis=1) / variances)
    counts = np.arange(1, len(variances) + 1)
    least_rates = np.where(counts < _ENOUGH, _SUCCESS_RATE_OF_FEW, _SUCCESS_RATE)
    is_worth_trying = (decorrelated.success_rates() >= least_rates) & (counts >= _FEWEST)
    is_worth_trying &= in_plan <= _NEARLY_AS_PRECISE**2 * in_plan[-1]
    if not is_worth_trying.any():
        return Fix(None, None, Doubt.TOO_WEAK)

    floats, most = transform @ estimate.values[ambiguities], counts[is_worth_trying][-1]
    found = search(floats[:most], lower[:most, :most], variances[:most])
    tried = [each for each, is_tried in zip(found, is_worth_trying, strict=False) if is_tried]
    for each in reversed(tried):
        if each.ratio >= least_ratio and each.next_misfit - each.misfit >= _LEAST_LEAD:
            combinations = np.zeros((len(each.integers), len(covariance)))
            combinations[:, ambiguities] = transform[: len(each.integers)]
            return Fix(Constraint(combinations, each.integers), each.ratio)
    misfit = tried[-1].misfit / len(tried[-1].integers)
    return Fix(None, max(each.ratio for each in tried), Doubt.AMBIGUOUS, misfit)
