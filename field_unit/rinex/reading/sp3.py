"""Precise orbits in SP3."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.signals import SYSTEMS_BY_LETTER, SatelliteId
from field_unit.files.lines import lines_of
from field_unit.files.packing import CutShortError, Source, sources
from field_unit.geodesy.precise_orbits import PreciseOrbits
from field_unit.rinex.reading.epochs import calendar_seconds, gps_seconds
from field_unit.rinex.reading.kinds import InputKind, sources_of

MAX_EPOCHS = 20_000
_TO_METRES_AND_SECONDS = 1000, 1000, 1000, 1e-6
_NO_CLOCK = 0.9  # a missing one is written as 999999.999999 microseconds
_LOWEST_ORBIT = 20_000_000  # a missing position is written as zeros

_States = dict[float, dict[SatelliteId, list[float]]]  # by GPS time


def read_sp3(paths: Iterable[Path]) -> PreciseOrbits:
    states: _States = defaultdict(dict)
    accuracies: dict[SatelliteId, float] = {}
    for path in paths:
        try:
            for source in sources_of(path, InputKind.SP3) or sources(path):
                _read(source, states, accuracies)
        except (CutShortError, ValueError) as error:
            raise InputError(
                Message("Cannot read {file} as SP3 orbits.", file=path),
                remedy=Remedy("Fetch it again."),
                code="not_sp3",
            ) from error
    times, tables = sorted(states), {}
    for satellite in sorted({each for epoch in states.values() for each in epoch}):
        rows = [states[time].get(satellite, [np.nan] * 4) for time in times]
        table = tables[satellite] = np.array(rows) * _TO_METRES_AND_SECONDS
        table[np.abs(table[:, 3]) > _NO_CLOCK, 3] = np.nan
        table[~(np.linalg.norm(table[:, :3], axis=1) > _LOWEST_ORBIT)] = np.nan
    is_filled = ~np.isnan([each[:, 0] for each in tables.values()]).all(axis=0)
    tables = {satellite: table[is_filled] for satellite, table in tables.items()}
    return PreciseOrbits(np.array(times)[is_filled], tables, accuracies)


def _read(source: Source, states: _States, accuracies: dict[SatelliteId, float]) -> None:
    names, exponents, scale, epoch = list[str](), list[str](), "", None
    for line in lines_of(source):
        if line.startswith(("+ ", "++")):
            cells = (line[at : at + 3] for at in range(9, 60, 3))
            (exponents if line[1] == "+" else names).extend(cells)
        elif line.startswith("%c"):
            scale = scale or line[9:12]
        elif line.startswith("* "):
            epoch = states[gps_seconds(calendar_seconds(line[1:]), scale)]
            if len(states) > MAX_EPOCHS:
                raise InputError(
                    Message(
                        "{file} takes the orbits past {most} epochs.",
                        file=source.path,
                        most=MAX_EPOCHS,
                    ),
                    remedy=Remedy("Give fewer days."),
                    code="too_many_orbits",
                )
        elif line.startswith("P") and epoch is not None and (satellite := _named(line[1:4])):
            epoch[satellite] = [
                float(line[at : at + 14].strip() or "nan") for at in (4, 18, 32, 46)
            ]
    if not any(states.values()):
        raise ValueError
    for satellite, exponent in zip(map(_named, names), exponents, strict=False):
        if satellite and 0 < int(exponent.strip() or 0) < 20:
            accuracies[satellite] = max(2 ** int(exponent) / 1000, accuracies.get(satellite, 0))


def _named(text: str) -> SatelliteId | None:
    system, number = SYSTEMS_BY_LETTER.get(text[:1].strip() or "G"), int(text[1:].strip() or 0)
    return SatelliteId(system, number) if system and number else None
