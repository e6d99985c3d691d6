"""The rover's observations less the base's, with all that can be computed taken out of both."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array
from drivers.observations.signals import SPEED_OF_LIGHT
from field_unit.baseline.line import End, Line
from field_unit.baseline.sky import Sky
from field_unit.geodesy.axes import lengths, local_axes
from field_unit.geodesy.orbits import EARTH_ROTATION, turned
from field_unit.geodesy.tides import earth_tide, moon, sun
from field_unit.geodesy.troposphere.delays import Atmosphere
from field_unit.geodesy.troposphere.niell import wet_mapping

_SHELL = 6371 / (6371 + 350)  # the Earth's radius over the ionosphere's
_SATELLITE_DISTANCE = 21e6
_LOWEST_SINE = 0.05  # 3°, below which no model holds


class View(NamedTuple):
    """The satellites as one end sees them, by epoch and satellite."""

    towards: Array  # unit vectors in east, north and up
    ranges: Array  # of each band, with the troposphere and the antenna in them
    wet: Array  # the slant delay for a metre at the zenith, in the troposphere
    ionised: Array  # and in the ionosphere


@dataclass(frozen=True, slots=True)
class Differences:
    """Single differences, observed less computed. All that is unknown is still in them."""

    place: Ecef  # of the rover, for which they were computed
    phases: Array
    codes: Array
    base: View
    rover: View
    partials: Array  # what a metre of the rover's shift in east, north and up adds to them
    of_the_orbits: Array  # the error that each satellite's orbit is likely to leave in them
    # What measured weather changes in the ends' zenith delays. The air above may belie it.
    of_the_weather: float

    @property
    def sines(self) -> Array:
        return self.rover.towards[..., 2]


class Geometry:
    """Computes a line's differences for any place of its rover."""

    def __init__(self, line: Line, sky: Sky, atmosphere: Atmosphere, mask: float) -> None:
        self._line, self._atmosphere = line, atmosphere
        self._least_sine = max(np.sin(np.radians(mask)), _LOWEST_SINE)
        self._of_the_orbits = sky.errors * line.length / _SATELLITE_DISTANCE
        self._bodies = sun(line.times), moon(line.times)
        self._to_base, self._to_rover = (_senders(end, sky) for end in (line.base, line.rover))

    def differences(self, place: Ecef) -> Differences:
        line = self._line
        base = self._view(line.base, line.base.place, self._to_base, place)
        rover = self._view(line.rover, place, self._to_rover, line.base.place)
        is_high = np.minimum(base.towards[..., 2], rover.towards[..., 2]) >= self._least_sine
        computed = np.where(is_high[..., None], rover.ranges - base.ranges, np.nan)
        phases = line.rover.phases - line.base.phases - computed
        codes = line.rover.codes - line.base.codes - computed
        start, end = line.base.place.to_geodetic(), place.to_geodetic()
        partials = -rover.towards
        partials[..., 2] += self._atmosphere.change_with_height(end, start) * rover.wet
        likely = self._of_the_orbits, self._atmosphere.from_the_standard(start, end)
        return Differences(place, phases, codes, base, rover, partials, *likely)

    def _view(self, end: End, place: Ecef, senders: Array, other_end: Ecef) -> View:
        moved = (place + earth_tide(place, *self._bodies))[:, None]
        # The Earth turns while the signal is under way.
        sights = turned(senders, EARTH_ROTATION / SPEED_OF_LIGHT * lengths(senders - moved)) - moved
        distances = lengths(sights)
        towards = np.nan_to_num(sights / distances[..., None] @ local_axes(place).T)
        sines, geodetic = np.maximum(towards[..., 2], _LOWEST_SINE), place.to_geodetic()
        delayed = distances + self._atmosphere.delays(geodetic, sines, other_end.to_geodetic())
        ranges = delayed[..., None] + self._of_the_antenna(end, towards)
        ionised = 1 / np.sqrt(1 - _SHELL**2 * (1 - sines**2))
        return View(towards, ranges, wet_mapping(geodetic, sines), ionised)

    def _of_the_antenna(self, end: End, towards: Array) -> Array:
        lengthening = np.zeros_like(end.phases)
        for members in self._line.constellations:
            for band, frequency in enumerate(self._line.frequencies[members[0]]):
                centre = end.antenna.at(frequency)
                lengthening[:, members, band] = centre.lengthening(towards[:, members])
        return lengthening


def _senders(end: End, sky: Sky) -> Array:
    return sky.when_sent(end.lags, np.fmax.reduce(end.codes, axis=-1) / SPEED_OF_LIGHT)
