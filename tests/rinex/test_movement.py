"""Real fixed stations stand still, and a real move shows."""

from dataclasses import replace

import numpy as np
import pytest

from drivers.epoch import System
from drivers.observations.signals import Signal
from field_unit.geodesy.local import wander
from field_unit.geodesy.orbits import Orbits
from field_unit.geodesy.single_point import steady_positions
from field_unit.rinex.quality.check import check_quality
from field_unit.rinex.quality.ranges import each_minute
from field_unit.rinex.reading.navigation import read_navigation
from field_unit.rinex.reading.observations import ObservationFile
from field_unit.survey.static.own_positions import OwnPositions


@pytest.fixture(scope="module")
def ephemerides(dutch):
    return read_navigation(dutch.navigation)


@pytest.fixture(scope="module")
def delf(dutch):
    """Its place, and its whole day."""
    file = ObservationFile(dutch.whole("DELF"))
    return file.header.position, list(file.batches())


def on_one_band(batch):
    def hidden(system, types):
        return [name if Signal(system, name[1:]).is_upper_band else "X1" for name in types]

    tables = {s: replace(each, types=hidden(s, each.types)) for s, each in batch.tables.items()}
    return replace(batch, tables=tables)


class Epoch:
    """As much of a receiver's raw epoch as a position needs."""

    def __init__(self, ranges, at):
        self.time = float(ranges.times[at])
        self._codes = zip(ranges.satellites, ranges.metres[:, at].tolist(), strict=True)

    def ranges(self):
        return {satellite: code for satellite, code in self._codes if not np.isnan(code)}


def test_a_fixed_station_stands_still(dutch, ephemerides):
    assert check_quality(dutch.two_hours("DELF"), ephemerides, 10).movement < 4


@pytest.mark.parametrize(("bands", "metres"), [(lambda batch: batch, 5), (on_one_band, 9)])
def test_it_does_so_all_day_with_gps_alone(delf, ephemerides, bands, metres):
    _, batches = delf
    orbits = Orbits(each for each in ephemerides if each.satellite.system is System.GPS)
    places = [p for b in batches for p in steady_positions(orbits, each_minute(bands(b)))]
    assert len(places) > 1000
    assert wander(places) < metres


@pytest.mark.slow
def test_it_does_so_when_it_is_logged_as_a_base(delf, ephemerides):
    """That afternoon, its plain single-point positions stray 16 m."""
    own, ranges = OwnPositions(), each_minute(on_one_band(delf[1][2]))
    for at, time in enumerate(ranges.times):
        near = [each for each in ephemerides if abs(each.time - time) <= 2 * 3600]
        own.solve(Epoch(ranges, at), near)
    assert len(own.places) > 300
    assert wander(own.places) < 9


def test_a_move_in_the_last_minutes_shows_however_far(dutch, ephemerides, tmp_path):
    here, there = (dutch.two_hours(name).read_text() for name in ("DELF", "ZEGV"))
    late = " 21  1  1 10 56  0.0"
    types = "".join(line for line in there.splitlines(True) if "TYPES OF OBSERV" in line)
    change = f"{'4':>29}{types.count('TYPES'):3}\n{types}"
    (path := tmp_path / "moved.21o").write_text(
        here[: here.index(late)] + change + there[there.index(" 21 01 01 10 56 00.0") :]
    )
    assert check_quality(path, ephemerides, 10).movement == pytest.approx(35_272, abs=20)
