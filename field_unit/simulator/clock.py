"""The background task and the steady beat on which each simulated device runs."""

import asyncio
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager, suppress
from typing import Any

_MOST_TO_CATCH_UP = 1.0  # seconds


@asynccontextmanager
async def running(work: Coroutine[Any, Any, None]) -> AsyncIterator[None]:
    task = asyncio.create_task(work)
    try:
        yield
    finally:
        task.cancel()
        with suppress(asyncio.CancelledError):
            await task


class Metronome:
    """A periodic wait that does not drift, however long the work between two beats took."""

    def __init__(self) -> None:
        self._clock = asyncio.get_running_loop().time
        self._due = self._clock()
        self._is_wanted = asyncio.Event()

    async def beat(self, seconds: float) -> None:
        self._due = max(self._due + seconds, self._clock() - _MOST_TO_CATCH_UP)
        with suppress(TimeoutError):
            async with asyncio.timeout(max(self._due - self._clock(), 0.001)):
                await self._is_wanted.wait()
            self._is_wanted.clear()
            self._due = self._clock()

    def beat_now(self) -> None:
        """Ends the present wait. The beats after it are counted from now."""
        self._is_wanted.set()
