"""What is left of each phase once the rover, the vapour and the ambiguities are known."""

from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.baseline.arcs import NO_ARC, Arcs
from field_unit.baseline.differences import Differences
from field_unit.baseline.line import Line


class Residuals(NamedTuple):
    """One satellite's by epoch, less the mean of its constellation."""

    satellite: SatelliteId
    times: Array
    phases: Array  # free of the ionosphere, where there are two bands
    ionosphere: Array  # its delay of L1, which is often why a line is float
    slips: Array  # the times at which an arc begins, other than a band's first


def residuals(
    line: Line, differences: Differences, arcs: Arcs, explained: Array, cycles: Array
) -> list[Residuals]:
    """`explained` is what the rover's shift and the vapour make of each satellite's range."""
    left = differences.phases - arcs.offsets - cycles[arcs.numbers] * line.wavelengths
    left -= explained[..., None]
    left -= line.constellation_means(left, differences.sines[..., None] ** 2 * ~np.isnan(left))
    ionosphere = line.ionosphere_in(left)
    phases = np.fmax.reduce(left + np.nan_to_num(ionosphere)[..., None] * line.dispersions, axis=-1)
    latest = np.maximum.accumulate(arcs.numbers)
    has_slipped = ((latest[1:] > latest[:-1]) & (latest[:-1] != NO_ARC)).any(axis=-1)
    return [
        Residuals(
            line.satellites[at],
            line.times,
            phases[:, at],
            ionosphere[:, at],
            line.times[1:][has_slipped[:, at]],
        )
        for at in np.flatnonzero(~np.isnan(phases).all(axis=0)).tolist()
    ]
