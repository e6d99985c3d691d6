"""One least-squares solution with full covariances, and what it says of each line."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from functools import cached_property
from math import sqrt
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.measurements import Array
from field_unit.network.model import BaselineVector
from field_unit.network.normals import FIXED, Normals

_NO_REDUNDANCY = 1e-6
_LISTED = 12


class Bias(NamedTuple):
    """The size of a suspected error, estimated from the residuals, and its w statistic."""

    size: float
    w: float


class Solution:
    """The least-squares solution of some baselines, with the given stations held fixed."""

    def __init__(self, lines: Sequence[BaselineVector], fixed: Mapping[str, Ecef]) -> None:
        rough = carried_through(lines, fixed)
        self.lines, self.free = lines, [name for name in rough if name not in fixed]
        self._index = {name: at for at, name in enumerate(self.free)} | dict.fromkeys(fixed, FIXED)
        self._ends = np.array([(self._index[e.start], self._index[e.end]) for e in lines])
        self._covariances = np.array([line.covariance for line in lines])
        self._weights = np.linalg.inv(self._covariances)
        self._normals = Normals(len(self.free), self._ends, self._weights)

        spans = np.array([rough[e.end] for e in lines]) - np.array([rough[e.start] for e in lines])
        misfits = np.array([line.vector for line in lines]) - spans
        shifts, fitted = self._fit(misfits)
        self.residuals = fitted - misfits  # adjusted less observed
        self.positions = {
            name: Ecef(*(rough[name] + shifts[self._index[name]]).tolist()) for name in rough
        }
        self.weighted_residuals = self._weigh(self.residuals)
        self.weighted_squares = max(float((self.weighted_residuals * self.residuals).sum()), 0)
        self.degrees_of_freedom = 3 * (len(lines) - len(self.free))

    @property
    def sigma0(self) -> float | None:
        freedom = self.degrees_of_freedom
        return sqrt(self.weighted_squares / freedom) if freedom else None

    @cached_property
    def cofactors(self) -> dict[str, Array]:
        """Of each free station, before any scaling by σ0."""
        return dict(zip(self.free, self._blocks[0], strict=True))

    @property
    def line_sigmas(self) -> Array:
        """Of each adjusted line's components, before any scaling by σ0."""
        variances = np.einsum("nii->ni", self._covariances - self._residual_cofactors)
        return np.asarray(np.sqrt(variances))

    @property
    def redundancies(self) -> Array:
        return np.asarray(np.einsum("nij,nji->ni", self._residual_cofactors, self._weights))

    @cached_property
    def sensitivities(self) -> Array:
        """The w that an error of one metre in each component would give; NaN where none shows."""
        spread = np.einsum(
            "nij,njk,nki->ni", self._weights, self._residual_cofactors, self._weights
        )
        is_checked = spread > _NO_REDUNDANCY * np.einsum("nii->ni", self._weights)
        return np.asarray(np.sqrt(np.where(is_checked, spread, np.nan)))

    @property
    def w(self) -> Array:
        """Baarda's statistic for correlated observations."""
        return np.asarray(self.weighted_residuals / self.sensitivities)

    def bias(self, shape: Array) -> Bias | None:
        """`shape` is what an error of 1 m adds to each line. None if it leaves no trace."""
        weighted = self._weigh(shape)
        trace = float((weighted * (shape - self._fit(shape)[1])).sum())
        if trace <= _NO_REDUNDANCY * (weighted * shape).sum():
            return None
        seen = -float((shape * self.weighted_residuals).sum())
        return Bias(seen / trace, seen / sqrt(trace))

    def joint_cofactors(self, names: Sequence[str]) -> Array:
        """Of several stations together."""
        rows = [self._index[name] for name in names]
        right = np.zeros((len(self.free) + 1, 3, len(rows), 3))  # the last row is the fixed ones'
        right[rows, :, range(len(rows))] = np.eye(3)
        solved = self._normals.solve(right.reshape(len(right), 3, -1))
        return solved[rows].reshape(3 * len(rows), -1)

    def _weigh(self, vectors: Array) -> Array:
        return np.asarray(np.einsum("nij,nj->ni", self._weights, vectors))

    def _fit(self, observed: Array) -> tuple[Array, Array]:
        """The stations' shifts that best explain these, and what those make of each line."""
        right, weighted = np.zeros((len(self.free) + 1, 3)), self._weigh(observed)
        start, end = self._ends.T
        np.add.at(right, end, weighted)
        np.add.at(right, start, -weighted)
        shifts = self._normals.solve(right[..., None])[..., 0]
        return shifts, shifts[end] - shifts[start]

    @cached_property
    def _blocks(self) -> tuple[Array, Array]:
        """Of each free station, and between each line's ends."""
        count, (start, end) = len(self.free), self._ends.T
        blocks = self._normals.cofactors(np.r_[:count, start], np.r_[:count, end])
        return blocks[:count], blocks[count:]

    @cached_property
    def _residual_cofactors(self) -> Array:
        (diagonal, between), (start, end) = self._blocks, self._ends.T
        diagonal = np.concatenate([diagonal, np.zeros((1, 3, 3))])
        return np.asarray(
            self._covariances - diagonal[start] - diagonal[end] + between + between.mT
        )


def carried_through(lines: Sequence[BaselineVector], known: Mapping[str, Ecef]) -> dict[str, Array]:
    """Every station's position by one way from a known one. Refuses a network in pieces."""
    ways: dict[str, list[tuple[str, Array]]] = defaultdict(list)
    for line, vector in zip(lines, np.array([line.vector for line in lines]), strict=True):
        ways[line.start].append((line.end, vector))
        ways[line.end].append((line.start, -vector))
    reached = {name: np.array(position) for name, position in known.items()}
    waiting = deque(reached)
    while waiting:
        for other, vector in ways[name := waiting.popleft()]:
            if other not in reached:
                reached[other] = reached[name] + vector
                waiting.append(other)
    if adrift := [name for name in ways if name not in reached]:
        raise InputError(
            Message(
                "No baseline joins {adrift} to {known}.",
                adrift=listed(adrift),
                known=listed(list(known)),
            ),
            remedy=Remedy("Observe one, check the names, or adjust the parts one by one."),
            code="network_in_pieces",
        )
    return reached


def listed(names: Sequence[str]) -> Message:
    """The first few names, and an ellipsis if there are more."""
    return Message("{names}{more}", names=names[:_LISTED], more="…" * (len(names) > _LISTED))
