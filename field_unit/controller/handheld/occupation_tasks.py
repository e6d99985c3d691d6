"""A stay on a point, which runs in the unit whether or not a phone is watching."""

import asyncio
from collections.abc import Callable, Coroutine
from dataclasses import replace
from enum import StrEnum
from math import inf
from pathlib import Path
from typing import Any

from drivers.errors import FieldUnitError, InputError
from field_unit.controller.handheld.job_store import in_job
from field_unit.controller.unit.unit import Unit
from field_unit.documents.checks import Document, check_document
from field_unit.documents.points import point_document
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job import tools
from field_unit.job.advice import advice
from field_unit.job.job import Job
from field_unit.job.storing import IfExists, PointRequest, store
from field_unit.rules.names import clean_text
from field_unit.survey.occupation import FinishedOccupation, Reduction

_SECONDS_TO_MEET_THE_RULE = 180


class TaskState(StrEnum):
    RUNNING = "running"
    SAVING = "saving"
    STORED = "stored"
    REFUSED = "refused"
    NAME_TAKEN = "name_taken"
    FAILED = "failed"


class OccupationTask:
    """`facts` is what there is to tell of it so far."""

    def __init__(self, unit: Unit, job: Path, name: str) -> None:
        self.state = TaskState.RUNNING
        self.facts: Document = {"name": name, "epochs": 0}
        self.stored_as = inf  # the entry in the job's history
        self._unit, self._job = unit, job
        self._task: asyncio.Task[None] | None = None

    @property
    def is_busy(self) -> bool:
        return self.state in (TaskState.RUNNING, TaskState.SAVING)

    @property
    def is_undecided(self) -> bool:
        """Whether it holds an observation that is not in the job."""
        return False

    def cancel(self) -> None:
        """Too late once it is being saved."""
        if self._task and self.state is TaskState.RUNNING:
            self._task.cancel()
            self.state = TaskState.FAILED

    def _begin(self, work: Coroutine[Any, Any, None]) -> None:
        async def attempt() -> None:
            try:
                await work
            except FieldUnitError as error:
                self.facts["problem"] = str(error)
            finally:
                if self.is_busy:
                    self.state = TaskState.FAILED

        self._task = asyncio.create_task(attempt())


class PointTask(OccupationTask):
    def __init__(
        self, unit: Unit, job: Path, request: PointRequest, on_stored: Callable[[str], None]
    ) -> None:
        super().__init__(unit, job, request.name)
        self.is_enough = False  # ends it at the next epoch, good or not
        self.facts |= {"kind": "point", "wanted": request.setup.epochs, "checks": []}
        self._request, self._on_stored = request, on_stored
        self._finished: FinishedOccupation | None = None
        self._begin(self._occupy())

    @property
    def is_undecided(self) -> bool:
        can_be_stored = self.facts.get("point") or (
            self._finished and self.state is TaskState.FAILED
        )
        return bool(can_be_stored) and not self.is_busy and self.state is not TaskState.STORED

    def resolve(self, if_exists: IfExists | None, override: str | None) -> None:
        """Stores what was observed after all, now that the surveyor has said how."""
        if self._finished is None or self.state not in (
            TaskState.REFUSED,
            TaskState.NAME_TAKEN,
            TaskState.FAILED,
        ):
            return
        reason = None if override is None else clean_text(override, "reason")
        if reason == "":
            raise InputError("An override needs a reason; say why the point is kept.")
        old = self._request
        self._request = replace(
            old, if_exists=if_exists or old.if_exists, override=reason or old.override
        )
        self.state = TaskState.SAVING
        self._begin(self._store(self._finished))

    async def _occupy(self) -> None:
        def show(reduction: Reduction) -> None:
            good = next(check.measured for check in reduction.checks if check.id == "epochs")
            self.facts |= {"epochs": good, "checks": list(map(check_document, reduction.checks))}

        rule, setup = self._request.rule, self._request.setup
        seconds = _SECONDS_TO_MEET_THE_RULE + setup.epochs
        self._finished = await self._unit.occupy(
            rule, setup, seconds, show, lambda _: None, lambda: self.is_enough
        )
        self.state, self.facts["can_retry"] = TaskState.SAVING, True
        await self._store(self._finished)

    async def _store(self, finished: FinishedOccupation) -> None:
        def work(job: Job) -> tuple[TaskState, Document, str]:
            outcome = store(job, self._request, finished)
            self.stored_as = job.ledger.length if outcome.stored else inf
            told = advice(job, self._request, outcome)
            facts: Document = {
                "name": told.name,
                "point": outcome.point and point_document(outcome.point),
                "checks": list(map(check_document, outcome.checks)),
                "missed": [check.id for check in outcome.missed],
                "difference": outcome.difference and outcome.difference._asdict(),
                "choices": outcome.choices,
                "warnings": told.warnings,
                "problem": None,
            }
            unstored = TaskState.NAME_TAKEN if outcome.choices else TaskState.REFUSED
            return TaskState.STORED if outcome.stored else unstored, facts, told.next_name

        state, facts, next_name = await in_job(self._job, work)
        self.state, self.facts = state, self.facts | facts
        if state is TaskState.STORED:
            self._on_stored(next_name)


class KnownPointTask(OccupationTask):
    def __init__(
        self, unit: Unit, job: Path, name: str, antenna: AntennaSetup, epochs: int
    ) -> None:
        super().__init__(unit, job, name)
        self.facts |= {"kind": "check", "wanted": epochs}
        self._begin(self._check(name, antenna, epochs))

    async def _check(self, name: str, antenna: AntennaSetup, epochs: int) -> None:
        raw = await self._unit.gather(epochs, lambda count: self.facts.update(epochs=count))
        self.state = TaskState.SAVING
        await in_job(
            self._job,
            lambda job: tools.add_known_point_check(job, name, antenna, raw, replayed=False),
        )
        self.state = TaskState.STORED
