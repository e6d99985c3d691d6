"""The virtual clock that every test runs on.

Theory of operation. A test has one event loop. Its units, simulators and casters run on it, and so
does each command that calls `asyncio.run`. The loop's `time()` is only a number. When nothing is
ready to run, the loop does the first of these that applies:

1. While one of its own threads is at work, it waits for that, and time stands still. This covers
   worker processes and `subprocess.run` too, since the product waits for them in threads.
2. If someone's wait is over, it lets them go on. So a test always finds the unit at rest.
3. While a program or a plain thread that the test started is alive, it waits in real time too.
4. Otherwise it jumps to the next timer.

The loop runs only while the test waits, so no time passes between two waits, however busy the
machine is. To wait is to call `wait`, `sleep` or `asyncio.run`, or to block on a socket, as a
command does when it asks the unit. A thread of the loop's may wait in the same ways, and is not at
work meanwhile.

Bytes are never overtaken by a jump. Linux delivers them to a loopback socket within `send`, and to
a pseudo-terminal within `poll` (but not `epoll`). Those that TCP holds back are given real time.
"""

import asyncio
import fcntl
import selectors
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from types import SimpleNamespace
from weakref import WeakKeyDictionary

import pytest

PATIENCE_SECONDS = 180
_COMMAND_SECONDS = 1800
_START = 10_000.0  # the product takes 0 for long ago
_OVERSHOOT = 1e-6  # as a real clock does; else rounding leaves a deadline just ahead for ever
_UNSENT_BYTES = 0x894B  # the ioctl SIOCOUTQNSD
_DELAYED_ACK_SECONDS = 0.05
_LOOP_THREAD = "clock"
# These wait for the unit, or measure a wait, with the `time` module.
_USERS_OF_TIME = "field_unit.operations.static.planning", "field_unit.web.pairing"

_command = ContextVar("command", default=None)
_installed = []


def current_clock():
    return _installed[-1]


class _Selector(selectors.PollSelector):
    def __init__(self, when_idle):
        super().__init__()
        self._when_idle, self._unsent = when_idle, 0

    def select(self, timeout=None):
        ready = super().select(0)
        if ready or timeout == 0:
            return ready
        return self._when_idle(timeout, super().select)

    def has_newly_unsent_bytes(self):
        """Those that stay unsent are for a peer that does not read."""
        before, self._unsent = self._unsent, 0
        for descriptor in self.get_map():
            with suppress(OSError):
                count = fcntl.ioctl(descriptor, _UNSENT_BYTES, bytes(4))
                self._unsent += int.from_bytes(count, sys.byteorder)
        return self._unsent not in (0, before)


class Clock(asyncio.SelectorEventLoop):
    """An event loop on virtual time, with the ways for ordinary code to wait on it."""

    def __init__(self):
        self.followers = []  # clocks outside this process; each is called after a `sleep`
        self._now, self._at_work, self._wakers = _START, 0, []
        self._threads, self._ours = ThreadPoolExecutor(32), threading.local()
        self._test_thread = threading.current_thread()
        self._peers = []  # for each program and plain thread, a way to ask whether it is alive
        self._commands = WeakKeyDictionary()
        super().__init__(_Selector(self._when_idle))
        self.set_task_factory(self._new_task)

    def time(self):
        return self._now

    def _when_idle(self, timeout, really_select):
        if self._at_work:
            return really_select(None)
        if self._wakers:
            self._wakers.pop(0)()
            return []
        if timeout is None or any(is_alive() for is_alive in self._peers):
            began, ready = time.monotonic(), really_select(timeout)
            self._now += time.monotonic() - began
            return ready
        if self._selector.has_newly_unsent_bytes():
            return really_select(_DELAYED_ACK_SECONDS)
        self._now += timeout + _OVERSHOOT
        return []

    def run_in_executor(self, executor, func, *args):
        def work():
            self._ours.is_worker = True
            return func(*args)

        job = (executor or self._threads).submit(work)
        self._count_work(+1)
        outcome = asyncio.wrap_future(job, loop=self)
        job.add_done_callback(lambda _: self.call_soon_threadsafe(self._count_work, -1))
        return outcome

    def _count_work(self, change):
        self._at_work += change

    def wait(self, awaitable, seconds=PATIENCE_SECONDS):
        """Lets time pass until this is done and all else has come to rest."""
        outcome, is_run_elsewhere = Future(), self.is_running()

        def begin():
            self._count_work(-is_run_elsewhere)
            task = self.create_task(_within(awaitable, seconds))
            task.add_done_callback(lambda _: self._wakers.append(lambda: wake(task)))

        def wake(task):
            self._count_work(+is_run_elsewhere)
            outcome.set_result(task)
            if not is_run_elsewhere:
                self.stop()

        self.call_soon_threadsafe(begin)
        if not is_run_elsewhere:
            self.run_forever()
        return outcome.result().result()

    def sleep(self, seconds):
        self.wait(asyncio.sleep(seconds), None)
        if threading.current_thread() is self._test_thread:
            for follow in self.followers:
                follow()

    def beside(self, work, *arguments):
        """Begins blocking work in a thread that shares this clock. `wait` gives its result."""

        async def begin():
            return self.run_in_executor(None, work, *arguments)

        return self.wait(begin())

    def run_command(self, coroutine):
        """Stands for `asyncio.run`, and like it cancels the tasks that are left."""

        async def run():
            _command.set(coroutine)
            try:
                return await asyncio.create_task(coroutine)
            finally:
                left = [task for task, owner in self._commands.items() if owner is coroutine]
                await _cancel(left)

        return self.wait(run(), _COMMAND_SECONDS)

    def _new_task(self, _loop, coroutine, **options):
        task = asyncio.Task(coroutine, loop=self, **options)
        self._commands[task] = _command.get()
        return task

    @contextmanager
    def in_a_thread(self):
        """For a test that blocks where the clock cannot see, as in a call to a browser. The unit
        then answers at any moment, but time still passes only while the test waits."""
        thread = threading.Thread(target=self.run_forever, name=_LOOP_THREAD)
        started = threading.Event()
        self._count_work(+1)
        self.call_soon(started.set)
        thread.start()
        started.wait()
        try:
            yield
        finally:
            self.call_soon_threadsafe(self.stop)
            thread.join()
            self._count_work(-1)

    @contextmanager
    def installed(self):
        """Makes the standard library's ways of waiting use this clock, and closes it after."""
        virtual_time = SimpleNamespace(monotonic=self.time, sleep=self.sleep)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(asyncio, "run", self.run_command)
            for module in _USERS_OF_TIME:
                patch.setattr(f"{module}.time", virtual_time)
            self._watch_peers(patch)
            self._take_over_sockets(patch)
            _installed.append(self)
            try:
                yield self
            finally:
                _installed.pop()
                self._finish()

    def _finish(self):
        self._peers.clear()
        if tasks := asyncio.all_tasks(self):
            self.wait(_cancel(tasks))
        self.wait(self.shutdown_asyncgens())
        self._threads.shutdown()
        self.close()

    def _may_wait(self):
        """Whether this thread may wait on the clock. The one that runs the loop may not."""
        is_worker = getattr(self._ours, "is_worker", False)
        is_ours = is_worker or threading.current_thread() is self._test_thread
        return is_ours and self._thread_id != threading.get_ident()

    def _watch_peers(self, patch):
        start_program, start_thread = subprocess.Popen.__init__, threading.Thread.start

        def program(process, *arguments, **options):
            start_program(process, *arguments, **options)
            self._peers.append(lambda: process.returncode is None)

        def thread(new):
            is_the_tests = not self.is_running() and not new.daemon  # daemons may idle for ever
            if is_the_tests and new.name != _LOOP_THREAD:
                self._peers.append(new.is_alive)
            start_thread(new)

        patch.setattr(subprocess.Popen, "__init__", program)
        patch.setattr(threading.Thread, "start", thread)

    def _take_over_sockets(self, patch):
        def when_ready(call, watch, unwatch):
            def blocking(link, *arguments):
                timeout = link.gettimeout()
                if timeout != 0 and self._may_wait():
                    self.wait(_ready(link, timeout, watch, unwatch), None)
                return call(link, *arguments)

            return blocking

        def send_all(link, data):
            rest = memoryview(data)
            while rest:
                rest = rest[link.send(rest[:65536], socket.MSG_DONTWAIT) :]

        reading, writing = (
            (self.add_reader, self.remove_reader),
            (self.add_writer, self.remove_writer),
        )
        for name, watching in {"recv": reading, "recv_into": reading, "send": writing}.items():
            patch.setattr(socket.socket, name, when_ready(getattr(socket.socket, name), *watching))
        patch.setattr(socket.socket, "sendall", send_all)


async def _ready(link, seconds, watch, unwatch):
    ready = asyncio.Event()
    watch(link.fileno(), ready.set)
    try:
        async with asyncio.timeout(seconds):
            await ready.wait()
    except TimeoutError:
        raise TimeoutError(f"timed out after {seconds:g} s on {link}") from None
    finally:
        unwatch(link.fileno())


async def _cancel(tasks):
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)


async def _within(awaitable, seconds):
    task = asyncio.ensure_future(awaitable)
    await asyncio.wait([task], timeout=seconds)
    if not task.done():
        places = "\n".join(sorted(map(_where, asyncio.all_tasks() - {asyncio.current_task()})))
        await _cancel([task])
        pytest.fail(f"Still not done after {seconds:g} s. The tasks were waiting in:\n{places}")
    return task.result()


def _where(task):
    coroutine, calls = task.get_coro(), []
    while frame := getattr(coroutine, "cr_frame", None):
        calls.append(f"{frame.f_code.co_qualname}:{frame.f_lineno}")
        coroutine = coroutine.cr_await
    return "  " + " > ".join(calls)
