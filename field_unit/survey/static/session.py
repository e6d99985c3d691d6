"""A session as it is stored, and its verdict."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from math import dist
from typing import TYPE_CHECKING

from drivers.message import Term
from drivers.receivers.identity import Identity
from field_unit.rules.book import Citation, StaticRule
from field_unit.rules.checks import Check, Comparison, Status
from field_unit.rules.static import AWAITED, judge_static, movement_check, seconds_to_go
from field_unit.survey.point import Origin, Verdict
from field_unit.survey.static.changes import FormChange
from field_unit.survey.static.form import Form
from field_unit.survey.static.imported import RinexSource, header_height_check
from field_unit.survey.static.logged import Logged
from field_unit.survey.static.timing import Timing

if TYPE_CHECKING:
    from field_unit.survey.static.tally import Tally

_BY_ELEVATION = ("satellites", "duration")  # the checks that orbits can decide


class Ending(Term):
    """Why a session ended."""

    STOPPED = "stopped"
    SHUT_DOWN = "the unit was shut down"
    REACHED = "its qualifying time was reached"
    TIME_UP = "its time was up"
    CAPTURE_ENDED = "the capture ended"
    CUT_OFF = "it was cut off, and not resumed"
    MOVED = "it was cut off, and the antenna then stood elsewhere"
    MISSED = "the unit was not logging at its time"
    IMPORTED = "it was imported from RINEX"


@dataclass(frozen=True, slots=True)
class SessionOutcome:
    """What the raw files on the disk amount to."""

    logged: Logged
    digests: dict[str, str | None]  # SHA-256 by part; None for one that could not be read
    revision: str  # of the code that counted them


@dataclass(frozen=True, slots=True)
class Session:
    """A static session: its plan, its form, its raw files and how it ended."""

    number: int
    form: Form
    timing: Timing
    book: Citation
    by_unit: bool  # else by a command that holds a receiver itself
    store: str | None = None  # the folder for its data, if not its own
    replayed: bool = False
    receiver: Identity | None = None
    parts: tuple[str, ...] = ()  # the raw files, in order
    set_aside: tuple[str, ...] = ()  # logged after a restart, but too late or somewhere else
    stop_asked: bool = False
    ending: Ending | None = None
    outcome: SessionOutcome | None = None
    files: dict[str, str] = field(default_factory=dict)  # for the office, by kind
    packed: str = ""  # a digest of all that those files were made from
    packed_checks: tuple[Check, ...] | None = None  # as those files show them
    changes: tuple[FormChange, ...] = ()  # to the form, after the start
    imported: RinexSource | None = None  # None if its raw files are a receiver's stream

    @property
    def header_height(self) -> float | None:
        return self.imported.height if self.imported else None

    @property
    def antenna_height(self) -> float | None:
        """Vertical, from the readings; with none, as the header of its RINEX has it."""
        taped = self.form.vertical_height
        return self.header_height if taped is None else taped

    def is_same_stay(self, other: "Session") -> bool:
        """Whether both are of one point at one time."""
        ours, theirs = self.outcome, other.outcome
        is_simultaneous = ours and theirs and ours.logged.overlaps(theirs.logged)
        return bool(is_simultaneous) and self.form.point == other.form.point

    def tally(self, rule: StaticRule | None) -> "Tally":
        from field_unit.survey.static.tally import Tally  # most jobs never need raw data read

        return Tally(rule.limits if rule else None, self.form.interval)


@dataclass(frozen=True, slots=True)
class Assessment:
    """A session held against its rule."""

    session: Session
    rule: StaticRule | None
    logged: Logged
    height_change: float | None = None
    files: dict[str, str] = field(default_factory=dict)  # for the office; none that are out of date
    earlier_checks: tuple[Check, ...] | None = None  # in place of those that this revision makes

    @property
    def checks(self) -> tuple[Check, ...]:
        if self.earlier_checks is not None:
            return self.earlier_checks
        rule, logged = self.rule, self.logged
        if rule is None or logged.coverage is None:
            return ()
        form, written = self.session.form, self.session.header_height
        given = form.circumstances(self.height_change)
        # Whatever the rule says, a RINEX file without a height gives a wrong point.
        has_height = Check("heights", None, Comparison.AT_LEAST, 1)
        taped = [has_height.against(len(given.before + given.after) or None, declared=True)]
        return (
            *judge_static(rule, logged.coverage, given),
            *taped * (not rule.limits.height_readings and not written),
            *movement_check(rule, logged.movement),
            *header_height_check(rule.house, written, form.vertical_height),
        )

    @property
    def lacks_orbits(self) -> bool:
        """Whether it was imported with none, or with too few to decide its qualifying time."""
        source, coverage = self.session.imported, self.logged.coverage
        if source is None or not source.navigation:
            return source is not None
        times = (coverage.any_band, coverage.two_bands) if coverage else ()
        return any(each.certain < each.possible for each in times) and any(
            check.id in _BY_ELEVATION and check.status is Status.UNKNOWN for check in self.checks
        )

    @property
    def seconds_to_go(self) -> float | None:
        if self.rule is None or self.logged.coverage is None:
            return None
        return seconds_to_go(self.rule, self.logged.coverage, self.session.form.circumstances())

    @property
    def verdict(self) -> Verdict:
        missed = [check for check in self.checks if not check.passed]
        if not missed:
            return Verdict.COMPLIANT if self.checks else Verdict.UNCHECKED
        awaited = AWAITED + _BY_ELEVATION * self.lacks_orbits
        is_awaited = all(c.status is Status.UNKNOWN and c.id in awaited for c in missed)
        return (
            Verdict.INCOMPLETE if is_awaited or not self.session.ending else Verdict.NON_COMPLIANT
        )

    @property
    def origin(self) -> Origin:
        if self.logged.simulated:
            return Origin.SIMULATED
        return Origin.REPLAYED if self.session.replayed else Origin.MEASURED

    def beside(self, others: Iterable["Assessment"]) -> "Assessment":
        """With the greatest change of height from a sound session on the same mark."""
        own = self.session.form.vertical_height
        heights = (other.session.form.vertical_height for other in others if self._is_paired(other))
        changes = (
            abs(own - height) for height in heights if own is not None and height is not None
        )
        return replace(self, height_change=max(changes, default=None))

    def _is_paired(self, other: "Assessment") -> bool:
        ours, theirs = self.logged, other.logged
        if self.rule is None or other.rule is None or other.session.ending is None:
            return False
        if (
            ours.first
            and (theirs.first or 0) <= (ours.last or 0)
            and ours.first <= (theirs.last or 0)
        ):
            return False  # the same data again is no second session
        apart = dist(ours.position, theirs.position) if ours.position and theirs.position else 0
        return (
            other.session.number != self.session.number
            and (other.session.form.point, other.rule.id) == (self.session.form.point, self.rule.id)
            and (ours.simulated or ours.first is None or not theirs.simulated)
            and apart <= self.rule.house.max_static_movement
            and all(check.passed for check in other.checks if check.id != "height_change")
        )
