"""A base in a running unit: what it refuses, what it sends, and to whom."""

import socket
import time
from pathlib import Path
from subprocess import DEVNULL

import pytest

from field_unit.controller.unit.passwords import keep_password
from field_unit.simulator import rtcm_output
from tests.background import LOOPBACK, PATIENCE_SECONDS, eventually, free_port, is_listening
from tests.casters import ScriptedCaster, parsed
from tests.units import BASE_MARK, ON_ITS_MARK, change_step, profile
from tests.wire import ecef, moved

START_OF_1005 = b"\xd3\x00\x13\x3e"


@pytest.fixture
def base(unit):
    def start(*outputs, more=""):
        port = free_port()
        sends = f"[base]\noutputs = {list(outputs or ['caster'])}\n[caster]\nport = {port}\n"
        running = unit("base", f'role = "idle"\n{sends}{more}', BASE_MARK).start()
        running.port = port
        return running

    return start


def rover_on(port):
    connection = socket.socket()
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    connection.settimeout(PATIENCE_SECONDS)
    connection.connect((LOOPBACK, port))
    connection.sendall(b"GET /BASE HTTP/1.0\r\n\r\n")
    return connection


def received(port, size):
    with rover_on(port) as connection, connection.makefile("rb") as stream:
        content = stream.read(size)
    return content[content.index(START_OF_1005) :]


def broadcast(port):
    ((_, station),) = parsed(received(port, 100)[:25])
    return station.DF025, station.DF026, station.DF027


def test_a_mark_in_each_form_gives_the_same_broadcast(base, cli, job):
    running = base()
    grid = cli("convert --geodetic=37.96,32.508,1060 --json").json
    Path("marks.csv").write_text(f"name,Y,X,Z\nP.7,{grid['easting']},{grid['northing']},1060\n")
    assert cli("points import site marks.csv --z ellipsoidal").code == 0
    assert running("job use site").code == 0
    for where in (
        "--ecef={},{},{}".format(*ecef(BASE_MARK)),
        f"--grid={grid['easting']},{grid['northing']},1060",
        "--point=P.7",
    ):
        assert running("base start --antenna-height 2", where).code == 0
        assert broadcast(running.port) == pytest.approx(ecef(moved(BASE_MARK, up=2)), abs=1e-4)
    assert running.status["base"]["name"] == "P.7"


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ("--geodetic=37.96,32.508,1024", "orthometric"),
        ("--grid=456767,4203100,1060 --crs TM36", "zone looks wrong"),
        ("--grid=4203100,456767,1060 --crs TM33", "swapped"),
    ],
)
def test_a_gross_mistake_is_refused_before_anything_is_sent(base, where, cause):
    running = base()
    result = running(f"base start --antenna-height 2 {where}")
    assert (result.code, running.status["role"]) == (2, "idle")
    assert cause in result.err
    assert not is_listening(running.port)
    assert running.receiver.keys["CFG_TMODE_MODE"] == 0


def test_a_1005_that_is_a_fifth_of_a_millimetre_out_is_never_sent(base, monkeypatch):
    true = rtcm_output.station
    monkeypatch.setattr(rtcm_output, "station", lambda id, at: true(id, (at[0] + 2e-4, *at[1:])))
    running = base()
    result = running(f"base start {ON_ITS_MARK}")
    assert (result.code, is_listening(running.port)) == (3, False)
    assert "0.0002 m from the intended" in result.err


def test_stopping_really_makes_a_rover_again(base):
    running = base()
    running(f"base start {ON_ITS_MARK}")
    assert running.when(lambda status: status["epoch"])["epoch"]["fix"] == "base"
    assert running("base stop").code == 0
    assert running.when(lambda status: status["epoch"])["epoch"]["fix"] == "single"
    keys = running.receiver.keys
    assert (keys["CFG_TMODE_MODE"], keys["CFG_MSGOUT_RTCM_3X_TYPE1005_UART1"]) == (0, 0)
    assert not is_listening(running.port)
    assert "base start" in running("role base").err


def test_a_base_that_wakes_on_another_mark_stays_silent(base):
    running = base()
    running(f"base start {ON_ITS_MARK}")
    running.stop()
    change_step(running.receiver, mark=moved(BASE_MARK, east=500))
    assert "m away" in running.start().alarm("base")
    assert not is_listening(running.port)


@pytest.mark.parametrize("mishap", ["power cut", "refused start"])
def test_a_survey_in_is_not_lost(base, mishap):
    running = base()
    running("base start --survey-in 10 --antenna-height 2")
    before = broadcast(running.port)
    if mishap == "power cut":
        running.stop()
        running.start()
    else:
        assert running("base start --geodetic=37.96,32.608,1060 --antenna-height 2").code == 2
    running.when(lambda status: status["base"]["outputs"][0]["state"] == "working")
    assert broadcast(running.port) == before


@pytest.mark.parametrize(
    ("user", "answer", "request_line"),
    [("", b"ICY 200 OK\r\n", b"SOURCE pw /UP\r\n"), ("u", b"HTTP/1.1 200 OK\r\n\r\n", b"POST /UP")],
)
def test_it_uploads_in_either_version(base, background, tmp_path, user, answer, request_line):
    caster = ScriptedCaster(answer)
    keep_password(tmp_path / "secrets.toml", "up", "pw")
    running = base("up", more=profile("up", background.start(caster.listening()), "UP", user))
    assert caster.requests == []
    assert running(f"base start {ON_ITS_MARK}").code == 0
    eventually(lambda: len(b"".join(caster.lines)), lambda size: size > 3000)
    assert caster.requests[0].startswith(request_line)
    body = b"".join(caster.lines)
    if user:
        size, _, body = body.partition(b"\r\n")
        assert body[int(size, 16) :].startswith(b"\r\n")
    assert parsed(body[:25])[0][1].identity == "1005"


def test_a_stalled_rover_and_a_dead_upload_delay_nobody(base, tmp_path):
    keep_password(tmp_path / "secrets.toml", "up", "pw")
    running = base("up", "caster", more=profile("up", free_port(), "UP"))
    assert running(f"base start {ON_ITS_MARK}").code == 0
    assert "Cannot reach" in running.alarm("link:up")
    with rover_on(running.port):
        content = received(
            running.port, 25_000
        )  # several times what the stalled one's buffers hold
    messages = parsed(content[: content.rindex(START_OF_1005)])
    times = [message.DF004 for _, message in messages if message.identity == "1074"]
    assert times == list(range(times[0], times[-1] + 1, 1000))
    assert len(times) > 30


def test_rtklib_reads_the_simulated_observations(base, program, spawn):
    running = base()
    running(f"base start {ON_ITS_MARK}")
    Path("base.rtcm3").write_bytes(received(running.port, 5000))
    today = time.strftime("%Y/%m/%d %H:%M:%S", time.gmtime()).split()
    spawn(program("convbin"), "-tr", *today, "base.rtcm3", stderr=DEVNULL).wait()
    body = Path("base.obs").read_text().split("END OF HEADER")[1]
    assert {line[:1] for line in body.splitlines()} >= set(">GREC")
