"""What is left of each phase once the rover and the ambiguities are known."""

from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.baseline.arcs import NO_ARC, Arcs
from field_unit.baseline.differences import Differences
from field_unit.baseline.line import Line


class Residuals(NamedTuple):
    """One satellite's. The atmosphere is left in them, since it is often why a line is float."""

    satellite: SatelliteId
    times: Array
    phases: Array  # by epoch and band, less the mean of its constellation
    slips: Array  # the times at which an arc begins, other than a band's first


def residuals(
    line: Line, differences: Differences, arcs: Arcs, shift: Array, cycles: Array
) -> list[Residuals]:
    left = differences.phases - arcs.offsets - cycles[arcs.numbers] * line.wavelengths
    left += (differences.rover.towards @ shift)[..., None]
    left -= line.constellation_means(left, differences.sines[..., None] ** 2 * ~np.isnan(left))
    latest = np.maximum.accumulate(arcs.numbers)
    has_slipped = ((latest[1:] > latest[:-1]) & (latest[:-1] != NO_ARC)).any(axis=-1)
    return [
        Residuals(line.satellites[at], line.times, left[:, at], line.times[1:][has_slipped[:, at]])
        for at in np.unique(arcs.satellites).tolist()
    ]
