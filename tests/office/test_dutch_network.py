"""Real points on three real stations 35 to 208 km away, with no RTKLIB."""

import shutil
from pathlib import Path

import pytest

from field_unit.cli.main import run
from tests.campaigns import by_name, missed
from tests.dutch import NEW, REFERENCES
from tests.sharing import made_once

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def _no_programs(monkeypatch):
    monkeypatch.setenv("PATH", "")


@pytest.fixture
def process(cli, dutch):
    """ROVN, logged in two sessions."""

    def files(stations):
        return [*map(str, [*map(dutch.whole, stations), *dutch.products])]

    def observe(folder):
        job = str(folder / "site")
        run(["job", "new", job, "--crs", "EPSG:25832"])
        for number in "12":
            form = "--rule", "tusaga-static", "--pillar", "--antenna", "SEPCHOKE_B3E6 SPKE"
            book = "--rule-book", str(dutch.book)
            receiver = "--receiver", str(dutch.folder / f"rovn_session{number}.ubx")
            run(["static", "start", job, "ROVN", *form, *book, *receiver, "--before", "0 0 0"])
            run(["static", "edit", job, number, "--after", "0 0 0"])
        run(["process", job, str(dutch.control), *files(REFERENCES)])

    shutil.copytree(made_once("rovn", observe) / "site", "site")
    shutil.copy(dutch.control, ".")
    return lambda *more, stations=REFERENCES: cli("process site --json", *files(stations), *more)


@pytest.fixture
def process_imported(cli, dutch):
    """ZEGV and ROVN, from two hours of their RINEX and with no orbits yet."""
    cli("job new site --crs EPSG:25832")
    form = "--rule", "tusaga-static", "--pillar", "--before", "0 0 0", "--after", "0 0 0"
    for name in NEW:
        file = dutch.two_hours(name)
        cli(f"static import site --point {name}", file, *form, "--rule-book", dutch.book)
    files = dutch.control, *dutch.products
    return lambda *more: cli("process site --free ZEGV --json", *files, *more)


def error_in_plan(dutch, result, name):
    return dutch.error_in_plan(name, result.json["adjustment"]["points"][name]["observed_xyz"])


def test_two_points_from_their_rinex_on_the_stations_daily_files(cli, dutch, process_imported):
    """The day-long lines between the stations are so precise that σ0 on the control is about 7."""
    result = process_imported("--accept", *map(dutch.whole, REFERENCES))
    assert (result.code, result.json["accepted"]) == (0, ["ROVN", "ZEGV"])
    for name, point in by_name(result).items():
        assert error_in_plan(dutch, result, name) < 0.025
        assert max(point["adjusted"]["sigmas"]) < 0.02
    assert result.json["adjustment"]["sigma0"] > 5
    assert "Residuals" in Path("site/processing/lines/1-DELF.1.html").read_text()
    assert cli("audit site").code == cli("points export site out.csv").code == 0
    assert Path("out.csv").read_text().count(",compliant") == 2


def test_the_new_points_own_files_are_no_references(dutch, process_imported):
    """They come with a `*`. ZEGV's would take the lines of its session, and leave it no point."""
    result = process_imported(*map(dutch.two_hours, NEW + REFERENCES))
    assert (result.code, [*by_name(result)]) == (0, ["ROVN", "ZEGV"])
    assert "zegv001j.21o is not used as a reference, since session 1 has" in result.err
    assert "rovn001j.21o is not used as a reference, since session 2 has" in result.err


@pytest.mark.parametrize(
    ("option", "check"),
    [("--mask=9", "processing_mask"), ("--troposphere-model=none", "unmodelled_baselines")],
)
def test_an_unlawful_way_of_solving_passes_no_point(cli, dutch, process_imported, option, check):
    files = map(dutch.two_hours, REFERENCES)
    result = process_imported(*files, option, "--accept", "--override", "a trial")
    assert [check in missed(point) for point in result.json["points"]] == [True, True]
    assert cli("points show site ROVN --json").json["verdict"] == "non-compliant"
    assert cli("audit site --json").json["revised"] == []


def test_the_clean_network_passes(cli, dutch, process):
    result = process("control.csv", "--accept")
    assert (result.code, result.json["problems"], result.json["accepted"]) == (0, [], ["ROVN"])
    assert error_in_plan(dutch, result, "ROVN") < 0.025
    assert 0.5 < result.json["adjustment"]["free"]["sigma0"] < 1.5
    assert by_name(result)["ROVN"]["adjusted"]["class_source"] == "limits"
    assert "not surrounded" not in result.err
    assert "sets no precision for c1" in process("control.csv", "--class=ROVN=c1").err
    audit = cli("audit site --json").json
    assert (audit["ok"], audit["revised"]) == (True, [])


@pytest.mark.parametrize(("session", "height"), [(2, 0.2), (2, 0.1), (1, 0.1)])
def test_a_wrong_antenna_height_fails_and_its_set_ups_are_named(cli, process, session, height):
    readings = f"{height} {height} {height}"
    cli(f"static edit site {session} --before", readings, "--after", readings)
    result = process("control.csv", "--accept")
    assert (result.code, result.json["accepted"]) == (1, [])
    assert {"repeat_vertical", "failed_tests"} <= {*missed(by_name(result)["ROVN"])}
    named = "check the antenna heights of ROVN in session 1, ROVN in session 2."
    assert sum(problem.endswith(named) for problem in result.json["problems"]) == 1
    assert named in Path("site/processing/report.html").read_text()


def test_stations_that_do_not_surround_it_are_warned_of(process):
    result = process("control.csv", stations=["WSRA"])
    assert "ROVN is not surrounded by WSRA, and would be by WSRA, ZEGV, EIJS" in result.err
    assert "add the RINEX of ZEGV, EIJS." in result.err
    unused = process("control.csv", "--without", "EIJS.1", stations=["WSRA", "EIJS"])
    assert "add the RINEX of ZEGV." in unused.err


def test_control_from_the_headers_is_marked_and_never_passes(cli, process):
    assert "--control-from-headers" in process(stations=["WSRA"]).err
    result = process("--control-from-headers", "--accept", stations=["WSRA"])
    assert (result.json["control_from_headers"], result.json["accepted"]) == (["WSRA"], [])
    assert "control_frame" in missed(by_name(result)["ROVN"])
    assert "taken from RINEX headers" in Path("site/processing/report.html").read_text()
    process("--control-from-headers", "--accept", "--override", "a trial", stations=["WSRA"])
    record = cli("points show site ROVN --json").json["adjusted"]
    assert (record["hangs_on"], record["velocity"]) == ({"WSRA": "header"}, None)
    in_the_headers_frame = 3859571.8076, 413007.6749, 5044091.5729
    assert record["position"] == pytest.approx(in_the_headers_frame, abs=0.05)
    assert cli("audit site").code == 0
