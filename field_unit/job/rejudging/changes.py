"""What judging again does to a point or a session, as a surveyor would want it told."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from drivers.message import Message
from field_unit.job.differences import differ, differences
from field_unit.job.format.stored import CHECK, LOGGED, POINT
from field_unit.job.storing import Difference
from field_unit.rules import wording
from field_unit.rules.checks import Check, Status
from field_unit.survey.point import Point, Verdict
from field_unit.survey.static.session import Assessment

_VISIBLE = 0.00005  # what still shows in four decimals


class PointChange(NamedTuple):
    """A point as it is stored, and as it comes out when it is judged again."""

    before: Point
    after: Point

    @property
    def title(self) -> Message:
        return Message("Point {name}", name=self.before.name)

    @property
    def shift(self) -> Difference:
        return Difference.between(self.after.coordinates, self.before.coordinates)

    @property
    def has_moved(self) -> bool:
        return max(abs(axis or 0) for axis in (*self.shift, self._geoid_change)) >= _VISIBLE

    @property
    def _geoid_change(self) -> float:
        """How much more its orthometric height changes than `shift` says."""
        old, new = (point.coordinates.orthometric_height for point in self)
        return 0.0 if old is None or new is None else new - old - (self.shift.height or 0)

    @property
    def revisions(self) -> list[str]:
        """Those that judged it."""
        return list(dict.fromkeys(record.revision for record in self.before.occupations))

    @property
    def findings(self) -> list[Message]:
        """What matters: a move, another verdict, and each check that comes out otherwise."""
        before, after, (easting, northing, height) = self.before, self.after, self.shift
        moved = Message(
            "it moves by Y {easting:+z.4f}, X {northing:+z.4f}, height {height:+z.4f}",
            easting=easting,
            northing=northing,
            height=height or 0.0,
        )
        raised = Message(
            "its orthometric height changes by {height:+z.4f}",
            height=(height or 0.0) + self._geoid_change,
        )
        return [
            *[moved] * any(abs(axis or 0) >= _VISIBLE for axis in self.shift),
            *[raised] * (abs(self._geoid_change) >= _VISIBLE),
            *_verdict_change(before.verdict, after.verdict),
            *_check_changes(before.checks, after.checks, _comes_out_otherwise),
        ]

    @property
    def differences(self) -> list[Message]:
        """Its findings; or, if it has none, what else in its record changes."""
        return (
            self.findings
            or list(_check_changes(self.before.checks, self.after.checks, _differs_at_all))
            or list(differences(POINT.write(self.before), POINT.write(self.after)))
        )


class SessionChange(NamedTuple):
    """A static session as it is stored, and as it comes out when its raw data are counted again."""

    before: Assessment
    after: Assessment

    @property
    def title(self) -> Message:
        session = self.before.session
        return Message(
            "Session {number} on {point}", number=session.number, point=session.form.point
        )

    @property
    def findings(self) -> list[Message]:
        return [
            *_verdict_change(self.before.verdict, self.after.verdict),
            *_check_changes(self.before.checks, self.after.checks, _comes_out_otherwise),
        ]

    @property
    def differences(self) -> list[Message]:
        before, after = (LOGGED.write(each.logged) for each in self)
        return (
            self.findings
            or list(_check_changes(self.before.checks, self.after.checks, _differs_at_all))
            or list(differences(before, after))
        )


def _verdict_change(before: Verdict, after: Verdict) -> Iterator[Message]:
    if before is not after:
        yield Message("the verdict: {before} → {after}", before=before, after=after)


def _check_changes(
    before: Sequence[Check],
    after: Sequence[Check],
    counts: Callable[[Check | None, Check | None], bool],
) -> Iterator[Message]:
    by_id = [{check.id: check for check in checks} for checks in (before, after)]
    changed = [id for id in by_id[1] | by_id[0] if counts(*(each.get(id) for each in by_id))]
    # The count of good epochs follows any other check, and so adds nothing to it.
    for id in [id for id in changed if id != "epochs"] or changed:
        old, new = (checks.get(id) for checks in by_id)
        if old and new:
            label, now = wording.label(new), _outcome(new)
            was = _outcome(old) if old.status is new.status else old.status
            yield Message("{label}: {before} → {after}", label=label, before=was, after=now)
        elif new:
            yield Message("new check {check}", check=_in_words(new))
        elif old:
            yield Message("no longer checked: {check}", check=_in_words(old))


def _comes_out_otherwise(old: Check | None, new: Check | None) -> bool:
    """A check that is not made stands in nobody's way, like one that passes."""
    return (old.status if old else Status.PASS) is not (new.status if new else Status.PASS)


def _differs_at_all(old: Check | None, new: Check | None) -> bool:
    return not (old and new) or differ(CHECK.write(old), CHECK.write(new))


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
