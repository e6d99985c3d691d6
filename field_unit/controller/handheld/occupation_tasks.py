"""An occupation, which runs in the unit whether or not a phone is watching."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import aclosing
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Any, ClassVar, Literal

from drivers.errors import FieldUnitError
from drivers.message import Message
from field_unit.controller.handheld.job_store import in_job
from field_unit.controller.unit.unit import Unit
from field_unit.documents.handheld_status import TaskState
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job import tools
from field_unit.job.advice import Advice, advice
from field_unit.job.job import Job
from field_unit.job.storing import IfExists, PointRequest, StoreResult, store
from field_unit.operations.measuring import override_reason, store_walked
from field_unit.rules.checks import Check
from field_unit.survey.occupation import FinishedOccupation, Reduction
from field_unit.survey.point import Point
from field_unit.survey.walking import Pace, Step, Walk

_SECONDS_TO_MEET_THE_RULE = 180
_UNSTORED = (TaskState.REFUSED, TaskState.NAME_TAKEN, TaskState.FAILED)

OnStored = Callable[[Point, str], Awaitable[None]]  # also given the next free name


class OccupationTask:
    """An occupation in the background, and how far it has come."""

    kind: ClassVar[Literal["point", "check", "walk"]]

    def __init__(self, unit: Unit, job: Path, name: str, epochs_wanted: int) -> None:
        self.state = TaskState.RUNNING
        self.name, self.epochs_wanted = name, epochs_wanted
        self.good_epochs = 0
        self.problem: Message | None = None
        self.stored_entry = inf  # in the job's history, once its point is stored
        self._unit, self._job = unit, job
        self._task: asyncio.Task[None] | None = None

    @property
    def is_busy(self) -> bool:
        return self.state in (TaskState.RUNNING, TaskState.SAVING)

    @property
    def is_undecided(self) -> bool:
        """Whether it holds a measurement that could be stored, and is not."""
        return False

    def is_overtaken(self, job: Job) -> bool:
        """Whether what it stored may no longer be so, and should not be shown."""
        return job.ledger.length > self.stored_entry

    def cancel(self) -> None:
        """Does nothing once it is being saved."""
        if self._task and self.state is TaskState.RUNNING:
            self._task.cancel()
            self.state = TaskState.FAILED

    def _begin(self, work: Coroutine[Any, Any, None]) -> None:
        async def attempt() -> None:
            try:
                await work
            except FieldUnitError as error:
                self.problem = error.message
            finally:
                if self.is_busy:
                    self.state = TaskState.FAILED

        self._task = asyncio.create_task(attempt())


class PointTask(OccupationTask):
    """Measures a point and stores it."""

    kind = "point"

    def __init__(self, unit: Unit, job: Path, request: PointRequest, on_stored: OnStored) -> None:
        super().__init__(unit, job, request.name, request.setup.epochs)
        self.is_enough = False  # ends it at the next epoch, good or not
        self.checks: tuple[Check, ...] = ()
        self.finished: FinishedOccupation | None = None
        self.result: StoreResult | None = None
        self.warnings: list[Message] = []
        self._request, self._on_stored = request, on_stored
        self._begin(self._occupy())

    @property
    def is_undecided(self) -> bool:
        has_point = self.result and self.result.point
        failed_to_save = self.finished and self.state is TaskState.FAILED
        return bool(has_point or failed_to_save) and self.state in _UNSTORED

    def is_overtaken(self, job: Job) -> bool:
        """Not by a note or a photograph, which are added while it is shown."""
        if not (super().is_overtaken(job) and self.result and (stored := self.result.point)):
            return False
        found = job.find(stored.name)
        return not found or replace(found[1], note=stored.note, photos=stored.photos) != stored

    def resolve(self, if_exists: IfExists | None, override: str | None) -> None:
        """Stores the measurement after all, now that the surveyor has said how."""
        if self.finished is None or self.state not in _UNSTORED:
            return
        old, reason = self._request, override_reason(override)
        self._request = replace(
            old, if_exists=if_exists or old.if_exists, override=reason or old.override
        )
        self.state = TaskState.SAVING
        self._begin(self._store(self.finished))

    async def _occupy(self) -> None:
        def show(reduction: Reduction) -> None:
            self.checks, self.good_epochs = reduction.checks, _good_epochs(reduction.checks)

        seconds = _SECONDS_TO_MEET_THE_RULE + self.epochs_wanted
        self.finished = await self._unit.occupy(
            self._request.ways, seconds, show, lambda _: None, lambda: self.is_enough
        )
        self.state = TaskState.SAVING
        await self._store(self.finished)

    async def _store(self, finished: FinishedOccupation) -> None:
        def work(job: Job) -> tuple[StoreResult, Advice]:
            result = store(job, self._request, finished)
            self.stored_entry = job.ledger.length if result.stored else inf
            return result, advice(job, self._request, result)

        result, advised = await in_job(self._job, work)
        self.result, self.checks, self.problem = result, result.checks, None
        self.name, self.warnings = advised.name, advised.warnings
        if result.stored and result.point:
            await self._on_stored(result.point, advised.next_name)
            self.state = TaskState.STORED
        else:
            self.state = TaskState.NAME_TAKEN if result.choices else TaskState.REFUSED


class WalkTask(OccupationTask):
    """Stores a point whenever one is due and good, until it is cancelled."""

    kind = "walk"

    def __init__(
        self, unit: Unit, job: Path, request: PointRequest, pace: Pace, on_stored: OnStored
    ) -> None:
        super().__init__(unit, job, request.name, request.setup.epochs)
        self.pace, self.stored, self.to_go = pace, 0, 0.0
        self.checks: tuple[Check, ...] = ()
        self.warnings: list[Message] = []
        self._request, self._on_stored = request, on_stored
        self._begin(self._walk())

    async def _walk(self) -> None:
        def show(step: Step) -> None:
            self.to_go, self.checks = step.to_go, step.checks
            self.good_epochs = _good_epochs(step.checks)

        async with aclosing(self._unit.walk(Walk(self._request.ways, self.pace), show)) as taken:
            async for finished in taken:
                await asyncio.shield(self._store(finished))  # a tap on Stop loses no point

    async def _store(self, finished: FinishedOccupation) -> None:
        point, advised = await in_job(
            self._job, lambda job: store_walked(job, self._request, finished)
        )
        self._request = replace(self._request, name=advised.next_name)
        self.name, self.warnings, self.stored = point.name, advised.warnings, self.stored + 1
        await self._on_stored(point, advised.next_name)


class KnownPointTask(OccupationTask):
    """Gathers fixed epochs on a known point, and keeps them in the job as a check."""

    kind = "check"

    def __init__(
        self, unit: Unit, job: Path, name: str, antenna: AntennaSetup, epochs: int
    ) -> None:
        super().__init__(unit, job, name, epochs)
        self._begin(self._check(antenna))

    async def _check(self, antenna: AntennaSetup) -> None:
        def show(epochs: int) -> None:
            self.good_epochs = epochs

        raw = await self._unit.gather(self.epochs_wanted, show)
        self.state = TaskState.SAVING
        await in_job(
            self._job,
            lambda job: tools.add_known_point_check(job, self.name, antenna, raw, replayed=False),
        )
        self.state = TaskState.STORED


def _good_epochs(checks: tuple[Check, ...]) -> int:
    return next(int(check.measured or 0) for check in checks if check.id == "epochs")
