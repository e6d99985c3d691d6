"""Heavy work in a process of its own, so that it neither delays corrections nor keeps memory."""

import asyncio
import multiprocessing
import os
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar, TypeVarTuple

from drivers.errors import DeviceError, FieldUnitError
from drivers.message import Message, Remedy

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


async def in_worker_process(work: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
    """Returns or raises as `work` does. Cancelling this ends the process."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_run, args=(theirs, work, arguments), daemon=True)
    with ours:
        with theirs:
            process.start()
        receiving = asyncio.create_task(asyncio.to_thread(_receive, ours))
        try:
            outcome = await asyncio.shield(receiving)
        finally:
            process.terminate()
            await asyncio.wait([receiving])
            await asyncio.to_thread(process.join)
    if isinstance(outcome, FieldUnitError):
        raise outcome
    return outcome  # type: ignore[return-value]


def _receive(connection: Connection) -> object:
    try:
        return connection.recv()
    except EOFError:
        return DeviceError(
            Message("The work stopped unexpectedly."),
            remedy=Remedy("See the unit's log."),
            code="worker_stopped",
        )


def _run(
    connection: Connection, work: Callable[..., object], arguments: tuple[object, ...]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal sends it to the unit as well
    os.nice(10)
    try:
        connection.send(work(*arguments))
    except FieldUnitError as error:
        connection.send(error)
