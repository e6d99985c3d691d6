"""How precise an adjusted point is: as the textbook has it, and as a verdict may rely on."""

from math import atan2, hypot, pi, sqrt
from typing import NamedTuple, Self

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array
from field_unit.geodesy.axes import local_axes
from field_unit.network.model import Vector, as_vector
from field_unit.network.solution import Solution


class Ellipse(NamedTuple):
    """A standard error ellipse, which holds 39% of positions."""

    major: float
    minor: float
    bearing: float  # of the major axis, in grads


class Precision(NamedTuple):
    """A point's standard deviations, which are zero for control."""

    sigmas: Vector  # X, Y, Z
    local_sigmas: Vector  # east, north, up
    ellipse: Ellipse

    @classmethod
    def of(cls, place: Ecef, cofactors: Array, factors: Vector) -> Self:
        """`factors` scale the standard deviations east, north and up."""
        axes = local_axes(place)
        local = axes @ cofactors @ axes.T * np.outer(factors, factors)
        (east, both, _), (_, north, _), _ = local.tolist()
        mean, swing = (east + north) / 2, hypot((north - east) / 2, both)
        bearing = atan2(2 * both, north - east) / 2 % pi * 200 / pi
        return cls(
            as_vector(np.sqrt((axes.T @ local @ axes).diagonal())),
            as_vector(np.sqrt(local.diagonal())),
            Ellipse(sqrt(mean + swing), sqrt(max(mean - swing, 0)), bearing),
        )


def cautious_factors(held: Solution) -> Vector:
    """The σ0 in plan and that in height, of the lines that reach a new point; never under 1.

    One σ0 would not do. Control that is 15 mm out in plan is ten σ of a good line, and would make
    every height ten times worse than it is. A line between two control points moves no new point.
    """
    new = set(held.free)
    own = [at for at, line in enumerate(held.lines) if line.start in new or line.end in new]
    if not (freedom := len(own) - len(new)):  # along each axis
        return 1, 1, 1
    ups = {name: local_axes(place)[2] for name, place in held.positions.items()}
    up = np.array([ups[held.lines[at].end] for at in own])
    residuals, weighted = held.residuals[own], held.weighted_residuals[own]
    in_height = float((residuals * up).sum(axis=1) @ (weighted * up).sum(axis=1))
    in_plan = float((residuals * weighted).sum()) - in_height
    plan, height = (sqrt(max(squares / freedom, 1)) for squares in (in_plan / 2, in_height))
    return plan, plan, height
