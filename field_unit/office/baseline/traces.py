"""A line's residuals, thinned to what a plot can show, and what they say of its errors."""

from collections import defaultdict
from dataclasses import dataclass
from math import ceil, isnan, sqrt

import numpy as np

from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.baseline.residuals import Residuals
from field_unit.baseline.solver import Solution

_COLUMNS = 300


@dataclass(frozen=True, slots=True)
class Trace:
    """One satellite's residuals, in millimetres. None is a gap."""

    satellite: str
    seconds: list[int]  # of GPS time
    upper: list[int | None]
    lower: list[int | None]
    slips: list[int]
    rms: float  # in metres, of all its epochs


@dataclass(frozen=True, slots=True)
class Traces:
    """Each satellite's trace, and each kind of error as a multiple of its usual size."""

    satellites: list[Trace]
    noise: float
    ionosphere: float
    turbulence: float


def traces(solution: Solution) -> Traces:
    parts: dict[SatelliteId, list[Residuals]] = defaultdict(list)
    for each in solution.residuals:
        parts[each.satellite].append(each)
    epochs = len(np.unique(np.concatenate([each.times for each in solution.residuals])))
    scales = solution.scales
    noise = max(scales.upper_phase, scales.lower_phase)
    turbulence = max(scales.turbulence, scales.vapour)
    return Traces(
        [_trace(parts[each], ceil(epochs / _COLUMNS)) for each in sorted(parts)],
        *(round(sqrt(each), 1) for each in (noise, scales.ionosphere, turbulence)),
    )


def _trace(parts: list[Residuals], stride: int) -> Trace:
    times, phases, slips = (np.concatenate([part[at] for part in parts]) for at in (1, 2, 3))
    shown = np.flatnonzero(~np.isnan(phases).all(axis=1))[::stride]
    return Trace(
        str(parts[0].satellite),
        times[shown].astype(int).tolist(),
        _millimetres(phases[shown, 0]),
        _millimetres(phases[shown, 1]),
        slips.astype(int).tolist(),
        round(sqrt(np.nanmean(phases**2)), 4),
    )


def _millimetres(metres: Array) -> list[int | None]:
    return [None if isnan(each) else round(each) for each in (1000 * metres).tolist()]
