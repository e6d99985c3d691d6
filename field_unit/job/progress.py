"""How far work on all of a job's points and sessions has come."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T")
OnProgress = Callable[[float], None]  # is given the share that is done
_SESSION_WEIGHT = 500  # a session takes about as long as so many points


class ProgressCounter:
    """Counts the points and sessions that have been gone through, for a progress bar."""

    def __init__(self, points: int, sessions: int, on_progress: OnProgress) -> None:
        self._done, self._total = 0, points + _SESSION_WEIGHT * sessions
        self._on_progress = on_progress

    def points(self, points: Mapping[int, T]) -> Iterator[tuple[int, T]]:
        return self._counted(list(points.items()), 1)

    def sessions(self, sessions: Sequence[T]) -> Iterator[T]:
        return self._counted(sessions, _SESSION_WEIGHT)

    def _counted(self, items: Sequence[T], weight: int) -> Iterator[T]:
        for item in items:
            yield item
            self._done += weight
            self._on_progress(self._done / self._total)
