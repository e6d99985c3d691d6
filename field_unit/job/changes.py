"""What judging again does to a point or a session, as a surveyor would want it told."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drivers.message import Message
from field_unit.job.differences import differ, differences
from field_unit.job.stored import CHECK, LOGGED, POINT
from field_unit.job.storing import Difference
from field_unit.rules import wording
from field_unit.rules.checks import Check
from field_unit.survey.point import Point, Verdict
from field_unit.survey.static.session import Assessment

_VISIBLE = 0.00005  # what still shows in four decimals


class PointChange(NamedTuple):
    """A point as it is stored, and as it comes out when it is judged again."""

    before: Point
    after: Point

    @property
    def shift(self) -> Difference:
        return Difference.between(self.after.coordinates, self.before.coordinates)

    @property
    def has_moved(self) -> bool:
        return max(abs(axis or 0) for axis in self.shift) >= _VISIBLE

    @property
    def revisions(self) -> list[str]:
        """Those that judged it."""
        return list(dict.fromkeys(record.revision for record in self.before.occupations))

    @property
    def findings(self) -> list[Message]:
        """What changes in its place, its verdict and its checks."""
        before, after, (easting, northing, height) = self.before, self.after, self.shift
        moved = Message(
            "it moves by Y {easting:+z.4f}, X {northing:+z.4f}, height {height:+z.4f}",
            easting=easting,
            northing=northing,
            height=height or 0.0,
        )
        return [
            *[moved] * self.has_moved,
            *_verdict_change(before.verdict, after.verdict),
            *_check_changes(before.checks, after.checks),
        ]

    @property
    def differences(self) -> list[Message]:
        """Its findings; or, if it has none, what else in its record changes."""
        return self.findings or list(differences(POINT.write(self.before), POINT.write(self.after)))


class SessionChange(NamedTuple):
    """A static session as it is stored, and as it comes out when its raw data are counted again."""

    before: Assessment
    after: Assessment

    @property
    def findings(self) -> list[Message]:
        return [
            *_verdict_change(self.before.verdict, self.after.verdict),
            *_check_changes(self.before.checks, self.after.checks),
        ]

    @property
    def differences(self) -> list[Message]:
        before, after = (LOGGED.write(each.logged) for each in self)
        return self.findings or list(differences(before, after))


def _verdict_change(before: Verdict, after: Verdict) -> Iterator[Message]:
    if before is not after:
        yield Message("{before} becomes {after}", before=before, after=after)


def _check_changes(before: Sequence[Check], after: Sequence[Check]) -> Iterator[Message]:
    old, new = ({check.id: check for check in checks} for checks in (before, after))
    for id, check in new.items():
        if id not in old:
            yield Message("new check {check}", check=_in_words(check))
        elif differ(CHECK.write(old[id]), CHECK.write(check)):
            yield Message(
                "{label}: {before} becomes {after}",
                label=wording.label(check),
                before=_outcome(old[id]),
                after=_outcome(check),
            )
    for check in (check for id, check in old.items() if id not in new):
        yield Message("no longer checked: {check}", check=_in_words(check))


def _in_words(check: Check) -> Message:
    return Message("{label}: {outcome}", label=wording.label(check), outcome=_outcome(check))


def _outcome(check: Check) -> Message:
    return Message(
        "{status} ({measured}, needs {limit}, {source})",
        status=check.status,
        measured=wording.measured_text(check),
        limit=wording.limit_text(check),
        source=wording.source_text(check),
    )
