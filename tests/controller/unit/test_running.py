"""The unit's roles, its memory and its alarms."""

import socket
import sys
from pathlib import Path
from subprocess import DEVNULL

import pytest
from pynmeagps import NMEAReader

from drivers.errors import LinkError
from field_unit.controller.unit.client import ask_status
from field_unit.controller.unit.passwords import keep_password
from field_unit.controller.unit.paths import UnitPaths
from tests.background import LOOPBACK, eventually, free_port
from tests.casters import ScriptedCaster
from tests.units import ROVER_MARK, change_step, profile


def test_it_comes_back_from_a_kill_in_its_role_and_job(cli, spawn, job):
    Path("unit.toml").write_text('[receiver]\nsource = "sim"')

    def answer():
        return ask_status(UnitPaths.of(Path("unit.toml")))

    def boot():
        command = sys.executable, "-m", "field_unit", "serve", "--config", "unit.toml"
        return spawn(*command, stderr=DEVNULL), eventually(answer, ignoring=LinkError)

    first, status = boot()
    assert (status["role"], status["job"]) == ("rover", None)
    assert "already runs" in cli("serve --config unit.toml").err
    assert cli("job use site --config unit.toml").code == 0
    assert cli("role idle --config unit.toml").code == 0
    first.kill()
    first.wait()
    assert cli("status --config unit.toml").code == 3
    second, status = boot()
    assert (status["role"], status["job"]) == ("idle", str(Path("site").resolve()))
    second.terminate()
    assert second.wait() == 0


def test_an_edit_of_the_settings_wins_over_what_is_remembered(unit, job):
    running = unit("unit", 'role = "idle"').start()
    running("job use site")
    running.stop()
    running.configure('role = "rover"')
    status = running.start().status
    assert (status["role"], Path(status["job"]).name) == ("rover", "site")


def test_a_damaged_memory_is_kept_aside(unit):
    running = unit("unit", "").start()
    running.stop()
    (running.paths.state / "duty.json").write_bytes(b"\0" * 40)
    assert running.start().status["role"] == "rover"
    assert len(list(running.paths.state.glob("*.unreadable"))) == 1


def test_a_refused_role_changes_nothing(unit, job):
    running = unit("unit", "").start()
    for command in ("role static", "role base", "role rover --corrections nowhere", "base stop"):
        assert running(command).code == 2
    assert running.status["role"] == "rover"
    running("role idle")
    assert "role rover" in running.measure().err


def test_it_comes_up_with_no_receiver_and_no_network(unit):
    settings = '[rover]\ncorrections = ["cors"]\n' + profile("cors", free_port(), "M")
    running = unit("unit", settings)
    change_step(running.receiver, link="unplugged")
    eventually(Path("unit-gnss").exists, lambda is_there: not is_there)
    assert "plug it in" in running.start().alarm("receiver")
    assert "Cannot reach" in running.alarm("link:cors/M")
    change_step(running.receiver, link="up")
    assert running.when(lambda status: status["epoch"])["receiver"]["configured"]


def test_a_wrong_password_is_tried_once(unit, background, tmp_path):
    caster = ScriptedCaster(b"HTTP/1.1 401 Unauthorized\r\n\r\n", then="close")
    keep_password(tmp_path / "secrets.toml", "cors", "wrong")
    cors = profile("cors", background.start(caster.listening()), "M", "u")
    running = unit("unit", f'[rover]\ncorrections = ["cors"]\n{cors}').start()
    assert "password" in running.alarm("link:cors/M")
    frames = running.status["receiver"]["frames"]
    running.when(lambda status: status["receiver"]["frames"] > frames + 150)
    assert len(caster.requests) == 1


def test_a_profile_that_is_not_in_use_is_never_contacted(unit, background):
    caster = ScriptedCaster()
    running = unit("unit", profile("cors", background.start(caster.listening()), "M")).start()
    running.when(lambda status: status["epoch"])
    assert caster.requests == []
    running("role rover --corrections cors")
    assert eventually(lambda: caster.requests)


def test_the_position_goes_out_as_nmea_that_another_parser_reads(unit):
    port = free_port()
    running = unit("unit", f"[position_out]\nport = {port}", corrections="built-in").start()
    running.when_fixed()
    with socket.create_connection((LOOPBACK, port), 20) as app, app.makefile("rb") as lines:
        seen = {m.msgID: m for m in (NMEAReader.parse(next(lines)) for _ in range(40))}
    gga = seen["GGA"]
    assert seen.keys() >= {"GGA", "RMC", "GST", "GSA", "GSV"}
    assert (gga.lat, gga.lon) == pytest.approx(ROVER_MARK[:2], abs=3e-7)
    assert gga.alt + gga.sep == pytest.approx(ROVER_MARK[2] + 2, abs=0.05)
