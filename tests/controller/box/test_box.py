import socket
import struct
from datetime import UTC, datetime
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFont

from drivers.panel.gauges import Charge, Ina219
from drivers.system.chrony import tell_time
from field_unit.controller.box.battery import Battery
from field_unit.controller.box.presses import Presses
from field_unit.job.sessions import Sessions
from field_unit.survey.static.session import Ending
from tests.background import eventually, free_port
from tests.boxes import Oled, max17048, mmcli_says
from tests.clock import current_clock
from tests.units import ROVER_MARK, change_step

BASE, ROVER, SATELLITE, CARD = 5, 6, 13, 19
ROLE, STATIC, POWER = 23, 24, 25
GAUGE = '[battery]\ngauge = "max17048"\n'


@pytest.fixture
def boxed(gpio, i2c, unit, job, monkeypatch):
    monkeypatch.setenv("FIELD_UNIT_POWEROFF_FILE", str(Path("poweroff").resolve()))
    return lambda settings: unit(
        "unit", f'job = "site"\n{settings}', corrections="built-in"
    ).start()


def hold(pin, *until):
    current_clock().sleep(0.3)
    pin.drive_low()
    eventually(*until)
    pin.drive_high()


def blinks(pin):
    pin.clear_states()
    return eventually(lambda: pin.states, lambda states: len(states) > 3)


def test_the_buttons_switch_role_and_log_and_the_lamps_follow(boxed, gpio):
    mark = f"[base.mark]\ngeodetic = {list(ROVER_MARK)}\nantenna_height = 2.0\n"
    outputs = f'[base]\noutputs = ["caster"]\n[caster]\nport = {free_port()}\n'
    own = boxed(f'[lamps]\n[buttons]\n{outputs}{mark}[static]\npoint = "N7"\n')
    eventually(lambda: [gpio(lamp).state for lamp in (ROVER, SATELLITE, CARD)], all)
    assert not gpio(BASE).state

    hold(gpio(ROLE), lambda: own.status["role"], lambda role: role == "base")
    own.when(lambda status: status["base"]["phase"] == "sending")
    assert blinks(gpio(BASE))
    assert not gpio(ROVER).state

    hold(gpio(STATIC), lambda: own.status["static"]["session"])
    assert blinks(gpio(CARD))
    hold(gpio(ROLE), lambda: own.status["alarms"])
    assert "is being logged" in own.alarm("button")
    hold(gpio(STATIC), lambda: own.status["static"], lambda static: not static["session"])
    session = eventually(lambda: Sessions(Path("site")).get(1), lambda session: session.ending)
    assert (session.form.point, session.ending, own.status["role"]) == (
        "N7",
        Ending.STOPPED,
        "base",
    )


def test_a_button_never_guesses_where_a_base_stands(boxed, gpio):
    own = boxed("[buttons]\n")
    hold(gpio(ROLE), lambda: own.status["alarms"])
    assert ("base.mark" in own.alarm("button"), own.status["role"]) == (True, "rover")


def test_a_tap_or_a_stuck_button_does_nothing():
    presses = Presses(["power"])
    downs = [True] * 9 + [False, True, True, False] + [True] * 9
    assert [at for at, down in enumerate(downs) if presses.completed("power", down, at)] == [15]


@pytest.mark.parametrize("cause", ["button", "battery"])
def test_a_shutdown_closes_the_session_and_asks_to_power_off(boxed, gpio, i2c, cause):
    i2c[0x36] = max17048(50, -10)
    boxed(f'role = "static"\n[buttons]\n{GAUGE}')
    sessions = Sessions(Path("site"))
    eventually(sessions.all, lambda found: found and found[0].parts)
    assert not Path("poweroff").exists()
    if cause == "button":
        hold(gpio(POWER), Path("poweroff").exists)
    else:
        i2c[0x36] = max17048(4, -10)
    ended = eventually(lambda: sessions.get(1), lambda session: session.ending)
    assert ended.ending is Ending.SHUT_DOWN
    assert Path("poweroff").exists()


def test_a_battery_that_will_not_outlast_the_session_is_told(boxed, i2c):
    i2c[0x36] = max17048(45, -20.8)
    own = boxed(f'role = "static"\n{GAUGE}[static]\nminutes = 240\n')
    assert "about 115 minutes left, and the session needs 2" in own.alarm("battery")
    assert own.status["power"]["volts"] == pytest.approx(3.8)
    assert "45%" in own("status --once").out
    i2c[0x36] = max17048(45, 30)
    own.when(lambda status: status["power"]["charging"] and not status["alarms"])


def test_an_ina219_tells_charge_from_volts_and_rate_from_current(i2c):
    i2c[0x40] = {0x01: 5000, 0x02: 1900 << 3}  # 50 mV over the shunt, and 7.6 V
    assert Ina219(1, cells=2, capacity_mah=5000).read() == pytest.approx((52, 7.6, -10, False))
    i2c[0x40] = {0x01: -5000, 0x02: 1900 << 3 | 1}
    assert Ina219(1, cells=2, capacity_mah=5000).read()[2:] == (None, True)


@pytest.mark.parametrize(
    ("readings", "is_spent"),
    [
        ([(4, -9), (20, -9), (4, -9), (4, -9)], False),
        ([(4, -9)] * 3, True),
        ([(3, 20), (3.2, 20), (3.4, 20)], False),
        ([(4.9, 20), (4.5, 20), (4.2, 20), (3.8, 20)], True),
    ],
)
def test_only_a_battery_that_is_really_spent_shuts_down(readings, is_spent):
    battery = Battery()
    for percent, rate in readings:
        battery.take(Charge(percent, 3.4, rate, rate > 0))
    assert battery.is_spent is is_spent


def test_failing_parts_are_alarms_and_a_point_is_measured_all_the_same(boxed, gpio, i2c):
    from gpiozero import LED

    i2c[0x40] = {0x01: 0, 0x02: 0}  # no battery is connected
    with LED(BASE):
        own = boxed('[lamps]\n[display]\n[battery]\ngauge = "ina219"\n')
        assert "check their numbers" in own.alarm("part:lamps")
        assert "does not answer at 0x3c" in own.alarm("part:display")
        assert "0.0 V" in own.alarm("part:gauge")
        assert own.measure().json["stored"]
    i2c.update({0x3C: Oled(), 0x40: {0x01: 0, 0x02: 950 << 3}})
    own.when(lambda status: status["alarms"] == [])
    assert not Path("poweroff").exists()


def shows(oled, row, text, column=0):
    """Whether the pixels there are those of that text."""
    top, wanted = int(row * 10.6), Image.new("1", (128, 64))
    ImageDraw.Draw(wanted).text((1 + 6 * column, top), text, 1, ImageFont.load_default_imagefont())
    box = 1 + 6 * column, top + 2, 6 * (column + len(text)), top + 9
    return oled.frame and not ImageChops.logical_xor(oled.image, wanted).crop(box).getbbox()


def test_the_display_shows_what_a_surveyor_needs_and_goes_dark_at_the_end(boxed, i2c):
    i2c.update({0x3C: (oled := Oled()), 0x36: max17048(87)})
    static = '[static]\npoint = "ŞİŞLİ"\nrule = "c3-static"\nbaseline_km = 1\n'
    page = f"[page]\nalways_pair = true\nport = {(port := free_port())}\n"
    own = boxed(f'role = "static"\n[display]\n{GAUGE}{static}{page}')
    pin = own("pair --json").json["pin"]
    wanted = (
        (0, "Kayitta SIM", 0), (0, "uy 87%", 15), (1, "SISLI", 0), (1, "0:19", 14),
        (4, f"127.0.0.1:{port}", 0), (5, f"PIN {pin}", 0),
    )  # fmt: skip
    eventually(
        lambda: {place: shows(oled, *place) for place in wanted},
        lambda seen: all(seen.values()),
        context=oled.picture,
    )
    assert not shows(oled, 5, "PIN abcdef")
    change_step(own.receiver, link="unplugged")
    eventually(lambda: shows(oled, 0, "Alici yok"), context=oled.picture)
    own.stop()
    assert not oled.is_on


def test_no_sim_no_coverage_and_no_modem_are_different_alarms(boxed, fake_program):
    fake_program("mmcli", mmcli_says("connected"))
    own = boxed("[modem]\n")
    status = own.when(lambda status: status["modem"])
    modem = status["modem"]
    assert (modem["operator"], modem["signal"], status["alarms"]) == ("Turkcell", 70, [])
    assert modem["bytes_used"] is not None
    for said, alarm, words in (
        (mmcli_says("failed", "sim-missing", "--"), "mobile", "no SIM"),
        (mmcli_says("locked", registration="--"), "mobile", "its PIN"),
        (mmcli_says("searching", registration="searching"), "mobile", "no mobile coverage"),
        (mmcli_says("enabled", registration="denied"), "mobile", "refuses"),
        (mmcli_says("registered"), "mobile", "APN"),
        ("""echo "error: couldn't find modem" >&2""", "part:modem", "No modem"),
        ("echo nonsense", "part:modem", "ModemManager does not answer"),
    ):
        fake_program("mmcli", said)
        assert own.alarm(alarm, words)


def test_chrony_is_given_the_lead_of_gnss_time_but_never_a_simulators(boxed, cli):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as chrony:
        chrony.bind("chrony")
        boxed('[clock]\nchrony_socket = "chrony"\n').when_fixed()
        tell_time("chrony", datetime(2030, 1, 1, tzinfo=UTC))
        seconds, micro, lead, pulse, _, _, magic = struct.unpack("@lldiiii", chrony.recv(99))
    assert seconds + micro / 1e6 + lead == pytest.approx(1_893_456_000, abs=1e-3)
    assert (pulse, magic.to_bytes(4)) == (0, b"SOCK")


def test_two_parts_on_one_pin_are_refused(cli):
    Path("u.toml").write_text("[lamps]\nbase = 23\nrover = false\n[buttons]\n")
    assert "lamps.base shares GPIO 23" in cli("serve --check --config u.toml").err
