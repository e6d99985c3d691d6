"""How a command that runs for ever is told to end."""

import asyncio
import signal
from collections.abc import Callable


def on_stop(callback: Callable[[], None]) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, callback)


async def until_stopped() -> None:
    stopped = asyncio.Event()
    on_stop(stopped.set)
    await stopped.wait()
