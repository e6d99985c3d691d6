"""What the surveyor writes down about a session."""

from dataclasses import dataclass
from statistics import fmean

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.antenna import AntennaSetup, Slant
from field_unit.rinex.version import Version
from field_unit.rules.book import StaticRule
from field_unit.rules.names import TextKind, clean_name, clean_text
from field_unit.rules.static import Circumstances

UNNAMED = "UNNAMED"
INTERVALS = (1, 2, 3, 5, 10, 15, 20, 30, 60)  # those that every reference station's epochs meet
_MAX_READINGS = 6
_LONGEST_BASELINE = 2_000_000
_TEXT_FIELDS = {
    "antenna": TextKind.ANTENNA_NAME,
    "antenna_serial": TextKind.ANTENNA_SERIAL,
    "receiver_serial": TextKind.RECEIVER_SERIAL,
    "observer": TextKind.OBSERVER,
    "agency": TextKind.AGENCY,
    "notes": TextKind.NOTES,
}


@dataclass(frozen=True, slots=True)
class Form:
    """A static session's field sheet: its point, rule, antenna heights and observer."""

    point: str
    rule: str | None = None  # None only logs
    interval: int = 15
    baseline: float | None = None  # the longest that is expected
    on_pillar: bool = False
    is_known: bool = False  # a point that has its coordinates needs no second session
    before: tuple[float, ...] = ()  # readings of the antenna's height, as taped
    after: tuple[float, ...] = ()
    slant: Slant | None = None
    antenna: str = ""
    antenna_serial: str = ""
    receiver_serial: str = ""
    observer: str = ""
    agency: str = ""
    notes: str = ""
    rinex_version: Version = Version.V3

    def __post_init__(self) -> None:
        object.__setattr__(self, "point", clean_name(self.point))
        for name, kind in _TEXT_FIELDS.items():
            object.__setattr__(self, name, clean_text(getattr(self, name), kind))
        if self.interval not in INTERVALS:
            raise InputError(
                Message("Choose an interval of {intervals} s.", intervals=INTERVALS),
                code="bad_interval",
            )
        if self.baseline is not None and not 0 < self.baseline <= _LONGEST_BASELINE:
            raise InputError(
                Message("That is no baseline's length."),
                remedy=Remedy("Give kilometres, above zero."),
                code="bad_baseline_length",
            )
        if max(len(self.before), len(self.after)) > _MAX_READINGS:
            raise InputError(
                Message("A height has at most {most} readings each time.", most=_MAX_READINGS),
                remedy=Remedy("Give fewer."),
                code="too_many_readings",
            )
        for reading in self.before + self.after:
            AntennaSetup(reading, self.slant)

    @property
    def vertical_height(self) -> float | None:
        """Of the reference point, from the mean of all readings."""
        readings = self.before + self.after
        return AntennaSetup(fmean(readings), self.slant).vertical_height if readings else None

    def circumstances(self, height_change: float | None = None) -> Circumstances:
        is_new_on_tripod = not (self.on_pillar or self.is_known)
        return Circumstances(
            self.baseline, is_new_on_tripod, self.before, self.after, height_change
        )


def interval_for(rule: StaticRule | None, wanted: int | None) -> int:
    """The longest that the rule allows, unless a shorter one is wanted."""
    longest = rule.limits.max_interval if rule else None
    if wanted and longest and wanted > longest:
        raise InputError(
            Message("The rule allows an interval of {longest} s at most.", longest=longest),
            remedy=Remedy("Choose that or less."),
            code="interval_too_long",
        )
    return max(each for each in INTERVALS if each <= (longest or 15)) if wanted is None else wanted
