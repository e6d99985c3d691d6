"""Points that are taken without a tap, as the surveyor walks.

The rule wants a still pole for some epochs. So a point that is due is taken at the next pause that
meets the rule. Taken on the move it is one epoch, which never complies and so needs a reason; it is
taken only if that epoch meets every other limit.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from math import hypot
from typing import NamedTuple

from drivers.ellipsoid import Geodetic
from drivers.epoch import Epoch
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.local import offset
from field_unit.rules.checks import Check
from field_unit.survey.following import FollowingOccupation
from field_unit.survey.occupation import MAX_LEAD_IN_OUTPUTS, trim_lead_in
from field_unit.survey.setup import Way

_METRES, _SECONDS = (0.2, 1000.0), (1.0, 3600.0)
_NEED_A_PAUSE = ("epochs", "interval")


@dataclass(frozen=True, slots=True)
class Pace:
    """How often a point is due: by level distance from the last, or by time since it."""

    metres: float | None = None
    seconds: float | None = None
    is_on_the_move: bool = False

    def __post_init__(self) -> None:
        step, (least, most) = (self.metres, _METRES) if self.metres else (self.seconds, _SECONDS)
        if (self.metres and self.seconds) or not least <= (step or 0) <= most:
            raise InputError(
                Message(
                    "Points are taken every {metres} m, or every {seconds} s.",
                    metres="{:g}–{:g}".format(*_METRES),
                    seconds="{:g}–{:g}".format(*_SECONDS),
                ),
                remedy=Remedy("Give one of the two."),
                code="out_of_range",
            )


class Step(NamedTuple):
    """How a walk stands after an epoch."""

    to_go: float  # metres or seconds, as the pace has it; 0 once a point is due
    checks: tuple[Check, ...]
    taken: FollowingOccupation | None

    @property
    def missed(self) -> list[Check]:
        """What keeps a point that is due from being taken, but for the wait for its epochs."""
        missed = (check for check in self.checks if not check.passed and self.to_go == 0)
        return [check for check in missed if check.id not in _NEED_A_PAUSE]


class Walk:
    """Is given every epoch, and says when an occupation is to be stored."""

    def __init__(self, ways: Sequence[Way], pace: Pace) -> None:
        self._ways, self._pace = ways, pace
        self._last: tuple[Geodetic, datetime | None] | None = None
        self.begin_after(())

    def begin_after(self, lead_in: Iterable[Epoch]) -> None:
        """Epochs from either side of a break are never one run, and no two points share one."""
        self._recent = deque(lead_in, maxlen=MAX_LEAD_IN_OUTPUTS)
        self._occupation = FollowingOccupation(self._ways, self._recent)

    def add(self, epoch: Epoch) -> Step | None:
        """None for an epoch that came too soon to be counted."""
        if self._pace.is_on_the_move:
            self._occupation = FollowingOccupation(self._ways, self._recent)
        occupation, reduction = self._occupation, self._occupation.add(epoch)
        self._recent.append(epoch)
        trim_lead_in(self._recent, epoch.time)
        if reduction is None:
            return None
        excused = _NEED_A_PAUSE if self._pace.is_on_the_move else ()
        is_good = all(check.passed or check.id in excused for check in reduction.checks)
        mark, to_go = reduction.mark, self._to_go(reduction.mark, reduction.end)
        if to_go > 0 or not (is_good and mark):
            return Step(to_go, reduction.checks, None)
        self._last = mark, reduction.end
        self.begin_after(self._recent)
        return Step(self._pace.metres or self._pace.seconds or 0, reduction.checks, occupation)

    def _to_go(self, mark: Geodetic | None, time: datetime | None) -> float:
        if self._last is None:
            return 0.0
        (last_mark, last_time), pace = self._last, self._pace
        if pace.metres:
            walked = hypot(*offset(last_mark, mark)[:2]) if mark else 0.0
            return max(0.0, pace.metres - walked)
        passed = abs((time - last_time).total_seconds()) if time and last_time else 0.0
        return max(0.0, (pace.seconds or 0) - passed)
