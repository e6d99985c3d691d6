"""One receiver, and the role that it has just now."""

import asyncio
import logging
from collections.abc import AsyncGenerator, Callable, Iterator, Sequence
from contextlib import aclosing, contextmanager
from dataclasses import replace
from pathlib import Path

from drivers.errors import FieldUnitError, InputError
from drivers.links.link import Source
from drivers.message import Message, Remedy
from field_unit.controller.base.station import BaseStation
from field_unit.controller.box.readings import Readings
from field_unit.controller.occupying import gather_fixed, run_occupation
from field_unit.controller.position_out import PositionOut
from field_unit.controller.receiver import Receiver
from field_unit.controller.retry import Retry
from field_unit.controller.rover.corrections import Corrections
from field_unit.controller.static.unit_sessions import UnitSessions
from field_unit.controller.tasks import forever, now, together
from field_unit.controller.unit.assignment import Assignment, AssignmentStore, Role
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.roles import RoleBuilder, RunningRole
from field_unit.controller.walking import run_walk
from field_unit.job.sessions import Sessions
from field_unit.rules.book import RuleBook
from field_unit.survey.base import BasePlan
from field_unit.survey.occupation import FinishedOccupation, Reduction
from field_unit.survey.setup import Way
from field_unit.survey.walking import Step, Walk

_PLAN_REVIEW_SECONDS = 5.0

log = logging.getLogger(__name__)


class Unit:
    """The running unit: its receiver, its role, its static sessions and its box."""

    def __init__(self, config: Config, paths: UnitPaths, source: Source) -> None:
        self.config, self.paths = config, paths
        self.book = RuleBook.load(Path(config.rule_book) if config.rule_book else None)
        self.box = Readings(config.battery)
        self.receiver = Receiver(source, config.receiver.settings)
        out = config.position_out
        self.position_out = PositionOut(self.receiver, out.address, out.port) if out else None
        self.page = Retry()  # how the page's server is faring
        self.running_role: RunningRole = None
        self.static: UnitSessions | None = None  # a base logs sessions too
        self.unserved_sessions: list[int] = []  # planned, but this role logs none
        self.role_error: FieldUnitError | None = None  # why the role could not be started
        self.save_error: FieldUnitError | None = None  # why the assignment is not on the disk
        self._settings = config.receiver.settings
        self._occupations = 0  # that are running
        self._roles = RoleBuilder(
            config, paths, self.receiver, self.book, lambda: self._occupations > 0
        )
        configured = config.assignment
        self.permanent_base = configured.base
        self._assignments = AssignmentStore(paths.state, configured)
        self.default_session = config.static.request
        self._reassigned, self._static_changed = asyncio.Event(), asyncio.Event()
        self.assignment = self._assignments.recall()
        try:
            self.assign(self.assignment)
        except InputError as error:
            # It must come up all the same, or there would be no way to give it another role.
            self.role_error = error
        if self.static:
            self.static.wants_default_session = config.logs_from_boot

    async def run(self) -> None:
        position_out = self.position_out.run() if self.position_out else forever()
        receiver = self.receiver.run(persistent=True)
        await together(receiver, self._keep_role_running(), self._keep_logging(), position_out)

    def assign(self, assignment: Assignment) -> None:
        """Starts its role afresh. No epoch of the former one is delivered after this returns."""
        role = self._roles.build(assignment, self._base_settled)
        self._choose_logging(assignment)
        self.running_role, self.role_error = role, None
        self._remember(assignment)
        self.receiver.apply(self._settings)
        self._reassigned.set()
        log.info(Message("The role is {role}.", role=assignment.role))

    def use_job(self, assignment: Assignment) -> None:
        """Changes the job without restarting the role, so that no fix and no rover is lost."""
        self._choose_logging(assignment)
        self._remember(assignment)

    async def occupy(
        self,
        ways: Sequence[Way],
        seconds: float,
        on_progress: Callable[[Reduction], None],
        on_warning: Callable[[Message], None],
        is_enough: Callable[[], bool] = bool,
    ) -> FinishedOccupation:
        def report(reduction: Reduction) -> None:
            self.require_rover()
            on_progress(reduction)

        with self._occupying():
            source, events = self.receiver.source, self.receiver.events()
            finished = await run_occupation(
                source, events, ways, seconds, report, on_warning, is_enough
            )
        return self._with_traffic(finished)

    async def walk(
        self, walk: Walk, on_step: Callable[[Step], None]
    ) -> AsyncGenerator[FinishedOccupation, None]:
        def report(step: Step) -> None:
            self.require_rover()
            on_step(step)

        with self._occupying():
            source, events = self.receiver.source, self.receiver.events()
            async with aclosing(run_walk(source, events, walk, report, lambda _: None)) as taken:
                async for finished in taken:
                    yield self._with_traffic(finished)

    async def gather(self, epochs: int, on_progress: Callable[[int], None]) -> bytes:
        with self._occupying():
            return await gather_fixed(self.receiver.events(), epochs, on_progress)

    def require_rover(self) -> None:
        if self.assignment.role is not Role.ROVER:
            raise InputError(
                Message("The unit's role is {role}.", role=self.assignment.role),
                remedy=Remedy(
                    cli="Run `field-unit role rover`.", page="Make it a rover under Set-up."
                ),
                code="not_a_rover",
            )

    def require_no_session(self) -> None:
        if self.static and (recorder := self.static.logger.recorder):
            raise InputError(
                Message("Session {number} is being logged.", number=recorder.session.number),
                remedy=Remedy(
                    cli="End it with `field-unit static stop` first.", page="End it first."
                ),
                code="session_open",
            )

    def _with_traffic(self, finished: FinishedOccupation) -> FinishedOccupation:
        if isinstance(self.running_role, Corrections):
            return replace(finished, traffic=self.running_role.active.traffic.summary(now()))
        return finished

    @contextmanager
    def _occupying(self) -> Iterator[None]:
        self.require_rover()
        self._occupations += 1
        try:
            yield
        finally:
            self._occupations -= 1

    async def _keep_role_running(self) -> None:
        while True:
            self._reassigned.clear()
            self.receiver.apply(self._settings)  # a base may have changed them as it stopped
            await together(
                self.running_role.run() if self.running_role else forever(), self._reassigned.wait()
            )

    def _choose_logging(self, assignment: Assignment) -> None:
        job = assignment.job if assignment.role in (Role.STATIC, Role.BASE) else None
        if job != (self.static.sessions.job if self.static else None):
            self.require_no_session()
            self.static = UnitSessions(self.receiver, job, self.default_session) if job else None
            self._static_changed.set()
        if assignment.role is not Role.BASE or not (self.static and self.static.planned):
            self.receiver.want_raw(assignment.role is Role.STATIC)

    async def _keep_logging(self) -> None:
        while True:
            self._static_changed.clear()
            await together(
                self.static.run() if self.static else self._watch_plans(),
                self._static_changed.wait(),
            )

    async def _watch_plans(self) -> None:
        try:
            while True:
                job = self.assignment.job
                unended = await asyncio.to_thread(Sessions(job).unended) if job else []
                self.unserved_sessions = [session.number for session in unended if session.by_unit]
                await asyncio.sleep(_PLAN_REVIEW_SECONDS)
        finally:
            self.unserved_sessions = []

    def _base_settled(self, plan: BasePlan) -> None:
        """From here on a power cut resumes this very position, and no new survey-in."""
        is_current = isinstance(self.running_role, BaseStation) and self.running_role.plan is plan
        if is_current and plan != self.assignment.base:
            self._remember(replace(self.assignment, base=plan))

    def _remember(self, assignment: Assignment) -> None:
        """A failure is only an alarm, since a full card must not stop the corrections."""
        self.assignment, self.save_error = assignment, None
        try:
            self._assignments.keep(assignment)
        except FieldUnitError as error:
            self.save_error = error
