"""End to end: a base or a network, a link, a rover, and a point in a job."""

from pathlib import Path

import pytest

from field_unit.controller.unit.passwords import keep_password
from field_unit.simulator.radios.e22 import EmulatedE22
from field_unit.simulator.radios.sik import EmulatedSik
from field_unit.simulator.vrs_caster import MOUNT, USER, VrsCaster
from tests.background import free_port
from tests.casters import ICY, ScriptedCaster
from tests.units import BASE_MARK, ON_ITS_MARK, PASSWORD, ROVER_MARK, change_step, profile
from tests.wire import BASE, ecef, moved, rtcm, rtcm_1005

pytestmark = pytest.mark.usefixtures("job")

SENDS_BY_RADIO = 'role = "idle"\n[base]\noutputs = ["radio"]\n'


def takes(*sources):
    return f"[rover]\ncorrections = {list(sources)}\n"


def place(point):
    return ecef((point["latitude"], point["longitude"], point["ellipsoidal_height"]))


def failed(result):
    return {check["id"] for check in result.json["checks"] if check["status"] != "pass"}


@pytest.fixture
def radio(background, wire_e22, tmp_path):
    """Gives a new emulated radio, and its section of the settings."""
    air = []

    def fit(model="e22-400t22", channel=23):
        name = tmp_path / f"radio-{len(air)}"
        section = f'[radio]\nmodel = "{model}"\nport = "{name.name}"\nchannel = {channel}\n'
        if model == "sik":
            module = EmulatedSik(air, name)
            section += "air_rate = 128000\n"
        else:
            module = EmulatedE22(air, name)
            m0, m1, _ = wire_e22(module)
            section += f"air_rate = 62500\nbaud = 115200\npins = {{ m0 = {m0}, m1 = {m1} }}\n"
        return background.start(module.powered()), section

    return fit


@pytest.fixture
def network(background, tmp_path):
    caster, port = VrsCaster(PASSWORD), free_port()
    caster.port, caster.profile = port, profile("cors", port, MOUNT, USER)
    caster.serving = caster.listening(port)
    background.start(caster.serving)
    keep_password(tmp_path / "secrets.toml", "cors", PASSWORD)
    return caster


@pytest.fixture
def pair(unit):
    """A base, not yet started, and a rover on its caster."""

    def set_up(mark=ROVER_MARK):
        port = free_port()
        sends = f'role = "idle"\n[base]\noutputs = ["caster"]\n[caster]\nport = {port}\n'
        rover = unit("rover", takes("own") + profile("own", port, "BASE"), mark)
        return unit("base", sends, BASE_MARK).start(), rover.start()

    return set_up


@pytest.mark.parametrize("model", ["e22-400t22", "sik"])
def test_base_radio_rover_and_a_compliant_point(model, unit, radio, cli):
    sender, section = radio(model)
    base = unit("base", SENDS_BY_RADIO + section, BASE_MARK).start()
    rover = unit("rover", takes("radio") + radio(model)[1]).start()
    assert "fix" in failed(rover.measure("101", "detail-rtk", "--timeout", 8))

    assert base(f"base start {ON_ITS_MARK} --name P.1").code == 0
    result = rover.measure()
    assert (result.code, result.json["compliant"]) == (0, True)
    assert place(result.json) == pytest.approx(ecef(ROVER_MARK), abs=0.015)
    (occupation,) = result.json["occupations"]
    assert (occupation["base_origin"], occupation["reference"]["source"]) == ("typed P.1", "radio")
    assert occupation["corrections"]["systems"] == ["GPS", "GLONASS", "Galileo", "BeiDou"]
    assert not any(check["declared"] for check in result.json["checks"])
    assert (sender.overflowed_bytes, cli("audit site").code) == (0, 0)
    assert "station 1, 1314 m away, single base" in rover("status").out


def test_a_vrs_gives_a_compliant_point_and_its_password_is_seen_nowhere(unit, network, cli, caplog):
    caplog.set_level("DEBUG")
    rover = unit("rover", takes("cors") + network.profile).start()
    result = rover.measure("101", "detail-network-rtk")
    assert (result.code, result.json["compliant"]) == (0, True)
    assert place(result.json) == pytest.approx(ecef(ROVER_MARK), abs=0.015)
    assert result.json["occupations"][0]["reference"]["physical_station"]["id"] == 77
    assert cli("points export site report.html").code == cli("audit site").code == 0

    shown = [*result[1:], *rover("status")[1:], str(rover.status), caplog.text]
    files = [p for p in Path().rglob("*") if p.is_file() and p.name != "secrets.toml"]
    assert len(files) >= 4
    for content in [*(text.encode() for text in shown), *map(Path.read_bytes, files)]:
        assert b"#@:" not in content


def test_a_vrs_that_is_kilometres_away_raises_an_alarm_and_does_not_pass(unit, network, job):
    rover = unit("rover", takes("cors") + network.profile).start()
    rover.when(lambda status: status["reference"]["listed_service"] == "vrs")
    network.has_fallen_back = True
    assert "distant station" in rover.alarm("virtual_station_distance")
    rover.when_fixed()
    result = rover.measure("101", "detail-network-rtk", "--timeout", 8, "--technique", "vrs")
    assert (result.code, failed(result)) == (1, {"virtual_station_distance", "epochs"})
    assert job.points() == []


@pytest.mark.parametrize(("metres", "code"), [(4900, 0), (5100, 1)])
def test_the_five_kilometres_are_held_against_the_stream(pair, job, metres, code):
    base, rover = pair(moved(BASE_MARK, north=metres))
    base(f"base start {ON_ITS_MARK}")
    status = rover.when_fixed()
    assert [alarm["id"] for alarm in status["alarms"]] == ["reference_distance"] * code
    result = rover.measure("101", "detail-rtk", "--timeout", 16)
    assert (result.code, "reference_distance" in failed(result)) == (code, bool(code))
    assert len(job.points()) == 1 - code


def test_a_wrong_channel_is_diagnosed_and_the_right_one_found(unit, radio):
    base = unit("base", SENDS_BY_RADIO + radio(channel=24)[1], BASE_MARK).start()
    base(f"base start {ON_ITS_MARK}")
    rover = unit("rover", takes("radio") + radio(channel=23)[1]).start()
    alarm = rover.alarm("link:radio")
    assert "hears nothing (channel 23, 433.125 MHz" in alarm
    assert "same channel" in alarm
    assert rover.status["epoch"]["fix"] == "single"
    rover("role idle")
    assert rover("radio --scan --json").json["channel"] == 24


def test_the_network_takes_over_from_a_silent_radio_and_hands_back(unit, radio, network):
    base = unit("base", SENDS_BY_RADIO + radio()[1], BASE_MARK).start()
    base(f"base start {ON_ITS_MARK}")
    module, section = radio()
    rover = unit("rover", takes("radio", "cors") + section + network.profile).start()

    def fixed_on(station, second_source):
        rover.when(
            lambda status: (
                status["epoch"]["fix"] == "fixed"
                and (status["epoch"]["station_id"] >= 100) == (station == "virtual")
                and status["corrections"]["sources"][1]["state"] == second_source
            )
        )
        return rover.status["reference"]["service"]

    assert fixed_on("base", "standing by") == "single"
    module.in_range = False
    assert fixed_on("virtual", "working") == "vrs"
    module.in_range = True
    assert fixed_on("base", "standing by") == "single"


@pytest.mark.parametrize("victim", ["caster", "receiver"])
def test_a_break_mid_occupation_is_survived_and_no_epoch_before_it_counts(
    victim, unit, network, background, cli, clock
):
    rover = unit("rover", takes("cors") + network.profile).start()
    rover.when_fixed()
    measuring = clock.beside(
        rover.measure, "101", "detail-network-rtk", "--epochs", 25, "--timeout", 150
    )
    clock.sleep(8)
    if victim == "caster":
        background.stop(network.serving)
        broken = rover.when(lambda status: status["epoch"]["fix"] == "float")["epoch"]["time"]
        assert rover.alarm("link:cors/VRS")
        background.start(network.listening(network.port))
    else:
        broken = rover.status["epoch"]["time"]
        change_step(rover.receiver, link="unplugged")
        assert rover.alarm("receiver")
        assert rover.status["epoch"] is None
        change_step(rover.receiver, link="up")
    result = clock.wait(measuring)
    assert (result.code, result.json["compliant"]) == (0, True)
    assert result.json["occupations"][0]["start"] > broken
    assert place(result.json) == pytest.approx(ecef(ROVER_MARK), abs=0.01)
    assert cli("audit site").code == 0


def test_points_from_a_surveyed_in_base_are_provisional_until_it_is_moved(pair, cli):
    base, rover = pair()
    assert base("base start --survey-in 10 --antenna-height 2").code == 0
    result = rover.measure()
    assert (result.json["stored"], result.json["compliant"]) == (True, False)
    assert result.json["verdict"] == "provisional"
    assert place(result.json) != pytest.approx(ecef(ROVER_MARK), abs=0.5)
    assert rover.alarm("untied_base")

    def points():
        return cli("points list site --json").json

    before, move = points(), "base move site 1 --geodetic=37.96,32.508,1060"
    assert "Nothing was changed" in cli(move).out
    assert points() == before
    assert cli(move, "--apply").code == 0
    rover.measure("102")
    for point in points():
        assert point["compliant"]
        assert place(point) == pytest.approx(ecef(ROVER_MARK), abs=0.015)
    assert cli("base list site --json").json[0]["points"] == ["101", "102"]
    assert cli("audit site").code == cli("undo site").code == cli("undo site").code == 0
    assert points() == before
    assert cli("audit site").code == 0


def test_a_mistaped_base_height_is_corrected_afterwards(pair, cli):
    base, rover = pair()
    base("base start --geodetic=37.96,32.508,1060 --antenna-height 1.2")
    assert rover.measure().json["ellipsoidal_height"] == pytest.approx(1049.2, abs=0.015)
    (moved_point,) = cli("base move site 1 --antenna-height 2 --apply --json").json["points"]
    assert place(moved_point["after"]) == pytest.approx(ecef(ROVER_MARK), abs=0.015)
    assert "moved base 1" in cli("history site").out


def test_a_reference_outlives_its_source_for_as_long_as_the_fix_may(unit, network, job):
    rover = unit("rover", takes("cors") + network.profile).start()
    rover.when_fixed()
    rover("role rover --corrections", "")
    assert rover.when(lambda status: status["epoch"])["reference"]["service"] == "vrs"
    assert "reference_distance" in failed(rover.measure("101", "detail-rtk", "--timeout", 8))
    assert job.points() == []


def test_a_network_whose_corrections_stop_is_a_single_base(unit, background):
    station, gradients = rtcm_1005(1, BASE), rtcm((1034 << 52).to_bytes(8))
    port = background.start(
        ScriptedCaster(ICY + station + gradients, *[1, station] * 99).listening()
    )
    rover = unit("rover", takes("cors") + profile("cors", port, "FKP")).start()
    for service in ("fkp", "single"):
        rover.when(lambda status, wanted=service: status["reference"]["service"] == wanted)


def test_a_point_whose_note_was_lost_is_never_left_behind_unmarked(pair, cli, monkeypatch):
    base, rover = pair()
    base("base start --geodetic=37.96,32.508,1060 --antenna-height 1.5")
    rover.measure("101")
    with monkeypatch.context() as lossy:
        lossy.setattr("drivers.rtcm.descriptions.read_note", lambda _: None)
        rover("role rover")
        rover.measure("102")
    cli("base move site 1 --antenna-height 2 --apply")
    assert [p["verdict"] for p in cli("points list site --json").json] == [
        "compliant",
        "provisional",
    ]
    cli("base move site 2 --geodetic=37.96,32.508,1060 --antenna-height 2 --apply")
    for point in cli("points list site --json").json:
        assert point["compliant"]
        assert place(point) == pytest.approx(ecef(ROVER_MARK), abs=0.015)
