"""Servers, simulators and units that run on the test's clock, and waiting for what they do."""

import asyncio
import socket
from pprint import pformat

import pytest

from field_unit.controller.tasks import forever, stop
from tests.clock import PATIENCE_SECONDS, current_clock

LOOPBACK = "127.0.0.1"
_SHORTEST_GLANCE_SECONDS, _LONGEST_GLANCE_SECONDS = 0.1, 1.0


class Background:
    """Holds asynchronous contexts open while a test types commands."""

    def __init__(self, clock):
        self.run, self._held = clock.wait, []

    def start(self, context):
        """Enters an asynchronous context, and stays in it until `stop` or the end of the test."""

        async def hold(entered):
            async with context as value:
                entered.set_result(value)
                await forever()

        async def begin():
            entered = asyncio.get_running_loop().create_future()
            task = asyncio.create_task(hold(entered))
            await asyncio.wait([task, entered], return_when=asyncio.FIRST_COMPLETED)
            if task.done():
                task.result()
            self._held.append((context, task))
            return entered.result()

        return self.run(begin())

    def stop(self, context):
        self.run(stop(*(task for held, task in self._held if held is context)))

    def close(self):
        for context, _ in reversed(self._held):
            self.stop(context)
        for _, task in self._held:
            if not task.cancelled():
                task.result()


def eventually(look, condition=bool, *, ignoring=(), seconds=PATIENCE_SECONDS, context=None):
    """Lets time pass until what `look` gives meets the condition, and returns that.

    A failure tells what was last seen, the last error that was ignored, and what `context` gives.
    """
    __tracebackhide__ = True
    clock, last = current_clock(), {}
    began = clock.time()
    while True:
        try:
            last["Last seen"] = seen = look()
            if condition(seen):
                return seen
        except ignoring as error:
            last["Last error"] = error
        if (waited := clock.time() - began) >= seconds:
            lines = [f"{name}: {pformat(value, sort_dicts=False)}" for name, value in last.items()]
            lines += [context()] if context else []
            pytest.fail("\n".join([f"Waited {seconds:g} s in vain.", *lines]))
        clock.sleep(min(max(waited / 4, _SHORTEST_GLANCE_SECONDS), _LONGEST_GLANCE_SECONDS))


def free_port():
    with socket.create_server((LOOPBACK, 0)) as server:
        return server.getsockname()[1]


def listening_ports():
    """Seen from outside, since a trial connection would use up a peer's only place."""
    with open("/proc/net/tcp") as table:  # noqa: PTH123
        return {int(row[1][-4:], 16) for row in map(str.split, table) if row[3] == "0A"}


def is_listening(port):
    return port in listening_ports()


def when_listening(port):
    eventually(listening_ports, lambda ports: port in ports)
