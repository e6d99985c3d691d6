"""The virtual clock keeps the promises that every other test relies on."""

import asyncio
import os
import socket
import subprocess
import sys
import threading
import time
import tty
from contextlib import asynccontextmanager, closing

import pytest

from field_unit.controller.tasks import forever, now
from field_unit.controller.worker_process import in_worker_process
from tests.background import LOOPBACK, eventually


@pytest.fixture
def ticks(background):
    """Grows by one each virtual second. With a timer always pending, the clock could jump."""
    seen = []

    async def tick():
        while True:
            await asyncio.sleep(1)
            seen.append(now())

    @asynccontextmanager
    async def ticking():
        task = asyncio.create_task(tick())
        yield task

    background.start(ticking())
    return seen


@pytest.fixture
def slow_echo(background):
    """A connection to a server that sends each line back after ten seconds."""

    async def echo(reader, writer):
        with closing(writer):
            line = await reader.readline()
            await asyncio.sleep(10)
            writer.write(line)

    @asynccontextmanager
    async def listening():
        with closing(await asyncio.start_server(echo, LOOPBACK, 0, limit=10**8)) as server:
            yield server.sockets[0].getsockname()

    with socket.create_connection(background.start(listening()), 60) as link:
        yield link


def test_a_command_and_the_background_share_one_time(ticks):
    asyncio.run(asyncio.sleep(1000.5))
    assert len(ticks) == 1000


def test_no_time_passes_between_two_waits(clock, ticks):
    before = clock.time()
    time.sleep(0.02)
    assert (clock.time(), ticks) == (before, [])


@pytest.mark.parametrize(
    "work",
    [
        lambda: asyncio.to_thread(time.sleep, 0.02),
        lambda: asyncio.to_thread(subprocess.run, ["sleep", "0.02"], timeout=60),
        lambda: in_worker_process(time.sleep, 0.02),
    ],
    ids=["thread", "subprocess", "worker process"],
)
def test_real_work_takes_no_time(clock, ticks, work):
    before = clock.time()
    clock.wait(work())
    assert clock.time() == before


def test_a_wait_ends_only_when_all_is_at_rest(clock):
    async def leave_work_behind():
        return asyncio.create_task(asyncio.to_thread(time.sleep, 0.02))

    assert clock.wait(leave_work_behind()).done()


def test_bytes_in_a_pseudo_terminal_are_never_overtaken(clock, ticks):
    ours, theirs = os.openpty()
    tty.setraw(theirs)

    async def pass_bytes():
        arrived = asyncio.Queue()
        clock.add_reader(theirs, lambda: arrived.put_nowait(os.read(theirs, 1)))
        for _ in range(500):
            os.write(ours, b"x")
            await arrived.get()
        clock.remove_reader(theirs)

    clock.wait(pass_bytes())
    os.close(ours)
    os.close(theirs)
    assert ticks == []


@pytest.mark.parametrize("size", [1, 10_000_000])
def test_blocking_on_a_socket_takes_just_the_time_that_the_answer_does(clock, slow_echo, size):
    before, line = clock.time(), b"x" * size + b"\n"
    slow_echo.sendall(line)
    with slow_echo.makefile("rb") as lines:
        assert len(lines.readline()) == len(line)
    assert clock.time() - before == pytest.approx(10, abs=0.001)


def test_a_socket_times_out_in_virtual_seconds(clock, slow_echo):
    before = clock.time()
    with pytest.raises(TimeoutError, match="after 60 s"):
        slow_echo.recv(1)
    assert clock.time() - before == pytest.approx(60, abs=0.001)


def test_a_thread_that_waits_lets_time_pass(clock, ticks):
    waiting = clock.beside(clock.sleep, 5.5)
    clock.sleep(2.5)
    assert (waiting.done(), len(ticks)) == (False, 2)
    clock.wait(waiting)
    assert len(ticks) == 5


def test_from_a_thread_the_loop_runs_but_time_still_waits_for_the_test(clock, ticks):
    with clock.in_a_thread():
        asyncio.run_coroutine_threadsafe(asyncio.sleep(0), clock).result()
        time.sleep(0.02)
        assert ticks == []
        clock.sleep(3.5)
        assert len(ticks) == 3


def test_time_is_real_while_a_program_lives(clock):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as program:
        began = time.monotonic()
        clock.sleep(0.05)
        assert time.monotonic() - began >= 0.05
        program.communicate(b"\n")
    clock.sleep(10**6)


def test_a_plain_thread_is_given_real_time_to_answer():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        ours.settimeout(180)
        (late := threading.Timer(0.05, theirs.send, [b"x"])).start()
        assert ours.recv(1) == b"x"
        late.join()


def test_a_command_takes_its_own_tasks_with_it_and_no_others(clock, ticks):
    async def command():
        return asyncio.create_task(forever())

    assert asyncio.run(command()).cancelled()
    clock.sleep(1.5)
    assert len(ticks) == 1


def test_a_wait_in_vain_tells_what_it_last_saw(clock):
    statuses, before = iter([{"fix": "single"}, {"fix": "float"}]), clock.time()
    with pytest.raises(pytest.fail.Exception, match=r"(?s)'float'.*StopIteration.*the page"):
        eventually(
            lambda: next(statuses),
            lambda status: status["fix"] == "fixed",
            ignoring=StopIteration,
            context=lambda: "the page",
        )
    assert 180 <= clock.time() - before < 182


def test_a_command_that_never_ends_tells_where_it_waits():
    with pytest.raises(pytest.fail.Exception, match=r"forever:\d+ > Event.wait"):
        asyncio.run(forever())
