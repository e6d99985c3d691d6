"""`baseline` on real files, as a user runs it."""

import gzip
import re
from itertools import product
from math import dist
from pathlib import Path

import hatanaka
import numpy as np
import pytest

from drivers.ellipsoid import Ecef, Geodetic
from field_unit.geodesy.axes import local_axes
from field_unit.geodesy.troposphere.model import TroposphereModel
from tests.lines import DUTCH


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


def test_nagoya_agrees_with_its_reference_with_no_rtklib(solve, nagoya, monkeypatch):
    monkeypatch.setenv("PATH", "")
    base, rover = (
        Geodetic(*map(float, (nagoya / f"{end}_position.txt").read_text().split())).to_ecef()
        for end in ("base", "rover")
    )
    result = solve("--base-xyz={},{},{}".format(*base))
    assert (result.code, result.json["fixed"], result.json["common_seconds"]) == (0, True, 300)
    assert dist(vector(result), np.subtract(rover, base)) < 0.005
    assert (result.json["engine"], "names no antenna" in result.err) == ("own", True)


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


def test_an_empty_solution_is_not_fixed(solve):
    result = solve("--mask", "60", "--systems", "GPS")
    assert (result.code, result.json["fixed"], result.json["dx"]) == (1, False, None)


def test_glonass_alone_is_float(solve):
    result = solve("--systems", "GLONASS")
    assert (result.code, result.json["fixed"]) == (1, False)
    assert "too few satellites of GPS" in result.json["why_float"]


@pytest.mark.parametrize("system", ["GPS", "Galileo", "BeiDou"])
def test_each_system_fixes_it_alone(solve, system):
    alone = solve("--systems", system)
    assert alone.json["fixed"]
    assert vector(alone) == pytest.approx(vector(solve()), abs=0.008)


def test_a_rover_on_l1_and_l5_fixes_on_a_base_that_has_l2_as_well(solve, nagoya):
    text = (nagoya / "rover.obs").read_text()
    Path("l5.obs").write_text(text.replace("L2W", "X2W").replace("L2L", "X2L"))
    found = solve("--systems=GPS", rover="l5.obs")
    assert (found.json["fixed"], found.json["ionosphere"]) == (True, "estimated")
    assert vector(found) == pytest.approx(vector(solve()), abs=0.008)


def test_beidou_under_the_codes_of_rinex_3_02_is_used(solve, data):
    base, rover = (data / f"rinex/awkward/bds_{e}.obs.gz" for e in ("302_1I_base", "2I_rover"))
    result = solve(base=base, rover=rover)
    assert (result.json["fixed"], result.json["satellites"]) == (True, 40)


def test_single_satellites_can_be_switched_off(solve):
    def used(*options):
        return {each["satellite"] for each in solve(*options).json["residuals"]}

    one, other = sorted(every := used())[:2]
    assert every - used("--without-satellites", f"{one.lower()}, {other}") == {one, other}
    assert "not a satellite's name" in solve("--without-satellites", "7").err


def test_a_part_is_chosen_by_its_time(solve):
    part = solve("--from", "2024-06-24T08:21", "--to", "2024-06-24T08:23:00")
    assert (part.json["start"], part.json["common_seconds"]) == ("2024-06-24T08:20:42.000Z", 115)
    outside = solve("--from", "2024-06-25T00:00")
    assert (outside.code, "runs from 2024-06-24T08:20 to" in outside.err) == (2, True)


@pytest.mark.parametrize("name", ["-Unknown-", "NONE", "ADVNULLANTENNA", "UNKNOWN EXT"])
def test_a_placeholder_at_both_ends_is_no_antenna_that_cancels(solve, nagoya, name):
    for end in "base", "rover":
        text = (nagoya / f"{end}.obs").read_text()
        Path(end).write_text(text.replace(f"{'Unknown':20}{'Unknown':20}", f"{'':20}{name:20}"))
    assert "names no antenna" in solve(base="base", rover="rover").err
    assert "names no antenna" in solve(f"--base-antenna={name}", f"--rover-antenna={name}").err


def test_an_antex_file_that_is_cut_short_or_is_none_is_refused(solve, data):
    text = (data / "antex/AS-ANT2BCAL.atx").read_text()
    for content in text[: text.index("END OF FREQUENCY") + 17], "<html>404</html>", "":
        Path("a.atx").write_text(content)
        result = solve("--antex", "a.atx", "--rover-antenna", "AS-ANT2BCAL")
        assert (result.code, "as ANTEX" in result.err) == (2, True)


@pytest.fixture
def dutch(cli, data):
    """Twenty minutes of a 35 km line."""
    folder = data / DUTCH
    files = folder / "delf0010.21d.gz", folder / "zegv0010.21d.gz"
    span = "--from=2021-01-01T10:00", "--to=2021-01-01T10:20", "--nav", next(folder.glob("CBW1*"))
    return lambda *options: cli("baseline", *files, *span, *options)


@pytest.mark.slow
def test_the_comparison_gives_the_height_that_each_choice_gives_alone(dutch):
    usual = dutch("--compare", "--json", "--report", "line.html")
    models = {(each["troposphere_model"], each["mask"]): each for each in usual.json["models"]}
    treatments = {(each["troposphere"], each["mask"]): each for each in usual.json["variants"]}
    assert list(models) == list(product(TroposphereModel, (10, 15, 20)))
    assert list(treatments) == list(product(("model", "estimated", "gradients"), (10, 15, 20)))
    assert models["niell", 15]["height_change"] == 0
    for compared, options in (
        (models["chao", 10], ("--troposphere-model=chao", "--mask=10")),
        (treatments["model", 10], ("--troposphere=model", "--mask=10")),
    ):
        alone = up(dutch("--json", *options), usual)
        assert abs(alone) > 0.001  # or a comparison that varied nothing would pass
        assert compared["height_change"] == pytest.approx(alone, abs=0.0003)
    assert {name for (name, _), each in models.items() if not each["suitable"]} == {"none"}

    report = Path("line.html").read_text()
    assert report.count("the troposphere is ignored") == 3
    assert all(f">{each['satellite']}<" in report for each in usual.json["residuals"])
    assert re.search(r"none +15° .* the troposphere is ignored", dutch("--compare").out)


def weather_file(hour):
    rows = [
        ("     2.11           METEOROLOGICAL DATA", "RINEX VERSION / TYPE"),
        ("     3    PR    TD    HR", "# / TYPES OF OBSERV"),
        (f"{0:14.4f}{0:14.4f}{0:14.4f}{400:14.4f} PR", "SENSOR POS XYZ/H"),
        ("", "END OF HEADER"),
    ]
    readings = (
        f" 24  6 24 {hour:2} {minute}  0  965.0{t:7.1f}   70.0"
        for minute, t in ((21, 24), (24, 26))
    )
    Path("site.24m").write_text("\n".join([*(f"{a:60}{b}" for a, b in rows), *readings, ""]))
    return "site.24m"


def test_weather_is_typed_or_read_from_a_file(solve):
    assert solve().json["weather"] is None
    for typed in "25,1001.5,70", "25°C; 1001,5 hPa; 70%":
        found = solve("--weather", typed).json["weather"]
        assert list(found.values()) == pytest.approx([25, 1001.5, 70, 105], abs=2)
    found = solve("--weather", weather_file(8)).json["weather"]
    assert found == {"temperature": 25, "pressure": 965, "humidity": 70, "height": 400}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--weather", "25,850,70"], "implausible at a height of"),
        (["--weather", "25,1000,70,50000"], "No weather is read"),
        (["--weather", "25,1000"], "°C,hPa,%"),
        (["--base-xyz=-3817580,3562839,3650259"], "from the position given"),
        (["--engine=rtklib", "--troposphere-model=chao"], "our own engine"),
        (["--report", "rover.obs"], "ends in .html"),
    ],
)
def test_mistakes_are_named(solve, options, words):
    result = solve(*options)
    assert (result.code, words in result.err) == (2, True)


def test_files_of_another_time_are_named(solve, data):
    assert "that day's" in solve(nav=data / "rinex/f9p_pair_4h/base.nav").err
    assert "do not cover" in solve("--sp3", data / DUTCH / "igs21385.sp3.gz").err
    assert "no weather for the time" in solve("--weather", weather_file(14)).err


@pytest.mark.parametrize("option", ["--engine=rtklib", "--second-opinion"])
def test_rtklib_is_asked_for_only_when_it_is_wanted(solve, monkeypatch, option):
    monkeypatch.setenv("PATH", "")
    result = solve(option)
    assert (result.code, "sudo apt install rtklib" in result.err) == (3, True)
