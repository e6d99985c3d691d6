"""Our baseline solver on real lines, beside Debian's RTKLIB and the rtklibexplorer fork."""

import os
import resource
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from itertools import combinations
from math import dist
from pathlib import Path
from time import process_time
from unittest.mock import patch

import numpy as np

from benchmarks.cost import FIELD_UNIT, cost
from benchmarks.dutch_day import DutchDay, Ends, Sessions
from benchmarks.ratio import Ratio, best_seconds
from drivers.epoch import System
from drivers.observations.measurements import Array
from field_unit.geodesy.axes import local_axes
from field_unit.office.baseline.method import BaselineOptions, Engine
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.rtklib import engine
from field_unit.office.baseline.rtklib.program import run_rtklib
from field_unit.office.baseline.solving import Pair

_OURS, _RTKLIB = BaselineOptions(), BaselineOptions(engine=Engine.RTKLIB)
_35_KM, _48_KM, _101_KM = ("DELF", "ZEGV"), ("WSRA", "ROVN"), ("ZEGV", "ROVN")
# A line, its minutes, and the share of its sessions that must be fixed.
_TARGETS = (_35_KM, 20, 22 / 24), (_48_KM, 20, 22 / 24), (_101_KM, 60, 1), (_101_KM, 120, 1)
_MINUTES = 5, 10, 20, 60, 120
_WRONG = 0.05
_AXES = "east", "north", "up"
_SCATTER = 8, 8, 40


def ratios(data: Path, scratch: Path) -> Iterator[Ratio]:
    day = DutchDay(data)
    for ends, minutes, share in _TARGETS:
        what = _named(day, ends, minutes)
        ours = day.sessions(ends, minutes, _OURS)
        yield _fixed(f"{what}, fixed by us", ours, share)
        yield _fixed(f"{what}, by Debian's RTKLIB", _at_its_best(day, ends, minutes))
        if find_spec("pyrtklib5"):
            with _the_fork(scratch):
                yield _fixed(f"{what}, by pyrtklib5", _at_its_best(day, ends, minutes))
        for axis, scatter, limit in zip(
            _AXES, 1000 * _rms(ours.errors[ours.is_fixed]), _SCATTER, strict=True
        ):
            yield Ratio(f"{what}, scatter {axis} over its limit", scatter, limit, "mm", at_most=1)
        yield from _honesty(what, ours, ours.is_fixed)

    every = [day.sessions(e, m, _OURS) for e in combinations(day.places, 2) for m in _MINUTES]
    pooled = Sessions(*map(np.concatenate, zip(*every, strict=True)))
    in_plan = np.maximum(*(np.hypot(*each[:, :2].T) for each in (pooled.errors, pooled.misses)))
    wrong, fixed = (in_plan[pooled.is_fixed] > _WRONG).sum(), pooled.is_fixed.sum()
    yield Ratio("all pairs and times, wrong fixes over fixes", wrong, fixed, "sessions", at_most=0)
    yield from _honesty("all pairs and times, fixed", pooled, pooled.is_fixed)
    yield from _honesty("all pairs and times, float", pooled, ~pooled.is_fixed)
    yield from _short_line(data)


def ratios_of_cost(data: Path, _scratch: Path) -> Iterator[Ratio]:
    day = DutchDay(data)
    for ends, minutes in (_35_KM, 20), (_48_KM, 20), (_101_KM, 120):
        rounds = [_session_seconds(day, ends, hour, minutes) for hour in range(0, 24, 3)]
        ours, session, one_pass = np.mean(rounds, axis=0)
        what = f"{_named(day, ends, minutes)}, our processor time over rnx2rtkp's"
        yield Ratio(f"{what} for the session", ours, session, "s", at_most=0.2)
        yield Ratio(f"{what} for one pass", ours, one_pass, "s")
    whole, quarter = best_seconds(
        *(partial(day.pair(_101_KM, 0, minutes).solve, _OURS) for minutes in (1440, 360))
    )
    yield Ratio("solving 24 hours over 6", whole, quarter, "s", at_most=4.8)
    four_systems = data / "rinex/esbc_24h_with_sp3"
    for what, files, navigation in (
        ("two systems", map(day.file, _101_KM), day.navigation),
        ("four systems", [*four_systems.glob("*MO.crx.gz")] * 2, next(four_systems.glob("*MN*"))),
    ):
        peak = cost(*FIELD_UNIT, "baseline", *files, "--nav", navigation).megabytes
        yield Ratio(f"24 hours of {what}, peak memory over its limit", peak, 300, "MB", at_most=1)


def _session_seconds(day: DutchDay, ends: Ends, hour: int, minutes: int) -> Array:
    """Ours is all but reading the files. RTKLIB makes up to three passes, until one fixes."""
    base, rover = day.parts(ends, hour, minutes)
    rounds = []
    for _ in range(3):
        start = process_time()
        pair = Pair(base, rover, (day.places[ends[0]], day.products.place(rover)), day.products)
        pair.solve(_OURS)
        ours, start = process_time() - start, _childrens_seconds()
        with patch.object(engine, "run_rtklib", wraps=run_rtklib) as passes:
            pair.solve(_RTKLIB)
        theirs = _childrens_seconds() - start
        rounds.append((ours, theirs, theirs / passes.call_count))
    return np.asarray(np.min(rounds, axis=0))


def _named(day: DutchDay, ends: Ends, minutes: int) -> str:
    return f"{dist(*map(day.places.__getitem__, ends)) / 1000:.0f} km, {minutes} min"


def _childrens_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def _short_line(data: Path) -> Iterator[Ratio]:
    """Sessions of 20 minutes between two F9Ps, one every five minutes, about their mean."""
    folder = data / "rinex/f9p_pair_4h"
    base, rover = (Recording.read(folder / f"{end}.obs") for end in ("base", "rover"))
    products = Products.read([folder / "base.nav"])
    places = products.place(base), products.place(rover)
    starts = range(int(rover.first), int(rover.last) - 1200, 300)
    pairs = [Pair(base, rover.between(each, each + 1200), places, products) for each in starts]

    def fixed_by(options: BaselineOptions) -> Array:
        rovers = [found.rover for pair in pairs if (found := pair.solve(options)).is_fixed]
        return np.asarray(1000 * np.array(rovers) @ local_axes(places[1]).T)

    ours, theirs = fixed_by(_OURS), fixed_by(_RTKLIB)
    yield Ratio("1.2 km, 20 min, fixed by us", len(ours), len(pairs), "sessions", at_least=1)
    for what, axes in ("in plan", slice(2)), ("in height", slice(2, 3)):
        our, their = (np.sqrt(each.var(axis=0)[axes].sum()) for each in (ours, theirs))
        yield Ratio(f"1.2 km, scatter {what} over RTKLIB's", our, their, "mm", at_most=1)


def _at_its_best(day: DutchDay, ends: Ends, minutes: int) -> Sessions:
    """GLONASS's codes, which differ from make to make, cost RTKLIB many a fix."""
    choices = _RTKLIB, replace(_RTKLIB, systems=frozenset([System.GPS]))
    return max((day.sessions(ends, minutes, e) for e in choices), key=lambda e: e.is_fixed.sum())


def _fixed(what: str, sessions: Sessions, share: float = 0) -> Ratio:
    is_right = sessions.is_fixed & (np.hypot(*sessions.errors[:, :2].T) <= _WRONG)
    return Ratio(what, is_right.sum(), len(is_right), "sessions", at_least=share)


def _honesty(what: str, sessions: Sessions, which: Array) -> Iterator[Ratio]:
    for axis, ratio in zip(_AXES, _rms((sessions.errors / sessions.sigmas)[which]), strict=True):
        yield Ratio(f"{what}, scatter {axis} over σ", ratio, 1, "σ", at_least=0.5, at_most=1.5)


def _rms(rows: Array) -> Array:
    return np.asarray(np.sqrt(np.mean(rows**2, axis=0)))


@contextmanager
def _the_fork(scratch: Path) -> Iterator[None]:
    command = shlex.join([sys.executable, str(Path(__file__).with_name("rtklib_fork.py"))])
    (scratch / "rnx2rtkp").write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    (scratch / "rnx2rtkp").chmod(0o755)
    with patch.dict(os.environ, PATH=f"{scratch}:{os.environ['PATH']}"):
        yield
