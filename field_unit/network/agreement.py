"""Whether the control agrees with the free network, and if not, which point is out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import degrees
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array
from field_unit.geodesy.axes import local_axes
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.local import Offset
from field_unit.network.model import Control, Vector, as_vector
from field_unit.network.solution import Solution
from field_unit.network.statistics import ChiSquare, chi_square

# Published control comes with no precision, so one is assumed, east, north and up. Neighbours share
# their errors, so it grows with the distance to the nearest. Heights are the worse by far: they
# carry the antenna models of their day, and ground that has sunk since.
_CONTROL_SIGMA, _MOST_CONTROL_SIGMA = np.array([0.01, 0.01, 0.015]), np.array([0.02, 0.02, 0.04])
_CONTROL_SIGMA_PER_METRE = np.array([0.05e-6, 0.05e-6, 0.3e-6])
_LEAST_TO_NAME_ONE, _LEAST_FOR_SCALE, _LEAST_FOR_HELMERT = 3, 3, 4
_LEAST_BREADTH = 0.05  # of the points across their longest direction, over that along it


@dataclass(frozen=True, slots=True)
class Fit:
    """A transformation of the control onto the free network, with its test."""

    test: ChiSquare
    residuals: dict[str, Vector]  # control less survey
    suspect: str | None  # the one point without which the rest agree
    suspect_offset: Offset | None  # its coordinates less what the rest make them
    scale_ppm: float | None = None
    rotations: Vector | None = None  # arcseconds about X, Y and Z

    @property
    def suspect_error(self) -> float | None:
        return float(np.linalg.norm(self.suspect_offset)) if self.suspect_offset else None


class Scale(NamedTuple):
    """Of the similarity transformation that takes the free network onto these points."""

    ppm: float
    points: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Agreement:
    """Both fits of the control. The shift decides, as the adjustment neither turns nor scales."""

    shift: Fit
    helmert: Fit | None
    local_residuals: dict[str, Offset]  # after the shift
    assumed_sigmas: dict[str, Offset]

    @property
    def passed(self) -> bool:
        return self.shift.test.passed

    @property
    def largest_difference(self) -> float:
        residuals = np.array(list(self.shift.residuals.values()))
        return float(np.linalg.norm(residuals[:, None] - residuals, axis=-1).max())


class _Comparison:
    """Control less survey, with its weights and the designs of the two fits."""

    def __init__(self, free: Solution, control: Mapping[str, Ecef]) -> None:
        self.names, given = list(control), np.array(list(control.values()))
        surveyed = np.array([free.positions[name] for name in control])
        self.differences = (given - surveyed).ravel()
        self.axes, self.sigmas = list(map(local_axes, control.values())), _assumed_sigmas(given)
        of_control = (a.T * s**2 @ a for a, s in zip(self.axes, self.sigmas, strict=True))
        of_survey = max(free.sigma0 or 1, 1) ** 2 * free.joint_cofactors(self.names)
        self.weights = np.linalg.inv(of_survey + block_diag(*of_control))
        self.arms, self.shifts = (
            surveyed - surveyed.mean(axis=0),
            np.tile(np.eye(3), (len(given), 1)),
        )

    @property
    def similarity(self) -> Array:
        """Three shifts, the scale in ppm, and three turns in microradians."""
        turns = [np.cross(axis, self.arms).ravel() for axis in np.eye(3)]
        return np.column_stack(
            [self.shifts, *(1e-6 * each for each in (self.arms.ravel(), *turns))]
        )


def control_agreement(free: Solution, control: Mapping[str, Ecef]) -> Agreement | None:
    if len(control) < 2:
        return None
    compared = _Comparison(free, control)
    longest, across = np.linalg.svd(compared.arms, compute_uv=False)[:2]
    has_breadth = len(control) >= _LEAST_FOR_HELMERT and across > _LEAST_BREADTH * longest
    shift = _fit(compared, compared.shifts)
    residuals = (a @ shift.residuals[n] for n, a in zip(control, compared.axes, strict=True))
    return Agreement(
        shift,
        _fit(compared, compared.similarity) if has_breadth else None,
        dict(zip(control, map(_offset, residuals), strict=True)),
        dict(zip(control, map(_offset, compared.sigmas), strict=True)),
    )


def network_scale(
    free: Solution, held: Sequence[Control], places: Mapping[str, Ecef]
) -> Scale | None:
    """Onto the national points. The C1 points join them where they are too few."""
    names = [each.name for each in held if each.kind.is_national]
    if len(names) < _LEAST_FOR_SCALE:
        names += [each.name for each in held if each.kind is ControlKind.C1]
    if len(names) < _LEAST_FOR_SCALE:
        return None
    compared = _Comparison(free, {name: places[name] for name in names})
    whitening = np.linalg.cholesky(compared.weights).T
    # Points in a line leave a turn about it open, but not the scale.
    parameters, *_ = np.linalg.lstsq(
        whitening @ compared.similarity, whitening @ compared.differences
    )
    return Scale(float(parameters[3]), tuple(names))


def _assumed_sigmas(places: Array) -> Array:
    nearest = np.sort(np.linalg.norm(places[:, None] - places, axis=-1))[:, 1:2]
    sigmas = _CONTROL_SIGMA + nearest * _CONTROL_SIGMA_PER_METRE
    return np.asarray(np.minimum(sigmas, _MOST_CONTROL_SIGMA))


def _offset(values: Array) -> Offset:
    return Offset(*as_vector(values))


def _fit(compared: _Comparison, design: Array) -> Fit:
    names, differences, weights = compared.names, compared.differences, compared.weights
    solving = np.linalg.solve(design.T @ weights @ design, design.T @ weights)
    parameters = solving @ differences
    residuals = differences - design @ parameters
    weighted, spread = weights @ residuals, weights - weights @ design @ solving
    squares, freedom = float(residuals @ weighted), len(design) - len(parameters)
    test = chi_square(squares, freedom)
    assert test

    culprits = {}
    for at, name in enumerate(
        names if len(names) >= _LEAST_TO_NAME_ONE and not test.passed else ()
    ):
        axes = slice(3 * at, 3 * at + 3)
        error = np.linalg.pinv(spread[axes, axes], hermitian=True) @ weighted[axes]
        rest = chi_square(squares - float(error @ weighted[axes]), freedom - 3)
        if rest and rest.passed:
            culprits[name] = rest.statistic, _offset(compared.axes[at] @ error)
    suspect = min(culprits, key=culprits.__getitem__, default=None)
    by_name = dict(zip(names, map(as_vector, residuals.reshape(-1, 3)), strict=True))
    found = test, by_name, suspect, culprits[suspect][1] if suspect else None
    if len(parameters) == 3:
        return Fit(*found)
    return Fit(*found, float(parameters[3]), as_vector(degrees(1e-6) * 3600 * parameters[4:]))
