"""Which baselines the adjustment takes. Of n receivers at once, n − 1 lines are independent."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from math import sqrt

from drivers.message import Term
from field_unit.network.connections import reached
from field_unit.office.baseline.solving import Baseline
from field_unit.office.occupations import StationOccupation
from field_unit.office.session_pairs import SessionPair
from field_unit.rules.checks import Status
from field_unit.rules.network import Tie, tie_checks

_LONG_LINE = 50_000
_WANTED_LINES = 2  # to each new point


class Use(Term):
    """Whether the adjustment takes a baseline, or why it does not."""

    USED = "used"
    DEPENDENT = "dependent"
    WEAK = "weak"  # float, or beyond its rule's limits, and its ends are joined without it
    UNSOLVED = "unsolved"
    LEFT_OUT = "left out"


def choose(
    pairs: Sequence[SessionPair], control: Collection[str], without: Collection[str]
) -> dict[SessionPair, Use]:
    """Sound lines first: those that a new point still needs, then the fixed, then the shorter."""
    uses = {pair: Use.LEFT_OUT for pair in pairs if pair.id in without}
    uses |= {
        e: Use.UNSOLVED for e in pairs if e not in uses and not (e.baseline and e.baseline.vector)
    }
    waiting = {pair: _is_weak(pair, control) for pair in pairs if pair not in uses}
    used, counts = list[SessionPair](), Counter[str]()

    def rank(pair: SessionPair) -> tuple[float, ...]:
        new = [end.station for end in pair.ends if end.station not in control]
        needy = sum(counts[name] < _WANTED_LINES for name in new)
        assert pair.baseline
        return waiting[pair], -needy, not new, not pair.baseline.is_fixed, pair.baseline.length or 0

    while waiting:
        is_weak = waiting.pop(pair := min(waiting, key=rank))
        if is_weak and _joins(*pair.stations, (e.stations for e in used)):
            uses[pair] = Use.WEAK
        elif _joins(*pair.stations, (e.stations for e in used if _is_simultaneous(e, pair))):
            uses[pair] = Use.DEPENDENT
        else:
            uses[pair] = Use.USED
            used.append(pair)
            counts.update(pair.stations)
    return {pair: uses[pair] for pair in pairs}


def is_float(baseline: Baseline) -> bool:
    """Whether it is float and should have fixed. A long one may not, in an active ionosphere."""
    is_long = (baseline.length or 0) > _LONG_LINE and baseline.has_two_bands
    return not (baseline.is_fixed or is_long) or bool(
        baseline.doubt and baseline.doubt.spoils_the_float
    )


def tie(baseline: Baseline, end: StationOccupation) -> Tie:
    """The figures of a baseline that the rule of the session at one end sets limits on."""
    assert baseline.covariance
    assert end.session
    return Tie(
        baseline.length or 0,
        baseline.common_seconds,
        baseline.interval,
        baseline.has_two_bands,
        sqrt(max(baseline.covariance[axis][axis] for axis in range(3))),
        baseline.orbit_accuracy,
        end.session.session.form.circumstances(),
    )


def _is_weak(pair: SessionPair, control: Collection[str]) -> bool:
    assert pair.baseline
    checks = (
        check
        for end in pair.ends
        if end.station not in control and end.session and end.session.rule
        for check in tie_checks(end.session.rule, tie(pair.baseline, end))
        if check.id != "orbit_error"  # which is the same for all
    )
    return is_float(pair.baseline) or any(check.status is Status.FAIL for check in checks)


def _is_simultaneous(used: SessionPair, candidate: SessionPair) -> bool:
    (first, last), (other_first, other_last) = candidate.span, used.span
    return min(last, other_last) - max(first, other_first) > (last - first) / 2


def _joins(start: str, end: str, edges: Iterable[tuple[str, str]]) -> bool:
    return end in reached(start, edges)
