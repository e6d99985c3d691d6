"""A limit, and a limit held against what was observed."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from drivers.message import Message, Term

# Arithmetic must not decide a value that is exactly on its limit.
_DECIMALS = 6

Measured = int | float | str | None  # int is named so that a count is stored as one
# A check's id, its value, and whether that rests on a declaration.
Reading = tuple[str, Measured, bool]


class Status(Term):
    """How a check came out, from the best to the worst."""

    PASS = "pass"
    UNKNOWN = "unknown"
    FAIL = "fail"


class Comparison(StrEnum):
    """How a value must stand to its limit."""

    AT_LEAST = "at_least"
    AT_MOST = "at_most"
    ONE_OF = "one_of"


@dataclass(frozen=True, slots=True)
class Check:
    """One limit, and the value that was held against it."""

    id: str
    article: str | None  # None for a house limit that the regulation does not set
    comparison: Comparison
    limit: int | float | tuple[str, ...]
    measured: Measured = None  # None when the receiver did not report it
    declared: bool = False  # rests on the surveyor's word, not on anything the unit saw

    def against(self, measured: Measured, *, declared: bool = False) -> "Check":
        if isinstance(measured, float):
            measured = round(measured, _DECIMALS)
        is_declared = declared and measured is not None
        return Check(self.id, self.article, self.comparison, self.limit, measured, is_declared)

    @property
    def status(self) -> Status:
        if self.measured is None:
            return Status.UNKNOWN
        return Status.PASS if self._excess <= 0 else Status.FAIL

    @property
    def passed(self) -> bool:
        return self.measured is not None and self._excess <= 0

    @property
    def _excess(self) -> float:
        """How far beyond the limit; negative with room to spare."""
        if self.measured is None:
            return 0
        if isinstance(self.limit, tuple):
            return self.measured not in self.limit
        beyond = float(self.measured) - self.limit
        return beyond if self.comparison is Comparison.AT_MOST else -beyond


def worst_of_each(checks: Iterable[Check]) -> dict[str, Check]:
    """For each id: a failure before an unknown, and that before the narrowest pass."""
    worst: dict[str, Check] = {}
    for check in checks:
        rival = worst.setdefault(check.id, check)
        if rival is not check and _badness(check) > _badness(rival):
            worst[check.id] = check
    return worst


def _badness(check: Check) -> tuple[int, float, bool]:
    if check.measured is None:
        return 1, 0, check.declared
    excess = check._excess
    return 0 if excess <= 0 else 2, excess, check.declared


def all_passed(checks: Iterable[Check]) -> bool:
    return all(check.passed for check in checks)


def verdict_text(checks: Iterable[Check]) -> Message:
    statuses = {check.status for check in checks}
    if Status.FAIL in statuses:
        return Message("non-compliant")
    return (
        Message("not shown to be compliant") if Status.UNKNOWN in statuses else Message("compliant")
    )
