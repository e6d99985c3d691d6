"""`serve` as systemd runs it."""

import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from drivers.system import service
from field_unit.job.sessions import Sessions
from field_unit.survey.static.session import Ending
from tests.background import PATIENCE_SECONDS, eventually


@pytest.fixture
def systemd(monkeypatch):
    monkeypatch.setenv("NOTIFY_SOCKET", "notify")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind("notify")
        yield listener


@pytest.fixture
def told(systemd):
    """What systemd has heard so far. Like the real one, it reads all the time."""
    messages = []

    def listen():
        while message := systemd.recv(100):
            messages.append(message)

    with ThreadPoolExecutor() as pool:
        pool.submit(listen)
        yield messages
        systemd.shutdown(socket.SHUT_RD)


@pytest.fixture
def serve(spawn, job, told, monkeypatch):
    monkeypatch.setenv("WATCHDOG_USEC", "600000")

    def start(static):
        Path("unit.toml").write_text(
            'role = "static"\njob = "site"\n[receiver]\nsource = "sim"\n'
            f"[page]\nenabled = false\n[static]\n{static}"
        )
        return spawn(sys.executable, "-m", "field_unit", "serve", "--config", "unit.toml")

    return start


def fill_the_queue():
    """Whatever the queue's length; watchdog messages past it are dropped."""
    for _ in range(int(Path("/proc/sys/net/unix/max_dgram_qlen").read_text()) + 2):
        service.feed_watchdog()


def unread(systemd):
    systemd.setblocking(False)
    with suppress(BlockingIOError):
        while True:
            yield systemd.recv(100)


@pytest.mark.parametrize(("static", "ending"), [("", Ending.SHUT_DOWN), ('split = "daily"', None)])
def test_it_is_ready_feeds_the_watchdog_and_closes_a_session_that_does_not_repeat(
    serve, told, cli, job, static, ending
):
    process = serve(static)
    eventually(lambda: told, lambda _: b"READY=1" in told)
    assert cli("status --config unit.toml").code == 0
    eventually(lambda: told, lambda _: b"WATCHDOG=1" in told[told.index(b"READY=1") :])
    sessions = Sessions(job.folder)
    eventually(sessions.all, lambda found: found and found[0].parts)
    assert b"STOPPING=1" not in told
    process.send_signal(signal.SIGTERM)
    assert process.wait(PATIENCE_SECONDS) == 0
    eventually(lambda: told, lambda _: b"STOPPING=1" in told)
    assert sessions.get(1).ending is ending


def test_a_change_of_state_reaches_a_systemd_that_was_busy(systemd, clock):
    fill_the_queue()
    telling = clock.beside(service.notify, "READY=1")
    clock.sleep(5)
    assert systemd.recv(100) == b"WATCHDOG=1"
    clock.wait(telling)
    assert list(unread(systemd))[-1] == b"READY=1"


def test_the_unit_works_while_systemd_is_too_busy_to_hear_it(systemd, unit):
    fill_the_queue()
    unit("unit", "", corrections="built-in").start().when_fixed()
    eventually(lambda: list(unread(systemd)), lambda messages: b"READY=1" in messages)


def test_a_systemd_that_never_reads_is_given_up_on(systemd):
    fill_the_queue()
    service.notify("STOPPING=1")
    assert set(unread(systemd)) == {b"WATCHDOG=1"}
