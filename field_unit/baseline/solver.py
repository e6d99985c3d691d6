"""A static baseline in one batch.

Theory of operation
-------------------
A carrier phase measures the range to a millimetre, but for a whole number of cycles that stays
the same for as long as the receiver keeps lock. The difference between two receivers cancels the
satellite's clock, and most of the errors of its orbit and of the atmosphere. With all that can be
computed taken out too (`differences`), what is left of a phase on band f is

    −u·Δx + c + λ·N + m·T − (L1/f)²·I + noise

where u points to the satellite, Δx is the error of the rover's place, c the receivers' clocks, N
the ambiguity, T the troposphere's delay and I the ionosphere's. A code has +I, and no N.

1. The codes place the rover to a metre (`by_code`), which is close enough to see slips in the
   phases, and to cut those into arcs of one N each (`arcs`).
2. The epochs are averaged into some ten normal points (`normal_points`).
3. T and I are neither ignored nor left free: ignored, they give wrong fixes, and left free, few.
   They are random processes whose sizes grow with the line, and which stay alike for minutes or
   hours (`errors`). So one model serves a line of a metre and one of 200 km, on one band or two.
4. Least squares gives Δx and each N as a real number. Its residuals rescale each kind of error to
   this line's day and antennas, which is what makes the covariance honest (`least_squares`).
5. The nearest whole numbers (`integers`) are held if no others come close (`fixing`), and the line
   is solved again. GLONASS stays float, as do the few other satellites that makes differ on.
6. No line is fixed if an antenna moved meanwhile (`movement`).

A long line is solved in stretches of a few hours, so that time grows only with its length, and
those are then averaged (`stretches`).
"""

from dataclasses import dataclass

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array
from field_unit.baseline.arcs import Arcs, find_arcs
from field_unit.baseline.by_code import shift_by_code
from field_unit.baseline.differences import Geometry
from field_unit.baseline.errors import zenith_error
from field_unit.baseline.fixing import fix
from field_unit.baseline.least_squares import Equations, Estimate, Scales
from field_unit.baseline.line import Line
from field_unit.baseline.movement import Movement, movement
from field_unit.baseline.residuals import Residuals, residuals
from field_unit.baseline.sky import Sky
from field_unit.baseline.treatment import Doubt, Troposphere
from field_unit.geodesy.axes import local_axes
from field_unit.geodesy.troposphere.delays import Atmosphere

_FLOAT_ROUNDS, _FIXED_ROUNDS = 3, 1
_LEAST_SATELLITES = 4
_LINEAR_METRES = 2  # within which the partial derivatives hold, and slips can be seen
LOOSEST_FIX = 0.02  # σ in plan, beyond which "fixed" would promise too much
_LOOSEST_FLOAT, _FARTHEST = 10, 10_000  # beyond which a solution is no solution
_HEIGHT_PER_DELAY = 3  # a zenith delay that is not estimated goes into the height, so many times


@dataclass(frozen=True, slots=True)
class Solution:
    """Where the rover's antenna is."""

    place: Ecef
    covariance: Array  # in east, north and up
    doubt: Doubt | None  # None if it is fixed
    ratio: float | None
    scales: Scales
    residuals: list[Residuals]
    movement: Movement | None = None


def solve(
    line: Line, sky: Sky, atmosphere: Atmosphere, troposphere: Troposphere, mask: float
) -> Solution | None:
    """None if the observations do not place the rover."""
    geometry = Geometry(line, sky, atmosphere, mask)
    differences = geometry.differences(line.rover.place)
    if np.isnan(differences.codes).all():
        return None
    shift = shift_by_code(line, differences)
    for _ in range(2):
        if np.linalg.norm(shift) > _FARTHEST:
            return None
        if np.linalg.norm(shift) >= _LINEAR_METRES:
            differences = geometry.differences(_shifted(differences.place, shift))
        if not len((arcs := find_arcs(line, differences)).satellites):
            return None
        equations = Equations(line, differences, arcs, troposphere)
        if equations.satellites < _LEAST_SATELLITES:
            return None
        estimate = equations.settle(_FLOAT_ROUNDS)
        if np.trace(estimate.covariance[:3, :3]) > _LOOSEST_FLOAT**2:
            return None
        if np.linalg.norm(shift := estimate.values[:3]) < _LINEAR_METRES:
            break

    estimate, ratio, doubt = _fixed(line, arcs, equations, estimate)
    shift, covariance = estimate.values[:3], estimate.covariance[:3, :3].copy()
    if troposphere is Troposphere.MODEL:
        covariance[2, 2] += (_HEIGHT_PER_DELAY * zenith_error(line, differences)) ** 2
    if moved := movement(line, differences):
        doubt, covariance = Doubt.MOVED, covariance + np.outer(moved.step, moved.step)
    explained = equations.vapour(estimate) + differences.partials @ shift
    left = residuals(line, differences, arcs, explained, equations.cycles(estimate))
    place = _shifted(differences.place, shift)
    return Solution(place, covariance, doubt, ratio, estimate.scales, left, moved)


def _fixed(
    line: Line, arcs: Arcs, equations: Equations, floating: Estimate
) -> tuple[Estimate, float | None, Doubt | None]:
    """The fixed solution and its ratio; or the float one, and why."""
    is_whole = ~line.is_biased[arcs.satellites]
    constraint, ratio, doubt, _ = fix(
        floating, equations.ambiguities[is_whole], arcs.satellites[is_whole]
    )
    if not constraint:
        return floating, ratio, doubt
    fixed = equations.settle(_FIXED_ROUNDS, constraint)
    is_precise = np.trace(fixed.covariance[:2, :2]) <= LOOSEST_FIX**2
    return (fixed, ratio, None) if is_precise else (floating, ratio, Doubt.IMPRECISE)


def _shifted(place: Ecef, shift: Array) -> Ecef:
    return Ecef(*(place + shift @ local_axes(place)).tolist())
