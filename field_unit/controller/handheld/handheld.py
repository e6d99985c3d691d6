"""The pole's settings, the stakeout and the occupation in hand, beside the unit's job."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from pydantic import ValidationError

from drivers.errors import FieldUnitError, InputError
from drivers.message import Message, Remedy
from field_unit.controller.handheld.job_store import JobStore, in_job, on_job_thread
from field_unit.controller.handheld.keys import FILE_NAME, FileKeys, PoleKeys, StakingKeys
from field_unit.controller.handheld.occupation_tasks import (
    KnownPointTask,
    OccupationTask,
    PointTask,
    WalkTask,
)
from field_unit.controller.handheld.pole import Pole
from field_unit.controller.unit.unit import Unit
from field_unit.documents.handheld_status import TaskState
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.job_crs import JobCrs
from field_unit.job import line_edits, lines, tools
from field_unit.job.job import Job
from field_unit.job.naming import next_name_in
from field_unit.job.staking import Order, Staking, next_in, stake_list, target_of
from field_unit.job.storing import PointRequest, check_request
from field_unit.operations.measuring import as_stake, for_walking, override_reason
from field_unit.rules.book import RuleBook
from field_unit.rules.names import name_after, name_warning
from field_unit.survey.known_point import require_sound
from field_unit.survey.point import Point
from field_unit.survey.stakeout import LineTarget, Target, stations
from field_unit.survey.walking import Pace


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
        self.staking = saved.staking.to_staking() if saved.staking else None
        self.stake_order = saved.staking.order if saved.staking else None
        self._read_for: object = None
        # By id, so that giving the target's name to another point does not move the target.
        self._staked_ids = saved.staked_ids

    async def refresh(self) -> None:
        """Reads the job again. Anything may have changed it, a command in a terminal too."""
        folder = self.unit.assignment.job

        def read(job: Job) -> OpenJob:
            with job.reading():
                # A long line takes too long to read every second.
                wanted = job.folder, job.fingerprint, self.staking, self._staked_ids
                if self.job and wanted == self._read_for:
                    return self.job
                target = problem = None
                try:
                    target = self._target(job) if self.staking else None
                except InputError as error:
                    problem = error.message
                settings = job.settings
                self.job = OpenJob(
                    job.folder,
                    job.name,
                    job.ledger.length,
                    job.crs,
                    bool(settings.calibration),
                    settings.stake_tolerance,
                    target,
                    problem,
                )
                self._read_for = wanted
                return self.job

        try:
            self.job = await in_job(folder, read) if folder else None
        except FieldUnitError:  # the unit's alarms, or the next use of the job, will say why
            self.job = None
        if self.job and self.task and self.job.entry > self.task.stored_entry:
            self.task = None  # its point may have been edited or undone

    async def open(self, name: str) -> None:
        folder = self.job_store.folder(name)
        point_class = self.book.class_of(self.pole.rule)
        following = await in_job(folder, lambda job: next_name_in(job, point_class))
        self.require_idle()
        self.unit.use_job(replace(self.unit.assignment, job=folder.resolve()))
        self.task, self.staking = None, None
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

    async def leave_ended_line(self, name: str) -> None:
        """After a change to that line. The next point of its code then begins another."""
        if name == self.pole.line:
            found = await in_job(self._folder, lambda job: lines.find_line(job, name))
            if not (found and found[1].is_open):
                await self.pick_code(self.pole.code, is_new_line=True)

    async def stake(self, staking: Staking | None, order: Order | None = None) -> None:
        await self._aim(staking, order)
        if self.task and self.task.state is TaskState.STORED:
            self.task = None  # or its point would seem to be this target's stake

    async def measure(self, pole: Pole, seen: int, *, is_stake: bool) -> None:
        folder, request = self._folder, pole.request(self.book)

        def checked(job: Job) -> PointRequest:
            if not is_stake:
                check_request(job, request)
                return request
            return as_stake(job, request, self._checked_staking(job))

        request, staking = await in_job(folder, checked), self.staking
        if self._may_begin(seen):
            self.pole = pole
            on_stored = partial(self._go_on_from, staking) if is_stake else self._go_on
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

    async def _aim(self, staking: Staking | None, order: Order | None) -> None:
        def subjects(job: Job) -> tuple[int, ...]:
            assert staking
            whole = target_of(job, staking)
            if staking.interval:
                stations(whole.polyline, staking.interval)
            return staking.subjects(job)

        ids = await in_job(self._folder, subjects) if staking else ()
        self.staking, self._staked_ids, self.stake_order = staking, ids, order
        await on_job_thread(self._save)
        await self.refresh()

    async def _go_on(self, _point: Point, next_name: str) -> None:
        self.pole = replace(self.pole, is_on_arc=False)
        await on_job_thread(lambda: self._set_next_name(next_name))
        await self.refresh()  # so that the map shows it at once

    async def _go_on_from(self, staked: Staking | None, stake: Point, _next_name: str) -> None:
        """To the next of the list. After its last, the target stays where it is."""
        if staked and staked == self.staking and (order := self.stake_order):
            with suppress(FieldUnitError):  # the stake is stored, whatever became of the list
                listed = await in_job(self._folder, lambda job: stake_list(job, staked))
                if following := next_in(listed, staked, order, stake.coordinates.grid):
                    await self._aim(following, order)

    def _target(self, job: Job) -> Target | LineTarget:
        return target_of(job, self._checked_staking(job))

    def _checked_staking(self, job: Job) -> Staking:
        if self.staking is None or self.staking.subjects(job) != self._staked_ids:
            raise InputError(
                Message("The target is no longer the point that was chosen."),
                remedy=Remedy("Choose it again."),
                code="target_changed",
            )
        return self.staking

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
        staking = StakingKeys.of(self.staking, self.stake_order) if self.staking else None
        saved = FileKeys(pole=PoleKeys.of(self.pole), staking=staking, staked_ids=self._staked_ids)
        with suppress(FieldUnitError):  # a full card must not stop the work in hand
            write_atomically(self._file, saved.model_dump_json(indent=1).encode())
