"""Baselines from real files."""

import gzip
import re
from dataclasses import replace
from itertools import product
from math import dist
from pathlib import Path

import hatanaka
import numpy as np
import pytest

from drivers.ellipsoid import Ecef, Geodetic
from field_unit.geodesy.axes import local_axes
from field_unit.office.baseline import precision
from field_unit.office.baseline.method import BaselineOptions
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.rtklib import FIXED, FLOAT, EpochSolution
from field_unit.office.baseline.solving import Pair, trusted_fix


@pytest.fixture(autouse=True)
def _rtklib(program):
    program("rnx2rtkp")


@pytest.fixture
def nagoya(data):
    return data / "rinex/nagoya_1m_pair"


@pytest.fixture
def solve(cli, nagoya):
    def run(
        *options, base=nagoya / "base.obs", rover=nagoya / "rover.obs", nav=nagoya / "base.nav"
    ):
        return cli("baseline --json", base, rover, "--nav", nav, *options)

    return run


def vector(result):
    return np.array([result.json[key] for key in ("dx", "dy", "dz")])


def up(result, other):
    return local_axes(Ecef(*result.json["base_xyz"]))[2] @ (vector(result) - vector(other))


def test_nagoya_agrees_with_its_reference(solve, nagoya):
    base, rover = (
        Geodetic(*map(float, (nagoya / f"{end}_position.txt").read_text().split())).to_ecef()
        for end in ("base", "rover")
    )
    result = solve("--base-xyz={},{},{}".format(*base))
    assert (result.code, result.json["fixed"], result.json["common_seconds"]) == (0, True, 300)
    assert dist(vector(result), np.subtract(rover, base)) < 0.005
    assert "names no antenna" in result.err


def test_the_f9p_pair_agrees_and_its_short_sessions_scatter_as_their_covariances_say(data):
    folder = data / "rinex/f9p_pair_4h"
    base, rover = (Recording.read(folder / f"{end}.obs") for end in ("base", "rover"))
    products = Products.read([folder / "base.nav"])
    places = products.place(base), products.place(rover)
    whole = Pair(base, rover, places, products).solve(BaselineOptions())
    assert whole.is_fixed
    assert dist(whole.rover, (2077971.2949, -5684020.9209, 2006789.7151)) < 0.02

    axes, formal, scaled = local_axes(places[0]), [], []
    for first in range(rover.first, rover.last - 1200, 1200):
        times = {key: time for key, time in rover.times.items() if first <= key <= first + 1200}
        part = Pair(base, replace(rover, times=times), places, products).solve(BaselineOptions())
        error, own = (
            axes @ np.subtract(part.vector, whole.vector),
            axes @ part.formal_covariance @ axes.T,
        )
        formal.append(error**2 / own.diagonal())
        scaled.append(error**2 / precision.of_the_observations(own, part.step).diagonal())
    assert min(np.sqrt(np.mean(formal, axis=0))) > 3
    assert np.sqrt(np.mean(scaled, axis=0)) == pytest.approx([0.9] * 3, abs=0.25)


def test_antenna_heights_and_calibrations_reduce_it_to_the_marks(solve, nagoya, data):
    plain = solve()
    text = (nagoya / "rover.obs").read_text()
    Path("tall.obs").write_text(re.sub(r" {8}0.0000(.*ANTENNA: DELTA)", r"        1.5000\1", text))
    assert up(solve(rover="tall.obs"), plain) == pytest.approx(-1.5, abs=0.001)
    assert up(solve("--base-height", "0,25"), plain) == pytest.approx(0.25, abs=0.001)
    antex = "--antex", data / "antex/AS-ANT2BCAL.atx"
    calibrated = solve(*antex, "--rover-antenna", "as-ant2bcal", "--base-antenna", "ODD")
    assert up(calibrated, plain) == pytest.approx(-0.05, abs=0.015)
    assert "ODD NONE has no known calibration" in calibrated.err
    assert "AS-ANT2BCAL" not in calibrated.err


def test_the_comparison_gives_the_height_that_each_choice_gives_alone(solve):
    usual = solve("--compare")
    changes = {
        (each["troposphere"], each["mask"]): each["height_change"]
        for each in usual.json["variants"]
    }
    assert list(changes) == list(product(("model", "estimated", "gradients"), (10, 15, 20)))
    assert changes["model", 15] == 0
    alone = up(solve("--troposphere", "gradients", "--mask", 20), usual)
    assert abs(alone) > 0.001  # or a comparison that varied nothing would pass
    assert changes["gradients", 20] == pytest.approx(alone, abs=0.0003)


def test_packing_and_file_names_change_nothing(solve, nagoya):
    Path("-k *%Y.crx.gz").write_bytes(
        hatanaka.compress((nagoya / "rover.obs").read_bytes().replace(b"X1 ", b"X1X"))
    )
    Path("n.gz").write_bytes(gzip.compress((nagoya / "base.nav").read_bytes()))
    assert vector(solve(rover="./-k *%Y.crx.gz", nav="n.gz")) == pytest.approx(
        vector(solve()), abs=1e-4
    )


def test_a_version_2_rover_gives_the_same_line(solve, nagoya, rtklib):
    rtklib("convbin", "-r", "rinex", "-v", "2.11", "-o", "old.24o", nagoya / "rover.obs")
    old = solve(rover="old.24o")
    assert old.json["fixed"]
    assert vector(old) == pytest.approx(vector(solve()), abs=0.005)


def test_version_4_gives_a_zero_baseline_with_itself(solve, data):
    day, nav = (next((data / "rinex/formats").glob(each)) for each in ("KMS3*MO.crx", "KMS3*MN*"))
    assert vector(solve(base=day, rover=day, nav=nav)) == pytest.approx([0, 0, 0], abs=0.002)


def test_precise_orbits_are_used_and_must_cover_the_time(solve, data):
    folder = data / "rinex/esbc_24h_with_sp3"
    day, nav, sp3 = (next(folder.glob(each)) for each in ("*MO.crx.gz", "*MN.rnx.gz", "*SP3.gz"))
    whole, products = Recording.read(day), Products.read([nav], [sp3])
    hour = replace(
        whole,
        last=whole.first + 3600,
        times={k: t for k, t in whole.times.items() if k <= whole.first + 3600},
    )
    found = Pair(hour, hour, (whole.position,) * 2, products).solve(BaselineOptions())
    assert (found.orbit_accuracy, found.length < 0.002) == (0.032, True)
    products.precise.records.update(
        {time: {"G01": each["G01"]} for time, each in products.precise.records.items()}
    )
    assert Pair(hour, hour, (whole.position,) * 2, products).solve(BaselineOptions()).vector is None
    assert "do not cover" in solve("--sp3", sp3).err


def test_an_empty_solution_is_not_fixed(solve):
    result = solve("--mask", "60", "--systems", "GPS")
    assert (result.code, result.json["fixed"], result.json["dx"]) == (1, False, None)


def test_glonass_alone_is_float(solve):
    result = solve("--systems", "GLONASS")
    assert (result.code, result.json["fixed"]) == (1, False)
    assert result.json["covariance"][0][0] > 0.02**2


@pytest.mark.parametrize(
    ("qualities", "wander", "is_trusted"),
    [
        ("ffffFFFFFFFf", 0, True),
        ("fffffffffffF", 0, False),
        ("FFFFFFFFFfff", 0, False),
        ("F" * 12, 0.01, False),
    ],
)
def test_only_a_steady_fix_is_trusted(qualities, wander, is_trusted):
    fixes = [
        EpochSolution(
            at, np.array([wander * at, 0, 0]), FIXED if quality == "F" else FLOAT, 9, np.eye(3), 5
        )
        for at, quality in enumerate(qualities)
    ]
    assert bool(trusted_fix(fixes, 1000)) is is_trusted


def test_mistakes_are_named(solve, data, monkeypatch):
    other = data / "rinex/f9p_pair_4h"
    assert "that day's" in solve(nav=other / "base.nav").err
    assert "from the position given" in solve("--base-xyz=-3817580,3562839,3650259").err
    monkeypatch.setenv("PATH", "")
    result = solve()
    assert (result.code, "sudo apt install rtklib" in result.err) == (3, True)
