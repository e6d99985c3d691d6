"""Checks the history's chain, and works out every coordinate and verdict again from raw bytes.

A result that does not recompute has been *altered*, which fails the audit, unless it can have been
*revised*: the chain and its bytes are whole, and another revision of the code judged or placed it.
The audit then says what this revision makes of it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from drivers.errors import FieldUnitError
from drivers.message import Message
from field_unit.job.auditing.attachments import attachment_problems
from field_unit.job.auditing.lines import line_problems
from field_unit.job.auditing.points import adjustment_problems, point_findings
from field_unit.job.auditing.screening import screening
from field_unit.job.auditing.sessions import missing_sessions, session_findings
from field_unit.job.database import DamagedJobError
from field_unit.job.format.stored import POINT
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress, ProgressCounter
from field_unit.job.rejudging.changes import PointChange
from field_unit.job.settings import verified_grid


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
    def found_nothing(self) -> bool:
        return not (self.problems or self.revised or self.revised_sessions)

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


def audit(
    job: Job,
    on_progress: OnProgress = lambda _: None,
    meanwhile: Callable[[], object] = lambda: None,
) -> Audit:
    """`meanwhile` is other work on the job, for this process to do while workers screen it."""
    found = Audit()
    try:
        with job.reading():
            _audit(job, found, on_progress, meanwhile)
            found.fingerprint = job.fingerprint if found.passed else None
    except FieldUnitError as error:
        found.problems.append(error.message)
    return found


def _audit(
    job: Job, found: Audit, on_progress: OnProgress, meanwhile: Callable[[], object]
) -> None:
    ids, numbers = job.ledger.subjects(POINT), job.sessions.numbers()
    progress = ProgressCounter(len(ids), len(numbers), on_progress)
    cleared, whole_evidence = set[int](), set[str]()
    with screening(job, ids) as batches:
        found.problems += job.ledger.problems()
        meanwhile()
        for batch in batches:
            cleared.update(batch.cleared)
            whole_evidence.update(batch.evidence)
            progress.add(len(batch.cleared))
    is_chain_whole = found.passed

    found.problems += attachment_problems(job, whole_evidence)
    found.problems += line_problems(job, ids)
    if geoid := job.settings.geoid:
        verified_grid(geoid, job.folder)
    if rest := {id: job.point(id) for id in ids if id not in cleared}:
        counted = progress.points(rest.items())
        for each in point_findings(job, counted, is_chain_whole=is_chain_whole):
            if isinstance(each, Message):
                found.problems.append(each)
            else:
                found.revised.append(each)
        found.problems += adjustment_problems(job, rest)

    found.problems += missing_sessions(job)
    for number in progress.sessions(numbers):
        problems, revisions = session_findings(job, number, is_chain_whole=is_chain_whole)
        found.problems += problems
        found.revised_sessions |= {number: revisions} if revisions else {}
