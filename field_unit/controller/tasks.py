"""Running several things at once, and passing data between them."""

import asyncio
from collections import deque
from collections.abc import Callable, Coroutine, Sized
from typing import Any, Generic, TypeVar

T = TypeVar("T", bound=Sized)
Result = TypeVar("Result")
_POLL_SECONDS = 0.1


async def together(*work: Coroutine[Any, Any, object]) -> None:
    """Runs them until the first returns or raises; the rest are then cancelled and waited for."""
    tasks = [asyncio.create_task(each) for each in work]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        await stop(*tasks)
    for task in done:
        task.result()


async def stop(*tasks: asyncio.Task[Any]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)


async def uninterrupted(work: Coroutine[Any, Any, Result]) -> Result:
    """If it is cancelled, the work is finished first."""
    task = asyncio.create_task(work)
    try:
        return await asyncio.shield(task)
    except asyncio.CancelledError:
        await asyncio.wait([task])
        raise


async def forever() -> None:
    await asyncio.Event().wait()


async def until(condition: Callable[[], object], seconds: float | None = None) -> None:
    """Polls the condition, which is simpler than an event for waits that are rare and short."""
    async with asyncio.timeout(seconds):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(_POLL_SECONDS)


def now() -> float:
    """The event loop's clock. Every timer of the unit uses it, so that tests can replace it."""
    return asyncio.get_running_loop().time()


class Backlog(Generic[T]):
    """A queue that never makes its writer wait. Past its limit it drops the oldest items, whole."""

    def __init__(self, limit: int) -> None:
        self.dropped = 0
        self._limit, self._size = limit, 0
        self._items: deque[T] = deque()
        self._filled = asyncio.Event()

    def put(self, item: T) -> None:
        self._items.append(item)
        self._size += len(item)
        while self._size > self._limit and len(self._items) > 1:
            self._size -= len(self._items.popleft())
            self.dropped += 1
        self._filled.set()

    def take_all(self) -> list[T]:
        items, self._items, self._size = list(self._items), deque(), 0
        return items

    async def get(self) -> T:
        while not self._items:
            self._filled.clear()
            await self._filled.wait()
        self._size -= len(self._items[0])
        return self._items.popleft()
