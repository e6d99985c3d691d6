"""How far work on all of a job's points and sessions has come."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")
OnProgress = Callable[[float], None]  # is given the share that is done
_SESSION_WEIGHT = 500  # a session takes about as long as so many points


class ProgressCounter:
    """Counts the points and sessions that have been gone through, for a progress bar."""

    def __init__(self, points: int, sessions: int, on_progress: OnProgress) -> None:
        self._done, self._total = 0, points + _SESSION_WEIGHT * sessions
        self._on_progress = on_progress

    def add(self, points: int) -> None:
        self._done += points
        self._on_progress(self._done / self._total)

    def points(self, points: Iterable[T]) -> Iterator[T]:
        for point in points:
            yield point
            self.add(1)

    def sessions(self, sessions: Iterable[T]) -> Iterator[T]:
        for session in sessions:
            yield session
            self.add(_SESSION_WEIGHT)
