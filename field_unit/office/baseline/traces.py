"""A line's residuals, thinned to what a plot can show, and what they say of its errors."""

from collections import defaultdict
from dataclasses import dataclass
from math import ceil, hypot, sqrt

import numpy as np

from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.baseline.residuals import Residuals
from field_unit.baseline.solver import Solution

_COLUMNS = 300
_SHORT = 5000


@dataclass(frozen=True, slots=True)
class Trace:
    """One satellite's residuals, in millimetres. None is a gap."""

    satellite: str
    seconds: list[int]  # of GPS time
    phases: list[int | None]
    ionosphere: list[int | None]
    slips: list[int]
    rms: float  # in metres, of its phases at all epochs


@dataclass(frozen=True, slots=True)
class Traces:
    """Each satellite's trace, and each kind of error as a multiple of its usual size."""

    satellites: list[Trace]
    noise: float
    ionosphere: float  # these two are 1 on a line too short to tell them from multipath
    turbulence: float
    moved: tuple[float, float] | None = None  # when an antenna did, and how far


def traces(solution: Solution, length: float) -> Traces:
    parts: dict[SatelliteId, list[Residuals]] = defaultdict(list)
    for each in solution.residuals:
        parts[each.satellite].append(each)
    epochs = len(np.unique(np.concatenate([each.times for each in solution.residuals])))
    scales, moved = solution.scales, solution.movement
    air = (scales.ionosphere, max(scales.turbulence, scales.vapour)) if length > _SHORT else (1, 1)
    noise, ionosphere, turbulence = (
        round(sqrt(each), 1) for each in (max(scales.upper_phase, scales.lower_phase), *air)
    )
    return Traces(
        [_trace(parts[each], ceil(epochs / _COLUMNS)) for each in sorted(parts, key=_by_system)],
        noise,
        ionosphere,
        turbulence,
        (moved.time, round(hypot(*moved.step), 3)) if moved else None,
    )


def _by_system(satellite: SatelliteId) -> tuple[int, int]:
    return list(System).index(satellite.system), satellite.number


def _trace(parts: list[Residuals], stride: int) -> Trace:
    _, *columns = zip(*parts, strict=True)
    times, phases, ionosphere, slips = map(np.concatenate, columns)
    seen = np.flatnonzero(~np.isnan(phases))
    shown = seen[::stride]
    return Trace(
        str(parts[0].satellite),
        times[shown].astype(int).tolist(),
        _millimetres(phases[shown]),
        _millimetres(ionosphere[shown]),
        slips.astype(int).tolist(),
        round(sqrt(np.mean(phases[seen] ** 2)), 4),
    )


def _millimetres(metres: Array) -> list[int | None]:
    whole = np.round(1000 * np.where(np.isnan(metres), 0, metres)).astype(int).astype(object)
    whole[np.isnan(metres)] = None
    return list(whole)
