from pathlib import Path

import numpy as np
import pytest

from drivers.epoch import System
from drivers.errors import InputError
from drivers.observations.signals import SatelliteId
from field_unit.geodesy.antex import antex_entries, calibration_from, satellite_offsets
from field_unit.geodesy.phase_centres import AntennaCalibration

L1, L2, L5 = 1575.42e6, 1227.6e6, 1176.45e6


def entry(name, *frequencies, valid=()):
    """Each frequency has its code, its offset and its rows of variations at 0°, 45° and 90°."""
    rows = [("", "START OF ANTENNA"), (name, "TYPE / SERIAL NO"), *valid]
    lines = [f"{text:60}{label}" for text, label in (*rows, ("0 90 45", "ZEN1 / ZEN2 / DZEN"))]
    for code, offset, variations in frequencies:
        for kind, size in ("FREQUENCY", offset), ("FREQ RMS", "9 9 9"):
            lines += [f"{'   ' + code:60}START OF {kind}", f"{size:60}NORTH / EAST / UP"]
            lines += ["   NOAZI" + "".join(f"{v:8.2f}" for v in row) for row in variations]
            lines.append(f"{'   ' + code:60}END OF {kind}")
    return [*lines, " " * 60 + "END OF ANTENNA"]


def towards(azimuth, elevation):
    azimuth, elevation = np.radians([azimuth, elevation])
    level = np.cos(elevation)
    return np.array([np.sin(azimuth) * level, np.cos(azimuth) * level, np.sin(elevation)])


def test_an_offset_shortens_the_range_and_a_variation_lengthens_it():
    rows = [(0, 0, 0), (0, 2, 4), (0, 6, 12), (0, 2, 4)]  # the mean; and at 0°, 180° and 360°
    calibration = AntennaCalibration.from_antex(entry("A", ("G01", "10 20 100", rows)))

    def millimetres(*direction):
        return 1000 * calibration.at(L1).lengthening(towards(*direction))

    assert millimetres(0, 90) == pytest.approx(-100)
    assert millimetres(0, 0) == pytest.approx(-10 + 4)
    assert millimetres(90, 0) == pytest.approx(-20 + 8)
    assert millimetres(180, 22.5) == pytest.approx(10 * 0.92388 - 100 * 0.38268 + 9, abs=0.001)


def test_a_frequency_that_is_not_calibrated_takes_the_nearest():
    flat = [(0, 0, 0)]
    both = AntennaCalibration.from_antex(
        entry("A", ("G01", "0 0 60", flat), ("G02", "0 0 90", flat))
    )
    assert [both.at(each).offset[2] for each in (1602e6, L2, L5)] == [0.06, 0.09, 0.09]


def test_real_calibrations_read_with_and_without_azimuths(data):
    path, names = (
        data / "rinex/netherlands_5_stations/antennas.atx.gz",
        ("TRM29659.00 UNAV", "LEIAR25.R4 LEIT"),
    )
    plain, by_azimuth = (calibration_from(antex_entries(names, path)[e], path) for e in names)
    assert 1000 * plain.at(L2).lengthening(towards(0, 90)) == pytest.approx(-119.36)
    assert by_azimuth.at(L1).variations.shape == (73, 19)


def test_a_damaged_entry_is_refused():
    with pytest.raises(InputError, match="damaged"):
        calibration_from(entry("A", ("G01", "0 0 60", [(0, 0)])), Path("a.atx"))


def test_a_satellites_offset_is_that_of_the_one_which_had_its_number_then():
    def satellite(offset, *valid):
        labels = "VALID FROM", "VALID UNTIL"
        dates = [
            (f"{year:6}     6     1", label) for year, label in zip(valid, labels, strict=False)
        ]
        return entry(f"{'BLOCK':20}G04", ("G01", offset, [(0, 0, 0)]), valid=dates)

    Path("a.atx").write_text(
        "\n".join(satellite("279 0 2300", 1993, 2015) + satellite("0 0 1232", 2019))
    )
    years = {year: (year - 1980) * 365.25 * 86_400 for year in (2010, 2017, 2021)}
    found = [satellite_offsets(Path("a.atx"), time) for time in years.values()]
    g04 = SatelliteId(System.GPS, 4)
    assert (list(found[0][g04]), found[1], found[2][g04][2]) == ([0, 0.279, 2.3], {}, 1.232)
