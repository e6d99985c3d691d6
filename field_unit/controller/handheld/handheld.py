"""The pole's settings, the stakeout and the occupation in hand, beside the unit's job."""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from pydantic import ValidationError

from drivers.errors import FieldUnitError, InputError
from drivers.message import Message, Remedy
from field_unit.controller.handheld.job_store import JobStore, in_job, on_job_thread
from field_unit.controller.handheld.keys import FILE_NAME, FileKeys
from field_unit.controller.handheld.occupation_tasks import (
    KnownPointTask,
    OccupationTask,
    PointTask,
    WalkTask,
)
from field_unit.controller.handheld.pole import Pole
from field_unit.controller.handheld.stakeout import Stakeout, target_changed
from field_unit.controller.unit.unit import Unit
from field_unit.documents.handheld_status import TaskState
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.job_crs import JobCrs
from field_unit.job import line_edits, tools
from field_unit.job.job import Job
from field_unit.job.naming import next_name_in
from field_unit.job.staking import Order, Staking, target_of
from field_unit.job.storing import PointRequest, check_request
from field_unit.operations.measuring import as_stake, for_walking, override_reason
from field_unit.rules.book import RuleBook
from field_unit.rules.names import name_after, name_warning
from field_unit.survey.known_point import require_sound
from field_unit.survey.line import Line
from field_unit.survey.point import Point
from field_unit.survey.stakeout import LineTarget, Target
from field_unit.survey.walking import Pace

_UNDONE_IN_HAND = 20


@dataclass(frozen=True, slots=True)
class OpenJob:
    """What the status needs of the unit's job, so that a status never waits for the disk."""

    folder: Path
    name: str
    entry: int  # the latest of its history
    crs: JobCrs
    is_calibrated: bool
    stake_tolerance: float
    target: Target | LineTarget | None
    target_problem: Message | None


class Handheld:
    """What the surveyor is doing with the unit, the same on every phone.

    A request that begins or ends a task names the `tasks_begun` that its sender saw. So a tap that
    is repeated, or held up on the way, does nothing.
    """

    def __init__(self, unit: Unit, jobs: Path, book: RuleBook) -> None:
        self.unit, self.book = unit, book
        self.job_store = JobStore(jobs, lambda: unit.assignment.job)
        self.job: OpenJob | None = None
        self.task: OccupationTask | None = None
        self.tasks_begun = 0
        self._file = unit.paths.state / FILE_NAME
        saved = self._load()
        self.pole = saved.pole.to_pole()
        self.stakeout = saved.to_stakeout()
        self._read_for: object = None
        # What was in hand before each of the latest entries that moved it on, for an undo.
        self._before: deque[tuple[int, Pole, Stakeout | None]] = deque(maxlen=_UNDONE_IN_HAND)

    async def refresh(self) -> None:
        """Reads the job again. Anything may have changed it, a command in a terminal too."""
        folder, task = self.unit.assignment.job, self.task

        def read(job: Job) -> tuple[OpenJob, bool]:
            with job.reading():
                # A long line takes too long to read every second.
                wanted = job.folder, job.fingerprint, self.stakeout
                if not self.job or wanted != self._read_for:
                    self.job, self._read_for = _open_job(job, self.stakeout), wanted
                return self.job, bool(task and task.is_overtaken(job))

        try:
            self.job, is_overtaken = await in_job(folder, read) if folder else (None, False)
        except FieldUnitError:  # the unit's alarms, or the next use of the job, will say why
            self.job, is_overtaken = None, False
        if is_overtaken and task is self.task:
            self.task = None

    async def open(self, name: str) -> None:
        folder = self.job_store.folder(name)
        point_class = self.book.class_of(self.pole.rule)
        following = await in_job(folder, lambda job: next_name_in(job, point_class))
        self.require_idle()
        self.unit.use_job(replace(self.unit.assignment, job=folder.resolve()))
        self.task, self.stakeout = None, None
        self._before.clear()
        await self.set_pole(replace(self.pole, name=following))
        await self.refresh()
        await self.pick_code(self.pole.code)

    async def set_pole(self, pole: Pole) -> None:
        """Under a rule for another class of point, the name moves to that class's series."""
        pole.require_sound(self.book)
        old, self.pole = self.pole, pole
        point_class = self.book.class_of(pole.rule)
        is_new_rule = pole.rule != old.rule and pole.name == old.name
        if self.job and is_new_rule and name_warning(pole.name, point_class):
            name = await in_job(self.job.folder, lambda job: next_name_in(job, point_class))
            self.pole = replace(self.pole, name=name)
        await on_job_thread(self._save)

    async def pick_code(self, code: str, *, is_new_line: bool = False) -> None:
        """A line's code continues its latest open line, or begins one."""
        line = await in_job(
            self._folder, lambda job: line_edits.line_for(job, code, is_new=is_new_line)
        )
        await self.set_pole(replace(self.pole, code=code, line=line, is_on_arc=False))

    async def follow_line(self, was: str, now: Line) -> None:
        """After a change to a line. If it has ended, the next point begins another."""
        if was != self.pole.line:
            return
        await self._note_for_undo()
        if now.is_open:
            await self.set_pole(replace(self.pole, code=now.code, line=now.name))
        else:
            await self.pick_code(self.pole.code, is_new_line=True)

    async def go_back(self, folder: Path, undone: int) -> None:
        """Puts back the name, the line and the target that were in hand before that entry."""
        is_idle = not (self.task and (self.task.is_busy or self.task.is_undecided))
        for entry, then, stakeout in list(self._before):
            if entry == undone and is_idle and folder == self.unit.assignment.job:
                self.stakeout = stakeout
                self.pole = replace(
                    self.pole,
                    name=then.name,
                    code=then.code,
                    line=then.line,
                    is_on_arc=then.is_on_arc,
                )
                await on_job_thread(self._save)
        await self.skip_taken_name()

    async def stake(self, staking: Staking | None, order: Order | None = None) -> None:
        if staking:
            self.stakeout = await in_job(self._folder, lambda job: Stakeout.of(job, staking, order))
        else:
            self.stakeout = None
        if self.task and self.task.state is TaskState.STORED:
            self.task = None  # or its point would seem to be this target's stake
        await on_job_thread(self._save)
        await self.refresh()

    async def measure(self, pole: Pole, seen: int, *, is_stake: bool) -> None:
        folder, request, stakeout = self._folder, pole.request(self.book), self.stakeout

        def checked(job: Job) -> PointRequest:
            if not is_stake:
                check_request(job, request)
                return request
            if stakeout is None:
                raise target_changed()
            return as_stake(job, request, stakeout.checked(job))

        request = await in_job(folder, checked)
        if self._may_begin(seen):
            self.pole = pole
            on_stored = partial(self._go_on_from, stakeout) if is_stake else self._go_on
            self.task = PointTask(self.unit, folder, request, on_stored)
            await on_job_thread(self._save)

    async def walk(self, pole: Pole, pace: Pace, reason: str | None, seen: int) -> None:
        request = replace(pole.request(self.book), override=override_reason(reason))
        folder, request = self._folder, for_walking(request, pace)
        await in_job(folder, lambda job: check_request(job, request))
        if self._may_begin(seen):
            self.pole = pole
            self.task = WalkTask(self.unit, folder, request, pace, self._go_on)
            await on_job_thread(self._save)

    async def check(self, name: str, epochs: int, seen: int) -> None:
        require_sound(epochs)
        folder, antenna = self._folder, self.pole.antenna
        await in_job(folder, lambda job: tools.known_position(job, name))
        if self._may_begin(seen):
            self.task = KnownPointTask(self.unit, folder, name, antenna, epochs)

    async def skip_taken_name(self) -> None:
        name = self.pole.name
        if self.job and name in (names := await in_job(self.job.folder, Job.names)):
            await on_job_thread(lambda: self._set_next_name(name_after(name, names)))

    def point_task(self, seen: int) -> PointTask | None:
        """The measurement in hand, if it is the one that the request saw."""
        return self.task if isinstance(self.task, PointTask) and seen == self.tasks_begun else None

    def dismiss(self, seen: int) -> None:
        if self.task and seen == self.tasks_begun:
            self.task.cancel()
            self.task = self.task if self.task.is_busy else None

    def require_idle(self) -> None:
        if self.task and self.task.is_busy:
            raise InputError(
                Message("A point is being measured."),
                remedy=Remedy("Wait for it, or cancel it."),
                code="measuring",
            )
        if self.task and self.task.is_undecided:
            raise InputError(
                Message("A measurement is not stored yet."),
                remedy=Remedy("Store it or discard it, on the map."),
                code="measurement_undecided",
            )

    async def _go_on(self, _point: Point, next_name: str) -> None:
        await self._note_for_undo()
        self.pole = replace(self.pole, is_on_arc=False)
        await on_job_thread(lambda: self._set_next_name(next_name))

    async def _go_on_from(self, staked: Stakeout | None, stake: Point, _next_name: str) -> None:
        await self._note_for_undo()
        with suppress(FieldUnitError):  # the stake is stored, whatever became of its list
            following = staked and await in_job(self._folder, lambda job: staked.after(job, stake))
            if staked == self.stakeout:
                self.stakeout = following
                await on_job_thread(self._save)
                await self.refresh()

    async def _note_for_undo(self) -> None:
        """Just after an entry, and before what is in hand moves on from it."""
        await self.refresh()
        if self.job:
            self._before.append((self.job.entry, self.pole, self.stakeout))

    def _may_begin(self, seen: int) -> bool:
        if seen != self.tasks_begun:
            return False
        self.require_idle()
        self.unit.require_rover()
        self.tasks_begun += 1
        return True

    @property
    def _folder(self) -> Path:
        if self.unit.assignment.job is None:
            raise InputError(
                Message("No job is open."),
                remedy=Remedy("Open or create one first."),
                code="no_job",
            )
        return self.unit.assignment.job

    def _set_next_name(self, name: str) -> None:
        self.pole = replace(self.pole, name=name)
        self._save()

    def _load(self) -> FileKeys:
        """A file that is missing, damaged or unsound gives the defaults."""
        with suppress(OSError, ValidationError, InputError):
            saved = FileKeys.model_validate_json(self._file.read_bytes())
            saved.pole.to_pole().require_sound(self.book)
            return saved
        return FileKeys()

    def _save(self) -> None:
        saved = FileKeys.of(self.pole, self.stakeout)
        with suppress(FieldUnitError):  # a full card must not stop the work in hand
            write_atomically(self._file, saved.model_dump_json(indent=1).encode())


def _open_job(job: Job, stakeout: Stakeout | None) -> OpenJob:
    target = problem = None
    try:
        target = target_of(job, stakeout.checked(job)) if stakeout else None
    except InputError as error:
        problem = error.message
    settings = job.settings
    return OpenJob(
        job.folder,
        job.name,
        job.ledger.length,
        job.crs,
        bool(settings.calibration),
        settings.stake_tolerance,
        target,
        problem,
    )
