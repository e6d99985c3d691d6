"""Real lines for the solver's tests, and ways to spoil them."""

import csv
from dataclasses import replace
from functools import cache

import numpy as np

from drivers.ellipsoid import Ecef
from field_unit.geodesy.axes import local_axes
from field_unit.geodesy.troposphere.delays import Atmosphere
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.office.baseline.method import BaselineOptions
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.signals import side_by_side
from field_unit.office.baseline.solving import Pair

DUTCH = "rinex/netherlands_5_stations"
WINTER = Atmosphere(TroposphereModel.NIELL, day_of_year=1)


@cache
def recording(data, station):
    return Recording.read(data / DUTCH / f"{station.lower()}0010.21d.gz")


@cache
def products(data, *, precise=False):
    sp3 = [data / DUTCH / "igs21385.sp3.gz"] * precise
    return Products.read((data / DUTCH).glob("CBW1*"), sp3, data / DUTCH / "antennas.atx.gz")


@cache
def published(data):
    with (data / DUTCH / "positions_2021.csv").open() as file:
        return {row["name"]: Ecef(*(float(row[a]) for a in "xyz")) for row in csv.DictReader(file)}


def dutch_pair(data, ends="DELF ZEGV", hour=10, minutes=20, *, precise=False, spoil=None):
    """`spoil` is given the rover's recording, and gives another."""
    first = recording(data, "DELF").first + 3600 * hour
    base, rover = (
        recording(data, e).between(first, first + 60 * minutes - 1) for e in ends.split()
    )
    places = tuple(published(data)[each] for each in ends.split())
    return Pair(base, spoil(rover) if spoil else rover, places, products(data, precise=precise))


@cache
def _f9p(data):
    folder = data / "rinex/f9p_pair_4h"
    base, rover = (Recording.read(folder / f"{end}.obs") for end in ("base", "rover"))
    return base, rover, Products.read([folder / "base.nav"])


def f9p_pair(data, minute=0, minutes=250):
    base, rover, orbits = _f9p(data)
    part = rover.between(rover.first + 60 * minute, rover.first + 60 * (minute + minutes))
    return Pair(base, part, (base.position, rover.position), orbits)


def line_and_sky(pair):
    task = pair.task(BaselineOptions())
    line = side_by_side(task, task.seconds)
    source = task.products.orbit_source(line.times[0], is_precise_only=False)
    return line, source.sky(line.satellites, line.times)


def with_rover(line, **changes):
    return replace(line, rover=replace(line.rover, **changes))


def index_of(line, name):
    return list(map(str, line.satellites)).index(name)


def east_north_up(found, other):
    """From the other baseline's rover to this one's."""
    return local_axes(found.rover) @ np.subtract(found.vector, other.vector)
