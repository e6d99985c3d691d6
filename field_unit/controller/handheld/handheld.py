"""The pole's settings, the stakeout and the stay in hand, beside the unit's job."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from drivers.errors import FieldUnitError, InputError
from field_unit.controller.handheld.job_store import JobStore, in_job, on_job_thread
from field_unit.controller.handheld.occupation_tasks import (
    KnownPointTask,
    OccupationTask,
    PointTask,
    TaskState,
)
from field_unit.controller.handheld.pole import Pole, Staking
from field_unit.controller.unit.unit import Unit
from field_unit.files.atomic import write_atomically
from field_unit.files.toml import Table
from field_unit.geodesy.job_crs import JobCrs
from field_unit.job import tools
from field_unit.job.job import Job
from field_unit.job.storing import PointRequest, check_request
from field_unit.rules.book import RuleBook
from field_unit.rules.names import clean_name, clean_text, name_after, name_warning, next_name
from field_unit.survey.known_point import require_sound
from field_unit.survey.stakeout import Target


@dataclass(frozen=True, slots=True)
class OpenJob:
    folder: Path
    entry: int  # of its history: it grows with every change
    crs: JobCrs
    is_calibrated: bool
    target: Target | None
    target_problem: str | None


class _Stored(Table):
    format: Literal[1] = 1
    pole: Pole = Pole()
    staking: Staking | None = None
    staked_ids: tuple[
        int, ...
    ] = ()  # so that a name given to another point does not move the target


class Handheld:
    def __init__(self, unit: Unit, jobs: Path, book: RuleBook) -> None:
        self.unit, self.book, self.job_store = (
            unit,
            book,
            JobStore(jobs, lambda: unit.assignment.job),
        )
        self.job: OpenJob | None = None
        self.task: OccupationTask | None = None
        self.tasks_begun = (
            0  # so far: a request names the count that it saw, and so cannot act twice
        )
        self._file, stored = unit.paths.state / "desk.json", _Stored()
        with suppress(OSError, ValidationError, InputError):
            (found := _Stored.model_validate_json(self._file.read_bytes())).pole.require_sound(book)
            stored = found
        self.pole, self._staking, self._staked_ids = stored.pole, stored.staking, stored.staked_ids

    async def refresh(self) -> None:
        """Anything may have changed the job, a command in a terminal too."""
        folder = self.unit.assignment.job

        def look(job: Job) -> OpenJob:
            with job.reading():
                target = problem = None
                try:
                    target = self._target(job) if self._staking else None
                except InputError as error:
                    problem = str(error)
                is_calibrated = bool(job.settings.calibration)
                return OpenJob(
                    job.folder, job.ledger.length, job.crs, is_calibrated, target, problem
                )

        try:
            self.job = await in_job(folder, look) if folder else None
        except FieldUnitError:  # which the unit's alarms, or the next use of it, will tell
            self.job = None
        if self.job and self.task and self.job.entry > self.task.stored_as:
            self.task = None  # its point may have been edited or undone

    async def open(self, name: str) -> None:
        folder, point_class = (
            self.job_store.folder(name),
            self.book.rule(self.pole.rule).limits.point_class,
        )
        following = await in_job(folder, lambda job: next_name(point_class, job.names()))
        self.require_idle()
        self.unit.use_job(replace(self.unit.assignment, job=folder.resolve()))
        self.task, self._staking = None, None
        await self.set_pole(self.pole.model_copy(update={"name": following}))
        await self.refresh()

    async def set_pole(self, pole: Pole) -> None:
        """Under a rule for another class of point, the name moves to that class's series."""
        pole.require_sound(self.book)
        point_class, old, self.pole = self.book.rule(pole.rule).limits.point_class, self.pole, pole
        if (
            self.job
            and pole.rule != old.rule
            and pole.name == old.name
            and name_warning(pole.name, point_class)
        ):
            name = await in_job(self.job.folder, lambda job: next_name(point_class, job.names()))
            self.pole = self.pole.model_copy(update={"name": name})
        await on_job_thread(self._keep)

    async def stake(self, staking: Staking | None) -> None:
        if staking:
            await in_job(self._folder, lambda job: tools.target(job, **dict(staking)))
            self._staked_ids = await in_job(self._folder, partial(_ids, staking))
        self._staking = staking
        if (
            self.task and self.task.state is TaskState.STORED
        ):  # or it would seem to be this target's
            self.task = None
        await on_job_thread(self._keep)
        await self.refresh()

    async def measure(self, pole: Pole, seen: int, *, is_stake: bool) -> None:
        folder, name = self._folder, clean_name(pole.name)
        request = PointRequest(
            name, self.book, pole.setup(self.book), clean_text(pole.code, "code") or None
        )

        def checked(job: Job) -> PointRequest:
            if not is_stake:
                check_request(job, request)
                return request
            target = self._target(job)
            free = name_after(f"{target.name[:56]}-S0", job.names())
            return replace(request, name=free, code=job.get(target.name)[1].code, target=target)

        request = await in_job(folder, checked)
        if self._may_begin(seen):
            self.pole = pole
            self.task = PointTask(
                self.unit, folder, request, (lambda _: None) if is_stake else self._advance
            )
            await on_job_thread(self._keep)

    async def check(self, name: str, epochs: int, seen: int) -> None:
        require_sound(epochs)
        folder, antenna = self._folder, self.pole.mounting
        await in_job(folder, lambda job: tools.known_position(job, name))
        if self._may_begin(seen):
            self.task = KnownPointTask(self.unit, folder, name, antenna, epochs)

    async def skip_taken_name(self) -> None:
        if self.job and (name := self.pole.name) in (
            names := await in_job(self.job.folder, Job.names)
        ):
            await on_job_thread(lambda: self._advance(name_after(name, names)))

    def dismiss(self, seen: int) -> None:
        if self.task and seen == self.tasks_begun:
            self.task.cancel()
            self.task = self.task if self.task.is_busy else None

    def require_idle(self) -> None:
        if self.task and self.task.is_busy:
            raise InputError("A point is being measured; wait for it, or cancel it.")
        if self.task and self.task.is_undecided:
            raise InputError(
                "A measurement is not stored yet; store it or discard it, under Measure."
            )

    def _target(self, job: Job) -> Target:
        if self._staking is None or _ids(self._staking, job) != self._staked_ids:
            raise InputError("The target is no longer the point that was chosen; choose it again.")
        return tools.target(job, **dict(self._staking))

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
            raise InputError("No job is open; open or create one first.")
        return self.unit.assignment.job

    def _advance(self, name: str) -> None:
        self.pole = self.pole.model_copy(update={"name": name})
        self._keep()

    def _keep(self) -> None:
        with suppress(FieldUnitError):  # a full card must not stop the work in hand
            stored = _Stored(pole=self.pole, staking=self._staking, staked_ids=self._staked_ids)
            write_atomically(self._file, stored.model_dump_json(indent=1).encode())


def _ids(staking: Staking, job: Job) -> tuple[int, ...]:
    return tuple(job.get(name)[0] for name in (staking.name, staking.end_name) if name is not None)
