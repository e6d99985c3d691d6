"""Generalised least squares on a line's normal points, which also finds how large its errors are.

The unknowns are the rover's shift in east, north and up, those that all satellites share, and
each arc's ambiguity in cycles. Each constellation has a clock for each observable and interval,
which is eliminated. The sizes of the errors come from Förstner's variance component estimation.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array
from field_unit.baseline.arcs import Arcs
from field_unit.baseline.differences import Differences
from field_unit.baseline.errors import Errors
from field_unit.baseline.line import Line
from field_unit.baseline.normal_points import PHASES, NormalPoints
from field_unit.baseline.treatment import Troposphere

_LOOSE_METRES, _LOOSE_CYCLES = 100, 200
_TRUST = 4  # the degrees of freedom that the model's own sizes are worth
_OUTLIER, _NEARLY = 5, 0.7
_MOST_REJECTIONS = 6
_MEDIAN_OF_NORMAL = 0.6745


class Scales(NamedTuple):
    """The variance of each kind of error, over the usual one."""

    upper_phase: float = 1
    lower_phase: float = 1
    code: float = 1
    ionosphere: float = 1
    turbulence: float = 1
    vapour: float = 1


class Constraint(NamedTuple):
    """Combinations of the unknowns, a row each, and the values that they are held to."""

    combinations: Array
    values: Array


@dataclass(frozen=True, slots=True)
class Estimate:
    """The unknowns, and what the residuals say."""

    values: Array
    covariance: Array
    scales: Scales  # to use next
    w: Array  # each normal point's residual over its own standard deviation


class _Block(NamedTuple):
    """One constellation's equations."""

    satellites: Array
    unknowns: Array  # of its columns; the last column holds the observations
    design: Array


class Equations:
    """A line's observation equations, with the weights and rejections found so far."""

    def __init__(
        self, line: Line, differences: Differences, arcs: Arcs, troposphere: Troposphere
    ) -> None:
        points = NormalPoints.of(line, differences, arcs)
        errors = Errors(line, differences, arcs, points)
        self._to_be_scaled, self._known = errors.to_be_scaled(), errors.known()
        self._is_used, self._scales = points.is_present, Scales()
        shift = np.stack([-points.mean(each) for each in differences.rover.towards.T.mT], axis=-1)
        vapour = errors.of_the_vapour(troposphere)
        columns = np.concatenate([shift, vapour, errors.shared()], axis=-1)
        shared, count = columns.shape[-1], len(arcs.satellites)
        self._vapour, self.ambiguities = slice(3, 3 + vapour.shape[-1]), shared + np.arange(count)
        sizes = np.repeat([_LOOSE_METRES, 1, _LOOSE_CYCLES], [3, shared - 3, count])
        self._priors = np.append(1 / sizes**2, 0)
        self._blocks = []
        for members in line.constellations:
            own = np.flatnonzero(np.isin(arcs.satellites, members))
            wavelengths = np.tile(line.wavelengths[members], 2)[..., None] * PHASES
            cycles = (points.arcs[members, ..., None] == own) * wavelengths[..., None]
            design = np.concatenate([columns[members], cycles, points.values[members, ..., None]], -1)
            unknowns = np.concatenate([np.arange(shared), shared + own, [shared + count]])
            self._blocks.append(
                _Block(members, unknowns, design.reshape(len(members), -1, len(unknowns)))
            )

    def settle(self, rounds: int, constraint: Constraint | None = None) -> Estimate:
        """Solves so many times with ever better weights, and once more for each rejection."""
        for rejections in range(rounds + _MOST_REJECTIONS):
            estimate = self._solve(constraint)
            outliers = self._outliers(estimate.w)
            if outliers.any() and rejections < _MOST_REJECTIONS:
                self._is_used = self._is_used & ~outliers
                continue
            self._scales = estimate.scales
            if not (rounds := rounds - 1):
                break
        return estimate

    def _solve(self, constraint: Constraint | None) -> Estimate:
        self._priors[self._vapour] = 1 / self._scales.vapour
        weights, normals, weighted, clocks = self._weights(), np.diag(self._priors), [], []
        for satellites, unknowns, design in self._blocks:
            own = weights[satellites]
            # A clock that no satellite observes is kept at zero.
            clocks.append(np.linalg.inv(own.sum(axis=0) + 1e-8 * np.eye(own.shape[-1])))
            design = design - clocks[-1] @ (own @ design).sum(axis=0)
            weighted.append(own @ design)
            normals[np.ix_(unknowns, unknowns)] += np.tensordot(design, weighted[-1], [(0, 1)] * 2)
        covariance = np.linalg.inv(normals[:-1, :-1])
        covariance = (covariance + covariance.T) / 2
        values = covariance @ normals[:-1, -1]
        if constraint:
            shared = constraint.combinations @ covariance
            gain = np.linalg.solve(shared @ constraint.combinations.T, shared).T
            values = values + gain @ (constraint.values - constraint.combinations @ values)
            covariance = covariance - gain @ shared

        # The weighted residuals, and their covariance within each satellite.
        residuals, spreads = np.zeros(weights.shape[:2]), weights.copy()
        for (satellites, unknowns, _), rows, clock in zip(
            self._blocks, weighted, clocks, strict=True
        ):
            own, part = weights[satellites], covariance[np.ix_(unknowns[:-1], unknowns[:-1])]
            residuals[satellites] = rows @ np.append(-values[unknowns[:-1]], 1)
            spreads[satellites] -= own @ clock @ own + rows[..., :-1] @ part @ rows[..., :-1].mT
        w = residuals / np.sqrt(np.maximum(np.einsum("sii->si", spreads), 1e-6))
        scales = self._rescaled(residuals, spreads, values, covariance)
        return Estimate(values, covariance, scales, w.reshape(self._is_used.shape))

    def _weights(self) -> Array:
        """Each satellite's, with zeros for the normal points that are not used."""
        is_used = self._is_used.reshape(len(self._is_used), -1)
        both = is_used[:, None] & is_used[..., None]
        covariances = np.tensordot(self._scales[:-1], self._to_be_scaled, 1) + self._known
        return np.asarray(np.linalg.inv(np.where(both, covariances, np.eye(both.shape[-1]))) * both)

    def _rescaled(self, residuals: Array, spreads: Array, values: Array, covariance: Array) -> Scales:
        """Each kind of error's sum of squares, over the degrees of freedom that fall to it."""
        parts, scales = self._to_be_scaled.reshape(len(self._to_be_scaled), -1), np.array(self._scales)
        squares = scales[:-1] ** 2 * (parts @ (residuals[:, None] * residuals[..., None]).ravel())
        freedoms = scales[:-1] * (parts @ spreads.ravel())
        squares = np.append(squares, (values[self._vapour] ** 2).sum())
        freedoms = np.append(freedoms, (1 - covariance.diagonal()[self._vapour] / scales[-1]).sum())
        return Scales(*((squares + _TRUST) / (freedoms + _TRUST)).tolist())

    def _outliers(self, w: Array) -> Array:
        """The worst alone, since one blunder spoils the residuals around it."""
        sizes = np.abs(w)
        usual = max(1, float(np.median(sizes[self._is_used])) / _MEDIAN_OF_NORMAL)
        return np.asarray(sizes > max(_OUTLIER * usual, _NEARLY * sizes.max()))
