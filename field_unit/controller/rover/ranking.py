"""Which of several ranked sources feeds the receiver, and which must be running."""

SILENT_SECONDS = 6.0  # a slow radio sends every 5 s, and corrections may be 10 s old
STEADY_SECONDS = 15.0  # each switch costs the fix, so a better source must first prove itself


class Ranking:
    """The choice among sources by rank, 0 being the best. The caller gives the time."""

    def __init__(self, count: int, now: float) -> None:
        self.active = 0
        self._count, self._started = count, now
        self._runs: dict[int, tuple[float, float]] = {}  # the start and end of being heard

    def heard(self, rank: int, now: float) -> None:
        self._runs[rank] = (self._runs[rank][0] if self._is_alive(rank, now) else now), now
        start, _ = self._runs[rank]
        is_better = rank < self.active and now - start >= STEADY_SECONDS
        if is_better or not self._is_alive(self.active, now):
            self.active = rank

    def needed(self, now: float) -> range:
        """Worse sources rest while a better one works, which spares the mobile data."""
        is_starting = not self._runs and now - self._started <= SILENT_SECONDS
        is_served = is_starting or self._is_alive(self.active, now)
        return range(self.active + 1 if is_served else self._count)

    def _is_alive(self, rank: int, now: float) -> bool:
        return rank in self._runs and now - self._runs[rank][1] <= SILENT_SECONDS
