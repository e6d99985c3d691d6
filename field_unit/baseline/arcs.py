"""Phases cut into arcs, in each of which the ambiguity stays the same."""

from dataclasses import dataclass

import numpy as np

from drivers.observations.measurements import Array
from field_unit.baseline.differences import Differences
from field_unit.baseline.line import Line

NO_ARC = -1
_LONGEST_GAP = 120
_PHASE_JUMP, _PHASE_JUMP_PER_METRE = 0.07, 0.3e-6
_GEOMETRY_FREE_JUMP, _GEOMETRY_FREE_JUMP_PER_METRE = 0.04, 0.2e-6
_LEAST_EPOCHS, _LEAST_SECONDS = 3, 60
_MOST_ARCS = 160  # more come only of a broken file or a forest, and the longest then do


@dataclass(frozen=True, slots=True)
class Arcs:
    """A line's arcs, numbered from zero."""

    numbers: Array  # of each phase's arc
    offsets: Array  # to take from each phase: the clocks roughly, and its arc's whole cycles
    satellites: Array  # of each arc, by index

    def unbroken(self, lag: int) -> Array:
        """For each phase after the first so many, whether it is in the arc of so long before."""
        early, late = self.numbers[:-lag], self.numbers[lag:]
        return np.asarray((early == late) & (late != NO_ARC))


def find_arcs(line: Line, differences: Differences) -> Arcs:
    clock = _clock(differences.phases)[:, None, None]
    phases = differences.phases - clock
    is_seen = ~np.isnan(phases)
    # Counted along each satellite's band in turn, so that no two arcs share a number.
    starts = (_starts(line, phases) & is_seen).T
    numbers = np.where(is_seen, np.cumsum(starts).reshape(starts.shape).T - 1, NO_ARC)
    numbers = _of_the_long_ones(numbers, line)

    epochs, satellites, bands = np.nonzero(numbers != NO_ARC)
    owners = numbers[epochs, satellites, bands]
    _, firsts, sizes = np.unique(owners, return_index=True, return_counts=True)
    satellites, bands = satellites[firsts], bands[firsts]
    wavelengths = line.wavelengths[satellites, bands]
    means = np.bincount(owners, phases[numbers != NO_ARC]) / sizes
    whole = np.append(np.round(means / wavelengths) * wavelengths, np.nan)
    return Arcs(numbers, clock + whole[numbers], satellites)


def _clock(phases: Array) -> Array:
    """The receivers' clocks, as the running sum of the phases' median change."""
    is_observed = ~np.isnan(phases).all(axis=(1, 2))  # an empty epoch must not lose the count
    flat = phases.reshape(len(phases), -1)[is_observed]
    changes = np.sort(np.diff(flat, axis=0))  # NaN goes last
    middles = (~np.isnan(changes)).sum(axis=1) // 2
    clock = np.zeros(len(phases))
    clock[np.flatnonzero(is_observed)[1:]] = np.nancumsum(changes[np.arange(len(changes)), middles])
    return clock


def _starts(line: Line, phases: Array) -> Array:
    """Whether each phase follows a gap, a loss of lock or a jump."""
    times = np.where(np.isnan(phases), np.nan, line.times[:, None, None])
    locks = np.where(np.isnan(phases), np.nan, line.base.locks + line.rover.locks)
    free_of_geometry = phases[..., :1] - phases[..., 1:]
    largest_free = _GEOMETRY_FREE_JUMP + _GEOMETRY_FREE_JUMP_PER_METRE * line.length
    return np.asarray(
        ~(_changes(times) <= max(_LONGEST_GAP, line.step))
        | (_changes(locks) > 0)
        | (_changes(phases) > _PHASE_JUMP + _PHASE_JUMP_PER_METRE * line.length)
        | (_changes(free_of_geometry) > largest_free)
    )


def _changes(values: Array) -> Array:
    """Each value's distance from the last one that is not NaN."""
    epochs = np.arange(len(values))[:, None, None]
    latest = np.maximum.accumulate(np.where(np.isnan(values), 0, epochs))
    changes = np.abs(values[1:] - np.take_along_axis(values, latest[:-1], axis=0))
    return np.concatenate([np.full_like(values[:1], np.nan), changes])


def _of_the_long_ones(numbers: Array, line: Line) -> Array:
    """Numbered anew, without the arcs that are too short to tell their own ambiguity."""
    sizes = np.bincount(numbers[numbers != NO_ARC])
    least = max(_LEAST_EPOCHS, min(_LEAST_SECONDS, line.span / 4) / line.step)
    ranks = np.argsort(np.argsort(-sizes, kind="stable"))
    is_kept = (sizes >= least) & (ranks < _MOST_ARCS)
    return np.asarray(np.append(np.where(is_kept, np.cumsum(is_kept) - 1, NO_ARC), NO_ARC)[numbers])
