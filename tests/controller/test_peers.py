"""NTRIP in both directions against RTKLIB's str2str and pygnssutils, on loopback."""

import asyncio
import sys
from contextlib import asynccontextmanager, closing, suppress
from pathlib import Path
from subprocess import DEVNULL

import pytest

from tests.background import LOOPBACK, eventually, free_port, when_listening
from tests.casters import parsed
from tests.units import BASE_MARK, ON_ITS_MARK
from tests.wire import ecef

QUIET = {"stdout": DEVNULL, "stderr": DEVNULL, "stdin": DEVNULL}
SCRIPTS = Path(sys.executable).parent
PYGNSSUTILS_CLIENT = """
import sys, time, pygnssutils
pygnssutils.GNSSNTRIPClient().run(
    server="127.0.0.1", port=int(sys.argv[1]), https=0, mountpoint="BASE", version="2.0",
    ntripuser="u", ntrippassword="secret", output=open(sys.argv[2], "wb"),
)
time.sleep(60)
"""


@pytest.fixture
def real_stream(background, data):
    """The frames of a real stream, and a port that plays them round and round."""
    frames = [
        raw
        for raw, _ in parsed((data / "rtcm3/vrs_gnsmart_1004_1012_1030_1032.rtcm3").read_bytes())
    ]

    async def play(_reader, writer):
        with closing(writer), suppress(OSError, asyncio.CancelledError):
            while True:
                for frame in frames:
                    writer.write(frame)
                    await writer.drain()
                    await asyncio.sleep(0.02)

    @asynccontextmanager
    async def playing():
        with closing(await asyncio.start_server(play, LOOPBACK, 0)) as server:
            yield server.sockets[0].getsockname()[1]

    return b"".join(frames), background.start(playing())


@pytest.fixture(params=["str2str", "gnssserver 1.0", "gnssserver 2.0"])
def peer(request, real_stream, program, spawn):
    """A caster with the user `anon`, the password `secret` and the mount `pygnssutils`."""
    source, port = f"{LOOPBACK}:{real_stream[1]}", free_port()
    name, _, version = request.param.partition(" ")
    if name == "str2str":
        caster = f"ntripc://anon:secret@:{port}/pygnssutils"
        spawn(program(name), "-in", f"tcpcli://{source}", "-out", caster, **QUIET)
    else:
        options = f"-S {source} -H {LOOPBACK} -O {port} -N 1 --ntripversion {version}"
        spawn(SCRIPTS / name, *options.split(), "--ntrippassword", "secret", **QUIET)
    when_listening(port)
    return f"--host {LOOPBACK} --port {port} --user anon"


def test_the_client_against_real_casters(peer, real_stream, cli, monkeypatch):
    record = f"ntrip record {peer} --output out.rtcm3 --seconds 2 --position=40,-3,0 --mount"
    monkeypatch.setenv("FIELD_UNIT_NTRIP_PASSWORD", "secret")
    assert cli(record, "pygnssutils").code == 0
    saved = Path("out.rtcm3").read_bytes()
    assert len(saved) > 1000
    assert saved in real_stream[0] * 2
    assert "no mount point" in cli(record, "other").err
    assert [mount["name"] for mount in cli(f"ntrip sources {peer} --json").json] == ["pygnssutils"]
    monkeypatch.setenv("FIELD_UNIT_NTRIP_PASSWORD", "wrong")
    assert "user name or password" in cli(record, "pygnssutils").err


@pytest.mark.parametrize("client", ["str2str", "pygnssutils"])
def test_real_clients_read_the_bases_own_caster(client, unit, program, spawn, monkeypatch):
    port, saved = free_port(), Path("saved.rtcm3").resolve()
    monkeypatch.setenv("FIELD_UNIT_NTRIP_PASSWORD_CASTER", "secret")
    settings = (
        f'[base]\noutputs = ["caster"]\ndescriptors = true\n[caster]\nport = {port}\nuser = "u"'
    )
    base = unit("base", settings, BASE_MARK, speed=8).start()
    assert base(f"base start {ON_ITS_MARK} --phase-centre-offset 0.0655").code == 0
    if client == "str2str":
        source = f"ntrip://u:secret@{LOOPBACK}:{port}/BASE"
        reader = spawn(program(client), "-in", source, "-out", saved, **QUIET)
    else:
        reader = spawn(sys.executable, "-c", PYGNSSUTILS_CLIENT, port, saved, **QUIET)
    eventually(lambda: saved.stat().st_size, lambda size: size > 8000, ignoring=FileNotFoundError)
    reader.kill()

    content = saved.read_bytes()
    messages = {
        m.identity: m for _, m in parsed(content[: content.rindex(b"\xd3\x00\x13\x3e\xd0")])
    }
    assert {"1005", "1008", "1033", "1074", "1084", "1094", "1124", "1230"} <= messages.keys()
    station = messages["1005"]
    intended = ecef((*BASE_MARK[:2], BASE_MARK[2] + 2.0655))
    assert pytest.approx(intended, abs=0.00006) == (station.DF025, station.DF026, station.DF027)
