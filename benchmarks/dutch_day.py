"""Five Dutch reference stations' real day, cut into sessions."""

import csv
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array
from field_unit.geodesy.axes import local_axes
from field_unit.office.baseline.method import BaselineOptions
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.solving import Baseline, Pair

Ends = tuple[str, str]


class Sessions(NamedTuple):
    """The solutions of some sessions, a row each, in east, north and up."""

    is_fixed: Array
    errors: Array  # from the whole day's solution
    sigmas: Array
    misses: Array  # from the published positions


class DutchDay:
    """With broadcast orbits, and the antennas' calibrations."""

    def __init__(self, data: Path) -> None:
        self.folder = folder = data / "rinex/netherlands_5_stations"
        with (folder / "positions_2021.csv").open() as file:
            rows = list(csv.DictReader(file))
        self.places = {row["name"]: Ecef(*(float(row[axis]) for axis in "xyz")) for row in rows}
        self._recordings = {name: Recording.read(self.file(name)) for name in self.places}
        self.navigation = next(folder.glob("CBW1*"))
        self.products = Products.read([self.navigation], antex=folder / "antennas.atx.gz")
        self._whole_day = cache(lambda ends: self.pair(ends, 0, 1440).solve(BaselineOptions()))

    def file(self, station: str) -> Path:
        return self.folder / f"{station.lower()}0010.21d.gz"

    def parts(self, ends: Ends, hour: float, minutes: float) -> tuple[Recording, Recording]:
        first = self._recordings[ends[0]].first + 3600 * hour
        base, rover = (self._recordings[e].between(first, first + 60 * minutes - 1) for e in ends)
        return base, rover

    def pair(self, ends: Ends, hour: float, minutes: float) -> Pair:
        """Only the base's position is known."""
        base, rover = self.parts(ends, hour, minutes)
        return Pair(base, rover, (self.places[ends[0]], self.products.place(rover)), self.products)

    def sessions(self, ends: Ends, minutes: int, options: BaselineOptions) -> Sessions:
        """One at each hour, or as often as they fit."""
        axes, published = local_axes(self.places[ends[1]]), self.places[ends[1]]
        solved = list(self._solved(ends, minutes, options))
        rovers = np.array([each.rover or (np.nan,) * 3 for each in solved])
        return Sessions(
            np.array([each.is_fixed for each in solved]),
            (rovers - self._whole_day(ends).rover) @ axes.T,
            np.array([each.local_sigmas or (np.nan,) * 3 for each in solved]),
            (rovers - published) @ axes.T,
        )

    def _solved(self, ends: Ends, minutes: int, options: BaselineOptions) -> Iterator[Baseline]:
        for hour in range(0, 24, max(1, minutes // 60)):
            yield self.pair(ends, hour, minutes).solve(options)
