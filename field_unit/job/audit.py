"""Checks the history's chain, and works out every coordinate and verdict again from raw bytes.

A result that does not recompute has been *altered*, which fails the audit, unless it can have been
*revised*: the chain and its bytes are whole, its coordinates follow from its stored occupations,
and another revision of the code judged it. The audit then says what this revision makes of it.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import dist
from pathlib import Path

from drivers.errors import FieldUnitError
from drivers.message import Message, Remedy
from field_unit.job.adjusted import read_network
from field_unit.job.database import DamagedJobError
from field_unit.job.differences import TOLERANCE, differ, differences
from field_unit.job.format.stored import EVIDENCE_PATTERN, LOGGED, POINT
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress, ProgressCounter
from field_unit.job.rejudging.changes import PointChange, SessionChange
from field_unit.job.rejudging.points import judged_again
from field_unit.job.screening import screening
from field_unit.job.session_history import SessionHistory
from field_unit.job.settings import Settings, verified_grid
from field_unit.job.stamps import was_edited_since_packing
from field_unit.survey.point import Point, Standing
from field_unit.survey.revision import REVISION
from field_unit.survey.static.session import Session


@dataclass(slots=True)
class Audit:
    """What an audit found. Only problems fail it."""

    problems: list[Message] = field(default_factory=list)
    revised: list[PointChange] = field(default_factory=list)
    revised_sessions: dict[int, list[Message]] = field(default_factory=dict)  # by number
    fingerprint: str | None = None  # of a job that passes

    @property
    def passed(self) -> bool:
        return not self.problems

    @property
    def slightly_revised(self) -> Message | None:
        """In one line, since a new check that every point passes revises them all."""
        slight = [change for change in self.revised if not change.findings]
        if not slight:
            return None
        return Message.counted(
            "{count} point is revised in a detail, and keeps its place and verdict. "
            "{name}: {detail}.",
            "{count} points are revised in details, and keep their places and verdicts. "
            "For example, {name}: {detail}.",
            count=len(slight),
            name=slight[0].before.name,
            detail=slight[0].differences[:1],
        )


def audit_folder(folder: Path, on_progress: OnProgress = lambda _: None) -> Audit:
    """A job that is too damaged to open fails like any other."""
    try:
        with Job.open(folder) as job:
            return audit(job, on_progress)
    except DamagedJobError as error:
        return Audit([error.message])


def audit(job: Job, on_progress: OnProgress = lambda _: None) -> Audit:
    found = Audit()
    try:
        with job.reading():
            ids, numbers = job.ledger.subjects(POINT), job.sessions.numbers()
            progress = ProgressCounter(len(ids), len(numbers), on_progress)
            cleared, whole = set[int](), set[str]()
            with screening(job, ids) as batches:
                found.problems += job.ledger.problems()
                for batch in batches:
                    cleared.update(batch.cleared)
                    whole.update(batch.evidence)
                    progress.add(len(batch.cleared))
            auditor = _Auditor(job, found, is_chain_whole=found.passed)
            found.problems += _evidence_problems(job, whole)
            points = {id: job.point(id) for id in ids if id not in cleared}
            auditor.check_points(points, progress)
            found.problems += _adjustment_problems(job, points)
            found.problems += _missing_sessions(job, numbers)
            for number in progress.sessions(numbers):
                auditor.check_session(number)
            found.fingerprint = job.fingerprint if found.passed else None
    except FieldUnitError as error:
        found.problems.append(error.message)
    return found


@dataclass(frozen=True, slots=True)
class _Auditor:
    job: Job
    found: Audit
    is_chain_whole: bool

    def check_points(self, points: Mapping[int, Point], progress: ProgressCounter) -> None:
        job, settings, revised = self.job, self.job.settings, dict[int, Point]()
        if settings.geoid:
            verified_grid(settings.geoid, job.folder)
        hidden = job.following({}, settings)
        for point_id, point in progress.points(points.items()):
            try:
                fresh = hidden.get(point_id) or judged_again(job, point, settings)
                if not (found := list(differences(POINT.write(point), POINT.write(fresh)))):
                    continue
                if self.is_chain_whole and _can_be_revised(job, point, fresh, settings):
                    revised[point_id] = fresh
                    continue
            except (FieldUnitError, ValueError) as error:
                self.found.problems.append(
                    Message(
                        "Point {name} cannot be recomputed: {reason}", name=point.name, reason=error
                    )
                )
                continue
            self.found.problems += (
                Message("Point {name}: {difference}.", name=point.name, difference=each)
                for each in found
            )
        if revised:
            revised |= {
                id: p for id, p in job.following(revised, settings).items() if id not in hidden
            }
        in_use = (id for id in sorted(revised) if points[id].standing is Standing.ACTIVE)
        self.found.revised += (PointChange(points[id], revised[id]) for id in in_use)

    def check_session(self, number: int) -> None:
        sessions = self.job.sessions
        try:
            if not SessionHistory(self.job.ledger).has_had(filed := sessions.filed(number)):
                self.found.problems.append(
                    Message(
                        "Session {number}: its record is not as the history has it.", number=number
                    )
                )
            session = SessionHistory(self.job.ledger).current(filed)
            if session.outcome:
                self._check_outcome(session)
        except FieldUnitError as error:
            self.found.problems.append(error.message)

    def _check_outcome(self, session: Session) -> None:
        sessions, problems, number = self.job.sessions, self.found.problems, session.number
        stored = session.outcome
        assert stored
        fresh, judged = sessions.replay(session)[1], sessions.assess(session)
        if altered := [
            part
            for part in session.parts
            if not fresh.digests[part] or fresh.digests[part] != stored.digests.get(part)
        ]:
            problems += (
                Message("Session {number}: {part} is missing or altered.", number=number, part=part)
                for part in altered
            )
            return
        found = list(differences(LOGGED.write(stored.logged), LOGGED.write(fresh.logged)))
        is_revisable = self.is_chain_whole and stored.revision != REVISION
        if found and is_revisable:
            change = SessionChange(judged, sessions.assess(replace(session, outcome=fresh)))
            self.found.revised_sessions[number] = change.differences
        else:
            problems += (
                Message("Session {number}: {difference}.", number=number, difference=each)
                for each in found
            )
        if session.files and not judged.files:
            # A session's checks are never stored, so a revised one shows only in its files.
            if is_revisable and not was_edited_since_packing(judged):
                self.found.revised_sessions.setdefault(number, []).append(
                    Message("its files show checks that this revision makes differently")
                )
            else:
                problems.append(
                    Message(
                        "Session {number}: its files are out of date.",
                        number=number,
                        remedy=Remedy(
                            cli="Run `field-unit static pack`.", page="Save the session again."
                        ),
                    )
                )


def _evidence_problems(job: Job, known_whole: set[str]) -> Iterator[Message]:
    """Over all of history, because an undo can bring any earlier state back."""
    owners: dict[str, str | None] = {}
    for name, text in job.ledger.texts():
        for digest in set(re.findall(EVIDENCE_PATTERN, text)) - known_whole:
            owners[digest] = name or owners.get(digest)
    for digest, name in owners.items():
        try:
            job.ledger.attachment(digest)
        except DamagedJobError as error:
            yield (
                Message("Point {name}: its receiver bytes are missing or altered.", name=name)
                if name
                else error.message
            )


def _can_be_revised(job: Job, stored: Point, fresh: Point, settings: Settings) -> bool:
    """Whether occupations that another revision judged account for all the difference."""
    was, now = POINT.write(stored), POINT.write(fresh)
    ours = [at for at, record in enumerate(stored.occupations) if record.revision == REVISION]
    if len(ours) == len(stored.occupations) or any(
        differ(was["occupations"][at]["reduction"], now["occupations"][at]["reduction"])
        for at in ours
    ):
        return False
    placed = job.located(stored, settings) if stored.standing is Standing.ACTIVE else stored
    return not differ(was["coordinates"], POINT.write(placed)["coordinates"])


def _adjustment_problems(job: Job, points: Mapping[int, Point]) -> Iterator[Message]:
    """From the stored baselines; solving those again is for `field-unit process`."""
    stations = {}
    for point in points.values():
        if (record := point.adjusted) and point.standing is Standing.ACTIVE:
            from field_unit.network.adjustment import adjust  # scipy is slow to load

            if record.network_digest not in stations:
                network = read_network(job.ledger.attachment(record.network_digest))
                stations[record.network_digest] = adjust(network).stations.values()
            if all(
                dist(station.position, record.position) > TOLERANCE
                for station in stations[record.network_digest]
            ):
                yield Message(
                    "Point {name}: its position is not that of its adjustment.", name=point.name
                )
            yield from job.out_of_date([point])


def _missing_sessions(job: Job, present: list[int]) -> Iterator[Message]:
    for number in SessionHistory(job.ledger).numbers():
        if number not in present:
            yield Message(
                "Session {number} is in the history, but its folder is gone.", number=number
            )
