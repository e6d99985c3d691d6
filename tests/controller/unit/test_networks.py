"""A rover's day on networks as their makers build them."""

from pathlib import Path

import pytest

from field_unit.controller.unit.passwords import keep_password
from field_unit.simulator.vrs_caster import MOUNT, USER, VrsCaster
from tests.background import free_port
from tests.casters import ICY, ScriptedCaster, StationCaster
from tests.units import BASE_MARK, ON_ITS_MARK, PASSWORD, ROVER_MARK, change_step, profile
from tests.wire import BAN_PAGE, BASE, RTCM_2, Output, cmr, moved, rtcm, rtcm_1005

pytestmark = pytest.mark.usefixtures("job")

TAKES_CORS = '[rover]\ncorrections = ["cors"]\n'


def technique(result):
    found = next(check for check in result.json["checks"] if check["id"] == "technique")
    return found["measured"], found["declared"], found["status"]


def station_id(rover):
    return rover.when(lambda status: status["reference"]["station"])["reference"]["station"]["id"]


@pytest.fixture
def on_vrs(unit, background, tmp_path):
    port = background.start(VrsCaster(PASSWORD).listening())
    keep_password(tmp_path / "secrets.toml", "cors", PASSWORD)
    rover = unit("rover", TAKES_CORS + profile("cors", port, MOUNT, USER)).start()
    rover.when_fixed()
    return rover


@pytest.fixture
def on(unit, background):
    def connect(caster, **keys):
        port = background.start(caster.listening())
        return unit("rover", TAKES_CORS + profile("cors", port, "M", **keys)).start()

    return connect


def test_the_virtual_station_follows_the_surveyor(on_vrs, clock):
    for name, (north, station) in enumerate([(0, 100), (1000, 100), (1600, 101), (6000, 102)]):
        change_step(on_vrs.receiver, mark=moved(ROVER_MARK, north=north))
        clock.sleep(8)
        point = on_vrs.measure(name, "detail").json
        assert (point["rule"], point["compliant"]) == ("detail-network-rtk", True)
        assert point["occupations"][0]["station_id"] == station


def test_a_station_is_not_renewed_under_an_occupation_that_it_can_serve(on_vrs, clock):
    measuring = clock.beside(on_vrs.measure, "1", "detail", "--epochs", 20)
    clock.sleep(6)
    change_step(on_vrs.receiver, mark=moved(ROVER_MARK, north=1800))
    point = clock.wait(measuring).json
    assert (point["compliant"], point["occupations"][0]["station_id"]) == (True, 100)
    on_vrs.when(lambda status: status["reference"]["station"]["id"] == 101)


def test_an_occupation_begun_beyond_the_limit_waits_for_the_new_station(on_vrs):
    change_step(on_vrs.receiver, mark=moved(ROVER_MARK, north=2500))
    point = on_vrs.measure("1", "detail-network-rtk").json
    assert (point["compliant"], point["occupations"][0]["station_id"]) == (True, 101)


def test_a_physical_station_on_a_vrs_mount_is_a_single_base_and_is_left_connected(on, clock):
    caster = StationCaster(moved(ROVER_MARK, north=3000), listed_as="VRS")
    rover = on(caster)
    rover.when(lambda status: status["reference"]["listed_service"] == "vrs")
    for name, rule in enumerate(("detail", "detail-rtk")):
        point = rover.measure(name, rule).json
        assert (point["rule"], point["compliant"]) == ("detail-rtk", True)
    clock.sleep(130)
    assert (caster.streams, rover.status["alarms"]) == (1, [])


def test_a_network_that_serves_a_distant_station_is_asked_again_now_and_then(on, clock):
    caster = StationCaster(moved(ROVER_MARK, north=40_000), listed_as="VRS")
    rover = on(caster)
    assert "distant station" in rover.alarm("virtual_station_distance")
    clock.sleep(130)
    assert caster.streams == 2


def test_a_station_exactly_where_the_rover_said_it_was_is_virtual(on):
    rover = on(StationCaster(None))
    point = rover.measure("1", "detail").json
    assert (point["rule"], point["compliant"]) == ("detail-network-rtk", True)


def test_an_f9p_on_fkp_is_told_the_casters_own_vrs_mount(on):
    gradients = rtcm((1034 << 52).to_bytes(8))
    rover = on(StationCaster(moved(ROVER_MARK, north=40_000), listed_as="FKP", more=gradients))
    assert rover.alarm("reference_distance", "This caster lists VRS_MSM.")
    result = rover.measure("1", "detail-network-rtk", "--timeout", 8, "--technique", "fkp")
    assert (result.code, technique(result)) == (1, ("single", False, "fail"))


def test_i_max_is_declared_in_the_profile_and_the_record_says_so(on, cli, tmp_path):
    rover = on(StationCaster(moved(ROVER_MARK, north=40_000)), technique="i-MAX")
    rover.when(lambda status: status["reference"]["listed_service"] == "single")
    result = rover.measure("1", "detail")
    assert (result.code, technique(result)) == (0, ("mac", True, "pass"))
    assert cli("audit site").code == cli("points export site report.html").code == 0
    report = (tmp_path / "report.html").read_text()
    assert "imax as declared" in report
    assert "127.0.0.1 (Konya-Net)" in report


def test_the_rule_follows_a_fail_over_in_the_middle_of_a_traverse_point(
    unit, background, tmp_path, clock, cli
):
    own, cors = free_port(), background.start(VrsCaster(PASSWORD).listening())
    keep_password(tmp_path / "secrets.toml", "cors", PASSWORD)
    sends = f'role = "idle"\n[base]\noutputs = ["caster"]\n[caster]\nport = {own}\n'
    base = unit("base", sends, BASE_MARK).start()
    base(f"base start {ON_ITS_MARK}")
    takes = '[rover]\ncorrections = ["own", "cors"]\n' + profile("own", own, "BASE")
    rover = unit("rover", takes + profile("cors", cors, MOUNT, USER)).start()
    assert rover.measure("P1", "traverse").json["rule"] == "traverse-rtk"

    measuring = clock.beside(rover.measure, "P1", "traverse", "--epochs", 30, "--override", "soon")
    clock.sleep(3)
    base("role idle")
    point = clock.wait(measuring).json
    rules = [each["rule"] for each in point["occupations"]]
    assert rules == ["traverse-rtk", "traverse-network-rtk"]
    missed = [check["id"] for check in point["checks"] if check["status"] != "pass"]
    assert (missed, cli("audit site").code) == (["occupation_separation"], 0)


def test_a_base_on_a_detail_point_says_so_to_every_rover(unit, cli, monkeypatch):
    at_the_base = f"steps = [{{mark = {list(BASE_MARK)}}}]\nbase = {list(ROVER_MARK)}"
    Path("there.toml").write_text(at_the_base)
    assert (
        cli("measure site 7 --receiver sim:there.toml --rule detail --antenna-height 2").code == 0
    )
    monkeypatch.setattr("field_unit.survey.point.DOUBTS", ())  # as if it had not been simulated
    port = free_port()
    sends = f'role = "idle"\n[base]\noutputs = ["caster"]\n[caster]\nport = {port}\n'
    base = unit("base", sends, BASE_MARK).start()
    assert "47(1)" in base("base start --point 7 --job site --antenna-height 2").out
    rover = unit("rover", TAKES_CORS + profile("cors", port, "BASE")).start()
    assert "47(1)" in rover.alarm("base_class")
    result = rover.measure("8", "detail")
    assert (result.code, result.json["stored"], result.json["verdict"]) == (1, True, "provisional")
    assert station_id(rover) == 4094


@pytest.mark.parametrize(
    ("script", "named"),
    [
        ([ICY, cmr(0x94)], "sends CMR"),
        (
            [
                ICY,
                *[part for at in range(0, len(RTCM_2), 9) for part in (RTCM_2[at : at + 9], 0.1)],
            ],
            "sends RTCM 2",
        ),
        ([ICY + BAN_PAGE], "(HTML)"),
        ([b"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n" + BAN_PAGE], "(HTML)"),
        ([BAN_PAGE], "(HTML)"),
    ],
)
def test_a_stream_that_is_not_rtcm_3_is_named_at_once(background, cli, script, named):
    caster = ScriptedCaster(*script, then="hang up")
    port = background.start(caster.listening())
    command = f"ntrip record --host 127.0.0.1 --port {port} --mount M --seconds 60 --output out"
    result = cli(command)
    assert (result.code, len(caster.requests)) == (3, 1)
    assert named in result.err


def test_a_receiver_that_needs_msm_is_told_so_on_a_legacy_stream(unit, background, data):
    legacy = (data / "rtcm3/legacy_1004_1012_1019_1020.rtcm3").read_bytes()[:3000]
    port = background.start(ScriptedCaster(ICY, *[legacy, 1] * 99).listening())
    rover = unit("rover", TAKES_CORS + profile("cors", port, "M"), receiver="lg290p").start()
    change_step(rover.receiver, fix="single")
    assert "with MSM" in rover.alarm("needs_msm")


def test_nmea_beside_rtcm_3_is_no_fault_but_nmea_alone_is_named(background, cli):
    def record(*script):
        port = background.start(ScriptedCaster(ICY, *script).listening())
        return cli(f"ntrip record --host 127.0.0.1 --port {port} --mount M --seconds 20 --output o")

    assert record(bytes(Output()), 1, rtcm_1005(1, BASE)).code == 0
    assert "sends NMEA" in record(bytes(Output())).err
