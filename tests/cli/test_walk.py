"""Points by distance or time. Each is judged, and audits like any other."""

from pathlib import Path

import pytest

from tests.wire import BASE, KONYA, Output, moved, stream

HOW = "--receiver log.nmea --rule detail-rtk --antenna-height 2 --base-xyz={},{},{}".format(*BASE)


@pytest.fixture
def walk(cli):
    cli("job new site --crs TM33")

    def along(eastings, arguments, floats=()):
        """One epoch a second."""
        run = [
            Output(second, moved(KONYA, east=east), quality=5 if second in floats else 4)
            for second, east in enumerate(eastings)
        ]
        Path("log.nmea").write_bytes(stream(run))
        result = cli(f"walk site 101 {HOW} {arguments} --json")
        assert cli("audit site --json").json["ok"]
        return result

    return along


def eastings(result):
    return [round(point["easting"] - result.json[0]["easting"]) for point in result.json]


def test_a_point_that_is_due_is_taken_at_the_next_pause(cli, walk):
    steps = [0, 0, 0, 1, 2, 3, 3, 3, 4, 5, 6, 7, 7, 7, 7, 7, 7, 9, 11, 13, 13, 13]
    result = walk(steps, "--metres 5 --line kerb")
    assert (result.code, eastings(result)) == (0, [0, 7, 13])
    assert all(point["compliant"] for point in result.json)
    assert cli("lines list site --json").json[0]["points"] == ["101", "102", "103"]


def test_a_pause_that_misses_the_rule_gives_no_point_and_says_why(walk):
    result = walk([0] * 3 + [6] * 4 + [12] * 3, "--metres 5", floats=range(3, 7))
    assert eastings(result) == [0, 12]
    assert "fixed" in result.err


def test_on_the_move_points_never_comply_and_a_float_epoch_is_skipped(walk):
    result = walk(range(9), "--seconds 3 --on-the-move --override spoil", floats=[3])
    assert (result.code, eastings(result)) == (1, [0, 4, 7])
    assert {point["verdict"] for point in result.json} == {"non-compliant"}


def test_no_two_points_share_an_epoch(walk):
    assert len(walk([0] * 10, "--seconds 1").json) == 3
    assert len(walk([0] * 10, "--seconds 1 --count 2").json) == 2


def test_one_who_never_pauses_gets_nothing_even_with_a_reason(walk):
    result = walk(range(9), "--metres 1 --override hurry")
    assert (result.code, result.json) == (1, [])


@pytest.mark.parametrize(
    "pace", ["", "--metres 5 --seconds 5", "--metres 0.01", "--metres 5 --on-the-move"]
)
def test_a_pace_that_cannot_be_is_refused(walk, pace):
    assert walk([0] * 3, pace).code == 2
