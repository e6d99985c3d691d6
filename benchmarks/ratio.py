"""One measured ratio and its target."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import perf_counter

_ROUNDS = 3


@dataclass(frozen=True, slots=True)
class Ratio:
    what: str
    numerator: float
    denominator: float
    unit: str
    at_least: float = 0.0
    at_most: float = inf

    @property
    def is_met(self) -> bool:
        return self.at_least <= self.numerator / self.denominator <= self.at_most

    def __str__(self) -> str:
        target = f"≥ {self.at_least:g}" if self.at_least else f"≤ {self.at_most:.3g}"
        if self.at_least and self.at_most < inf:
            target = f"{self.at_least:g} to {self.at_most:g}"
        verdict = "met" if self.is_met else "MISSED"
        if not self.at_least and self.at_most == inf:
            target, verdict = "none", ""
        return (
            f"{verdict:6} {self.what}: "
            f"{self.numerator / self.denominator:.3g} (target {target}; "
            f"{self.numerator:.3g} / {self.denominator:.3g} {self.unit})"
        )


def best_seconds(*rivals: Callable[[], object]) -> list[float]:
    """The rivals take turns, so that a busy moment of the machine favours none."""
    best = [inf] * len(rivals)
    for _ in range(_ROUNDS):
        for index, work in enumerate(rivals):
            start = perf_counter()
            work()
            best[index] = min(best[index], perf_counter() - start)
    return best
