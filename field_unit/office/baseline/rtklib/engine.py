"""A line by RTKLIB."""

from collections.abc import Sequence
from dataclasses import replace
from math import dist
from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId, Signal
from field_unit.geodesy.axes import local_axes
from field_unit.office.baseline.rtklib import files, precision
from field_unit.office.baseline.rtklib.program import FIXED, FLOAT, EpochSolution, run_rtklib
from field_unit.office.baseline.rtklib.settings import methods, settings_of
from field_unit.office.baseline.task import Answer, Task

_MAX_EPOCHS = 1000  # a longer line is thinned
_STEPS = 5, 10, 15, 30, 60, 120, 300
_LEAST_EPOCHS = 6
_FIXES_AGREE, _FIXES_AGREE_PER_METRE = 0.03, 1e-6
_ANTEX = "antennas.atx"


class _Inputs(NamedTuple):
    """What each run on a line is given, whatever its method."""

    settings: dict[str, object]
    texts: dict[str, str]  # by their files' names
    step: float
    has_two_bands: bool
    offered: list[SatelliteId]


def solve_by_rtklib(task: Task) -> Answer | None:
    """None if the ends share no signal."""
    if not (given := _inputs(task)):
        return None
    start, length, rise = task.places[0], task.length, task.rise
    for method in methods(length, rise, task.options, has_two_bands=given.has_two_bands):
        settings = given.settings | settings_of(method, task.options.systems, length)
        found, is_fixed = _best(settings, given.texts, length)
        if is_fixed:
            break
    answer, axes = Answer(method, given.step, given.has_two_bands, given.offered), local_axes(start)
    if not found:
        return answer
    scaled = precision.of_the_observations(found.covariance, given.step)
    return replace(
        answer,
        vector=found.position @ axes,
        covariance=axes.T @ (scaled + precision.of_the_set_up(length)) @ axes,
        formal_covariance=axes.T @ found.covariance @ axes,
        is_fixed=is_fixed,
        ratio=found.ratio or None,
        satellites=found.satellites,
    )


def _inputs(task: Task) -> _Inputs | None:
    seconds, products, ends = _thinned(task.seconds), task.products, (task.rover, task.base)
    at_rover, at_base = (files.chosen_signals(end, seconds, task.options.systems) for end in ends)
    if not (bands := [band for band in at_rover if band in at_base]):
        return None
    offered = _satellites(task, [at_rover[band] for band in bands])
    span = float(seconds[0]), float(seconds[-1])
    texts = {
        "rover.obs": files.observation_text(task.rover, seconds, {b: at_rover[b] for b in bands}),
        "base.obs": files.observation_text(task.base, seconds, {b: at_base[b] for b in bands}),
        "orbits.nav": files.navigation_text(files.ephemerides_near(products.ephemerides, *span)),
    }
    settings: dict[str, object] = {"ant2-postype": "xyz"}
    settings |= {f"ant2-pos{axis}": value for axis, value in enumerate(task.places[0], start=1)}
    if products.precise:
        settings["pos1-sateph"] = "precise"
        texts["orbits.sp3"] = files.sp3_text(products.precise, offered, *span)
    entries = {}
    for number, antenna in enumerate((task.antennas.rover, task.antennas.base), start=1):
        if antenna.entry:
            entries[f"END{number}"] = antenna.entry
            settings |= {f"ant{number}-anttype": f"END{number}", "file-rcvantfile": _ANTEX}
        else:
            settings[f"ant{number}-antdelu"] = antenna.calibration.at(0).offset[2]
    texts |= {_ANTEX: files.antex_text(entries)} if entries else {}
    has_two_bands = any(band.code == files.BANDS[band.system][1] for band in bands)
    return _Inputs(settings, texts, float(np.median(np.diff(seconds))), has_two_bands, offered)


def _thinned(seconds: Array) -> Array:
    thinned = (seconds[seconds % step == 0] for step in _STEPS)
    every_so_often = seconds[:: len(seconds) // _MAX_EPOCHS + 1]
    return next((each for each in thinned if len(each) <= _MAX_EPOCHS), every_so_often)


def _satellites(task: Task, signals: list[Signal]) -> list[SatelliteId]:
    return sorted({
        SatelliteId(signal.system, number)
        for signal in signals
        for number in np.unique(task.rover.tracks[signal].numbers).tolist()
    })  # fmt: skip


def _best(
    settings: dict[str, object], texts: dict[str, str], length: float
) -> tuple[EpochSolution | None, bool]:
    """Backwards too if need be, since a satellite that rises near the end can cost the fix."""
    floating = None
    for way in ("forward", "backward") if settings["pos2-armode"] != "off" else ("forward",):
        run = run_rtklib(settings | {"pos1-soltype": way}, texts)
        solutions = [each for each in run if each.quality in (FIXED, FLOAT)]
        if len(solutions) < _LEAST_EPOCHS:
            continue
        if fixed := trusted_fix(solutions, length):
            return fixed, True
        floating = floating or next((e for e in reversed(solutions) if e.quality == FLOAT), None)
    return floating, False


def trusted_fix(solutions: Sequence[EpochSolution], length: float) -> EpochSolution | None:
    """The last fix, if all agree, and most of the second half and some of the end are fixed."""
    later = solutions[len(solutions) // 2 :]
    fixed = [each for each in later if each.quality == FIXED]
    if 2 * len(fixed) <= len(later) or not any(
        e.quality == FIXED for e in later[len(later) // 2 :]
    ):
        return None
    reach = _FIXES_AGREE + _FIXES_AGREE_PER_METRE * length
    return (
        fixed[-1]
        if all(dist(each.position, fixed[-1].position) <= reach for each in fixed)
        else None
    )
