"""Generalised least squares on a line's normal points, which also finds how large its errors are.

The unknowns are the rover's shift in east, north and up, those that all satellites share, and each
arc's ambiguity in cycles. Each constellation also has a clock for each observable and interval,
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

_LOOSE_METRES, _LOOSE_CYCLES = 100, 100
_LEAST_SCALE = 0.05  # a file against itself has no errors at all
_TRUST = 4  # the degrees of freedom that the usual sizes of the errors are worth
# Over a short line, what looks like a restless atmosphere is far more likely to be multipath.
_TRUST_ON_NO_LINE, _SHORT_LINE = 40, 1500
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
    vapour: float = 1  # the only one that is among the unknowns


class Constraint(NamedTuple):
    """Combinations of the unknowns, a row each, and the values that they are held to."""

    combinations: Array
    values: Array

    def applied(self, values: Array, covariance: Array) -> tuple[Array, Array]:
        shared = self.combinations @ covariance
        gain = np.linalg.solve(shared @ self.combinations.T, shared).T
        misses = self.values - self.combinations @ values
        return values + gain @ misses, covariance - gain @ shared


@dataclass(frozen=True, slots=True)
class Estimate:
    """The unknowns, and what the residuals say."""

    values: Array
    covariance: Array
    scales: Scales  # to use next
    w: Array  # each normal point's residual over its own standard deviation


class _Block(NamedTuple):
    """One constellation's equations, by satellite, normal point and column."""

    satellites: Array
    unknowns: Array  # of its columns; the last column holds the observations
    design: Array


class _Weighted:
    """A block with its clocks eliminated, and its weights applied."""

    def __init__(self, block: _Block, weights: Array) -> None:
        self.block, self._weights = block, weights
        # A clock that no satellite observes is kept at zero.
        self._clocks = np.linalg.inv(weights.sum(axis=0) + 1e-8 * np.eye(weights.shape[-1]))
        design = block.design - self._clocks @ (weights @ block.design).sum(axis=0)
        self._rows = weights @ design
        self.normals = np.tensordot(design, self._rows, ((0, 1), (0, 1)))

    def residuals(self, values: Array, covariance: Array) -> tuple[Array, Array]:
        """The weighted residuals, and their covariance within each satellite."""
        own, rows, weights = self.block.unknowns[:-1], self._rows[..., :-1], self._weights
        fitted = weights @ self._clocks @ weights + rows @ covariance[np.ix_(own, own)] @ rows.mT
        return self._rows[..., -1] - rows @ values[own], weights - fitted


class Equations:
    """A line's observation equations, with the weights and rejections found so far."""

    def __init__(
        self, line: Line, differences: Differences, arcs: Arcs, troposphere: Troposphere
    ) -> None:
        points = NormalPoints.of(line, differences, arcs)
        errors = Errors(line, differences, arcs, points)
        self._to_be_scaled, self._known = errors.to_be_scaled(), errors.known()
        self._is_used, self._scales = points.is_present, Scales()
        in_the_air = _TRUST + _TRUST_ON_NO_LINE / (1 + (line.length / _SHORT_LINE) ** 2)
        self._trust = np.repeat([_TRUST, in_the_air], 3)
        self.satellites = int(points.is_present[:, :2].any(axis=(1, 2)).sum())  # that have phases

        shift = [points.mean(differences.partials[..., axis]) for axis in range(3)]
        vapour = errors.of_the_vapour(troposphere)
        columns = np.concatenate([np.stack(shift, axis=-1), vapour, errors.shared()], axis=-1)
        shared, count = columns.shape[-1], len(arcs.satellites)
        self._vapour, self.ambiguities = slice(3, 3 + vapour.shape[-1]), shared + np.arange(count)
        sizes = np.repeat([_LOOSE_METRES, 1, _LOOSE_CYCLES], [3, shared - 3, count])
        self._priors = np.append(1 / sizes**2, 0)
        self._points, self._of_the_vapour = points, vapour

        def block(members: Array) -> _Block:
            own = np.flatnonzero(np.isin(arcs.satellites, members))
            wavelengths = np.tile(line.wavelengths[members], 2)[..., None] * PHASES
            cycles = (points.arcs[members, ..., None] == own) * wavelengths[..., None]
            parts = columns[members], cycles, points.values[members, ..., None]
            unknowns = np.concatenate([np.arange(shared), shared + own, [shared + count]])
            design = np.concatenate(parts, axis=-1).reshape(len(members), -1, len(unknowns))
            return _Block(members, unknowns, design)

        self._blocks = list(map(block, line.constellations))

    def settle(self, rounds: int, constraint: Constraint | None = None) -> Estimate:
        """Solves so many times with ever better weights, and once more for each rejection."""
        for attempt in range(rounds + _MOST_REJECTIONS):
            estimate = self._solve(constraint)
            outliers = self._outliers(estimate.w)
            if outliers.any() and attempt < _MOST_REJECTIONS:
                self._is_used = self._is_used & ~outliers
                continue
            self._scales = estimate.scales
            if not (rounds := rounds - 1):
                break
        return estimate

    def cycles(self, estimate: Estimate) -> Array:
        """Each arc's ambiguity; NaN for one that has no normal point to tell it."""
        is_told = np.isin(range(len(self.ambiguities)), self._points.arcs[:, :2])
        return np.where(is_told, estimate.values[self.ambiguities], np.nan)

    def vapour(self, estimate: Estimate) -> Array:
        """The delay that was estimated on top of the model's, by epoch and satellite."""
        return self._points.at_the_epochs(self._of_the_vapour @ estimate.values[self._vapour])

    def _solve(self, constraint: Constraint | None) -> Estimate:
        self._priors[self._vapour] = 1 / self._scales.vapour
        weights, normals = self._weights(), np.diag(self._priors)
        parts = [_Weighted(each, weights[each.satellites]) for each in self._blocks]
        for part in parts:
            normals[np.ix_(part.block.unknowns, part.block.unknowns)] += part.normals
        values, covariance = _solved(normals)
        if constraint:
            values, covariance = constraint.applied(values, covariance)

        residuals, spreads = np.zeros(weights.shape[:2]), np.zeros_like(weights)
        for part in parts:
            satellites = part.block.satellites
            residuals[satellites], spreads[satellites] = part.residuals(values, covariance)
        w = residuals / np.sqrt(np.maximum(np.einsum("sii->si", spreads), 1e-6))
        vapour = values[self._vapour], covariance.diagonal()[self._vapour]
        scales = self._rescaled(residuals, spreads, *vapour)
        return Estimate(values, covariance, scales, w.reshape(self._is_used.shape))

    def _weights(self) -> Array:
        """Each satellite's, with zeros for the normal points that are not used."""
        is_used = self._is_used.reshape(len(self._is_used), -1)
        both = is_used[:, None] & is_used[..., None]
        covariances = np.tensordot(self._scales[:-1], self._to_be_scaled, 1) + self._known
        return np.asarray(np.linalg.inv(np.where(both, covariances, np.eye(both.shape[-1]))) * both)

    def _rescaled(
        self, residuals: Array, spreads: Array, vapour: Array, variances: Array
    ) -> Scales:
        """Each kind of error's sum of squares, over the degrees of freedom that fall to it."""
        scales = np.array(self._scales[:-1])
        parts = self._to_be_scaled.reshape(len(scales), -1)
        squares = scales**2 * (parts @ (residuals[:, None] * residuals[..., None]).ravel())
        squares = np.append(squares, vapour @ vapour)
        freedoms = scales * (parts @ spreads.ravel())
        freedoms = np.append(freedoms, (1 - variances / self._scales.vapour).sum())
        return Scales(
            *((squares + self._trust) / (freedoms + self._trust)).clip(_LEAST_SCALE).tolist()
        )

    def _outliers(self, w: Array) -> Array:
        """The worst alone, since one blunder spoils the residuals around it."""
        sizes = np.abs(w)
        usual = max(1, float(np.median(sizes[self._is_used])) / _MEDIAN_OF_NORMAL)
        return np.asarray(sizes > max(_OUTLIER * usual, _NEARLY * sizes.max()))


def _solved(normals: Array) -> tuple[Array, Array]:
    """The unknowns and their covariance. The last column of the normals is their right side."""
    root = np.linalg.inv(np.linalg.cholesky(normals[:-1, :-1]))
    covariance = root.T @ root
    return covariance @ normals[:-1, -1], covariance
