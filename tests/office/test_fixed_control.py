"""What an adjusted point rests on: its sessions, and the job's own control."""

from math import dist
from pathlib import Path

from drivers.ellipsoid import Geodetic
from tests.campaigns import MARKS, by_name, in_2005, log_session, missed, short_rule_for

P3 = Geodetic(37.961, 32.516, 1060)


def test_a_doubtful_set_up_on_the_control_fails_the_points_tied_to_it(cli, process):
    for number, height in ((1, 1.4), (5, 1.61)):
        cli(f"static edit site {number} --before {height - 0.04:.2f} --after {height + 0.04:.2f}")
    result = process()
    assert missed(by_name(result)["P1"]) == ["unsound_set_ups"]
    assert "readings of session 1 differ by 0.080 m" in result.err


def test_a_session_that_gave_no_line_is_no_second_session(cli, campaign):
    book = Path(__file__).parents[2] / "field_unit/rules/books/bohhbuy-2018.toml"
    second = "[static.traverse-static.second_session]\nmin_height_change = 0.1\n"
    Path("twice.toml").write_text(f"{book.read_text()}\n{second}")
    cli("job new twice --crs TM33")
    for name, height, hours in (("N1", 1.4, 0), ("N2", 1.45, 0), ("P1", 1.5, 0), ("P1", 1.7, 1)):
        more = "--rule-book", "twice.toml"
        log_session(Path("twice"), name, MARKS[name], height, hours, *more, is_known=name != "P1")
    assert cli("static status twice 3 --json").json["verdict"] == "compliant"
    assert missed(by_name(cli("process twice control.csv --json"))["P1"]) == ["height_change"]


def tie_p3_to_p1_and_p2():
    for name, mark, height in (
        ("P1", MARKS["P1"], 1.3),
        ("P2", MARKS["P2"], 1.35),
        ("P3", P3, 1.2),
    ):
        log_session(Path("site"), name, mark, height, 2, is_known=name != "P3")


def test_a_traverse_point_may_not_hang_on_the_jobs_traverse_points(process):
    process("--accept")
    tie_p3_to_p1_and_p2()
    result = process("--accept")
    assert (result.json["accepted"], missed(by_name(result)["P3"])) == ([], ["control_class"])
    assert result.json["problems"][0].startswith("P1 is a traverse point, and no traverse point")
    assert process("--class", "P1=c3").json["code"] == "conflicting_class"


def test_a_second_network_is_held_on_the_first_and_falls_with_it(cli, process):
    cli("rejudge site --apply --rule-book", short_rule_for("c3"))
    process("--accept")
    tie_p3_to_p1_and_p2()
    result = process("--accept")
    record = by_name(result)["P3"]["adjusted"]
    assert (result.json["accepted"], record["control"]) == (["P3"], ["P1", "P2"])
    assert dist(record["position"], in_2005(P3)) < 0.015
    assert "Sessions 1, 2, 3" in result.err

    cli("job new other --crs TM33")
    assert "P3 was adjusted from" in cli("points move site other P3").err
    cli("points delete site P2")
    assert "P2 has changed since P3 was adjusted on it" in cli("points show site P3").err
    cli("undo site")
    assert cli("inverse site P1 P3").code == 0

    cli("static edit site 3 --after 1.501")
    assert "Session 3 has changed" in cli("points show site P3").err
    again = process("--accept")
    assert again.json["accepted"] == ["P1", "P2", "P3"]
    assert by_name(again)["P3"]["adjusted"]["control"] == ["N1", "N2"]
    assert cli("audit site").code == 0


def test_a_namesake_far_away_is_not_superseded(cli, process):
    found = by_name(process())
    rows = (
        f"{name},{found[name]['easting'] + east:.4f},{found[name]['northing']:.4f}\n"
        for name, east in (("P1", 900), ("P2", 2))
    )
    Path("old.csv").write_text("name,easting,northing\n" + "".join(rows))
    cli("points import site old.csv")
    assert "P2 is in the job already, and accepting moves it by 2.000 m" in process().err
    refused = process("--accept")
    assert (refused.code, "another P1, 900 m away" in refused.err) == (2, True)
    cli("points edit site P1 --name OLD1")
    assert process("--accept").json["accepted"] == ["P1", "P2"]
