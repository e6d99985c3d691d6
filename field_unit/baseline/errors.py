"""The stochastic model: how large each error of a line is, and how long it stays alike.

Sizes are standard deviations of a single difference at the zenith, in metres, and times are those
in which a correlation falls to 1/e. Those of the ionosphere are of its delay of L1. They come from
the structure functions of real lines of 1 to 160 km, in quiet and in active years.
"""

from math import hypot, inf, sqrt

import numpy as np

from drivers.observations.measurements import Array
from field_unit.baseline.arcs import Arcs
from field_unit.baseline.differences import Differences
from field_unit.baseline.line import Antennas, Line
from field_unit.baseline.normal_points import CODES, PHASES, NormalPoints
from field_unit.baseline.treatment import Troposphere

_MINUTE, _HOUR = 60, 3600
_UPPER_PHASE, _LOWER_PHASE = np.eye(4)[:2, :, None]
_PHASE_NOISE, _LOWER_PHASE_NOISE, _CODE_NOISE = 0.0015, 0.0018, 0.3
_CODE_BIAS, _LARGE_CODE_BIAS = 0.3, 2.0  # between two makes of receiver
_ANTENNA_ERRORS = {Antennas.ALIKE: 0.0002, Antennas.CALIBRATED: 0.0005, Antennas.UNKNOWN: 0.001}
_ACTIVE_IONOSPHERE = 0.4  # the sweep that is assumed where one band cannot measure it
_SLIGHT = 0.002  # of the variance of a process's strongest pattern


class Errors:
    """One line's errors: those of each satellite alone, and those that all satellites share."""

    def __init__(
        self, line: Line, differences: Differences, arcs: Arcs, points: NormalPoints
    ) -> None:
        self._line, self._differences, self._points = line, differences, points
        self._km = line.length / 1000
        self._lags = np.abs(line.times[:, None] - line.times)
        self._sweep = _ionospheric_sweep(line, differences, arcs)
        # The ionosphere delays codes, and advances phases by as much.
        self._dispersions = np.tile(line.dispersions, 2)[..., None] * (CODES - PHASES)
        self._wet = points.mean(differences.rover.wet)
        self._ionised = points.mean(differences.rover.ionised) * self._dispersions
        self._eddies = sqrt(self._km / (self._km + 10))  # the share that the ends do not share

    def to_be_scaled(self) -> Array:
        """The covariances whose sizes the residuals will tell, in the order of `Scales`."""
        noise = self._points.mean(np.sqrt((1 + self._differences.rover.wet**2) / 2))
        white = self._points.intervals @ self._points.intervals.T
        slow = self._alike(2 * _HOUR)
        multipath = 0.15 * white + 0.85 * self._alike(90) + 0.06 * slow
        # Travelling waves, which the two ends of a longer line see at ever more different times.
        waves = self._alike(200 + 5 * self._km) + slow
        wave_height = 0.0003 * self._km / sqrt(1 + self._km / 30)
        return np.array([
            _apart(noise * _UPPER_PHASE * _PHASE_NOISE, multipath),
            _apart(noise * _LOWER_PHASE * _LOWER_PHASE_NOISE, multipath),
            _apart(noise * CODES * _CODE_NOISE, 0.3 * white + 0.7 * self._alike(_MINUTE)),
            _together(self._ionised * wave_height, waves),
            _together(self._wet * 0.001 * self._eddies, self._alike(10 * _MINUTE) + slow),
        ])  # fmt: skip

    def known(self) -> Array:
        """The covariance of errors that are too steady for the residuals to tell their sizes."""
        biases = np.where(self._line.is_biased, _LARGE_CODE_BIAS, _CODE_BIAS)[:, None, None]
        of_orbits = self._points.mean(self._differences.of_the_orbits)
        slope = (0.00005 + 0.004 * self._sweep) * self._km
        return np.asarray(
            _apart(self._points.is_present * CODES * biases, self._alike(inf))
            + _together(of_orbits, self._alike(3 * _HOUR))
            + _together(self._ionised * slope, self._smooth(2 * _HOUR))
        )

    def shared(self) -> Array:
        """A column for each unknown that all satellites share, scaled to a variance of one."""
        base, rover, mean = self._differences.base, self._differences.rover, self._points.mean
        slope = (0.0004 + 0.002 * self._sweep) * self._km
        # The ends see a satellite at slightly different elevations, and so through more or less
        # of what lies above both: some 3 m in the ionosphere, and 0.1 m of unmodelled vapour.
        ionised = 3 * mean(rover.ionised - base.ionised) * self._dispersions
        columns = [
            _process(self._ionised * slope, self._smooth(2 * _HOUR)),
            _process(ionised, self._smooth(4 * _HOUR)),
            0.1 * mean(rover.wet - base.wet)[..., None],
            self._of_the_antennas(),
        ]
        return np.concatenate(columns, axis=-1)

    def of_the_vapour(self, troposphere: Troposphere) -> Array:
        """As `shared`, for the difference of the ends' zenith delays, and for its tilt."""
        rover, columns = self._differences.rover, [np.zeros((*self._wet.shape, 0))]
        slow = self._alike(2 * _HOUR)
        if troposphere is not Troposphere.MODEL:
            columns.append(_process(self._wet * zenith_error(self._line, self._differences), slow))
        if troposphere is Troposphere.GRADIENTS:
            tilts = (self._points.mean(rover.wet**2 * rover.towards[..., axis]) for axis in (0, 1))
            columns += (_process(each * 0.001 * self._eddies, slow) for each in tilts)
        return np.concatenate(columns, axis=-1)

    def _of_the_antennas(self) -> Array:
        """What the calibrations miss: ripples by elevation, and a height between the bands."""
        sines = self._points.mean(self._differences.sines)
        elevations = np.arcsin(sines.clip(0, 1))
        ripples = [wave(turns * elevations) for turns in (4, 8) for wave in (np.sin, np.cos)]
        columns = [each * band for band in (_UPPER_PHASE, _LOWER_PHASE) for each in ripples]
        columns.append(4 * sines * _LOWER_PHASE)
        return np.asarray(np.stack(columns, axis=-1) * _ANTENNA_ERRORS[self._line.antennas])

    def _alike(self, seconds: float) -> Array:
        """The covariance between the intervals' means, of a first-order Gauss–Markov process."""
        return self._of_the_means(np.exp(-self._lags / seconds))

    def _smooth(self, seconds: float) -> Array:
        """That of a second-order one, which drifts and does not jitter."""
        return self._of_the_means((1 + self._lags / seconds) * np.exp(-self._lags / seconds))

    def _of_the_means(self, of_the_epochs: Array) -> Array:
        return np.asarray(self._points.intervals @ of_the_epochs @ self._points.intervals.T)


def zenith_error(line: Line, differences: Differences) -> float:
    """Of a model's difference between the ends' zenith delays."""
    km = line.length / 1000
    return hypot(0.002 * km / sqrt(km + 5), 0.00003 * line.rise, differences.of_the_weather)


def _ionospheric_sweep(line: Line, differences: Differences, arcs: Arcs) -> float:
    """The RMS change in five minutes of the vertical delay at the base alone.

    Each signal's path sweeps through the ionosphere, so this tells how steep that is. The
    differences cannot: a steady slope between the ends looks just like an ambiguity.
    """
    lag = max(1, min(round(5 * _MINUTE / line.step), len(line.times) // 2))
    slant = line.ionosphere_in(line.base.phases)
    changes = (slant[lag:] - slant[:-lag]) / differences.base.ionised[lag:]
    changes = changes[arcs.unbroken(lag).all(axis=-1)]
    if not len(changes):
        return _ACTIVE_IONOSPHERE
    return float(np.sqrt(np.mean(changes**2))) * 5 * _MINUTE / (lag * line.step)


def _together(sizes: Array, in_time: Array) -> Array:
    """Each satellite's covariance, of one error that is in all its observables."""
    return _scaled(sizes, np.tile(in_time, (4, 4)))


def _apart(sizes: Array, in_time: Array) -> Array:
    """Each satellite's covariance, of an error that each observable has by itself."""
    return _scaled(sizes, np.kron(np.eye(4), in_time))


def _scaled(sizes: Array, correlations: Array) -> Array:
    sizes = sizes.reshape(len(sizes), -1)
    return np.asarray(sizes[:, :, None] * sizes[:, None] * correlations)


def _process(sizes: Array, in_time: Array) -> Array:
    """The columns of an unknown that wanders: one for each of its main patterns in time."""
    variances, patterns = np.linalg.eigh(in_time)
    is_main = variances > _SLIGHT * variances[-1]
    return np.asarray(sizes[..., None] * patterns[:, is_main] * np.sqrt(variances[is_main]))
