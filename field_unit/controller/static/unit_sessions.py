"""The running unit's sessions: resumed, begun when due, and packed when they end."""

import asyncio
import logging
from contextlib import aclosing, suppress
from pathlib import Path

from drivers.errors import FieldUnitError, StorageError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason
from field_unit.controller.receiver import Receiver
from field_unit.controller.retry import Retry
from field_unit.controller.static.logger import SessionLogger
from field_unit.controller.static.packer import Packer
from field_unit.controller.static.streams import live_frames
from field_unit.controller.tasks import together
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.sessions import Sessions
from field_unit.operations.static.planning import SessionRequest, prepare
from field_unit.survey.static.session import Ending, Session

log = logging.getLogger(__name__)


class UnitSessions:
    """The static sessions that the unit logs for one job."""

    def __init__(self, receiver: Receiver, job: Path, default_session: SessionRequest) -> None:
        self.sessions, self.retry, self.packer = Sessions(job), Retry(), Packer(job)
        self.planned: list[Session] = []
        self.wants_default_session = False  # unless another is open or planned
        self._receiver, self._default_session = receiver, default_session
        self._stream = live_frames(receiver)
        self.logger = SessionLogger(self.sessions, self._stream, lambda: receiver.identity)
        self._settled = 0  # no session up to this number will ever need logging

    @property
    def seconds_needed(self) -> float | None:
        """Until the last session with a foreseeable end is over."""
        epoch, recorder = self._receiver.latest, self.logger.recorder
        if not (epoch and epoch.time):
            return None
        now, left = GpsTime.from_utc(epoch.time).seconds, list[float]()
        for session in self.planned:
            timing = session.timing
            if recorder and recorder.session.number == session.number:
                left.append(
                    timing.ends(recorder.logged.first or now) - now
                    if timing.minutes
                    else recorder.assessment.seconds_to_go or 0
                )
            elif timing.start:
                left.append(timing.begins - now + 60 * (timing.minutes or 0))
        return max(left, default=None)

    async def run(self) -> None:
        async with aclosing(self._stream):
            await together(self.retry.run(self._keep_logging), self._keep_packing())

    async def _keep_logging(self) -> None:
        try:
            while True:
                session = await self.logger.wait_for(self._planned_now)
                await self.logger.log(session)
                if ending := self.sessions.get(session.number).ending:
                    self.wants_default_session &= ending in (Ending.CUT_OFF, Ending.MOVED)
                    self.packer.add(session.number)
        except OSError as error:
            raise StorageError(
                Message(
                    "Cannot use the job's sessions ({path}: {reason}).",
                    path=error.filename or self.sessions.job,
                    reason=os_reason(error),
                ),
                remedy=Remedy("Check its disk."),
                code="sessions_unusable",
            ) from error

    async def _planned_now(self) -> list[Session]:
        await asyncio.to_thread(self._read_plans)
        if self.planned:
            self._receiver.want_raw(True)
        self.retry.worked()
        return self.planned

    def _read_plans(self) -> None:
        newest = max(self.sessions.numbers(), default=0)
        planned = [each for each in self.sessions.unended(self._settled) if each.by_unit]
        if self.wants_default_session and not planned:
            planned, self.wants_default_session = [self._add_default_session()], False
        self.planned = planned
        self._settled = min((each.number - 1 for each in planned), default=newest)

    def _add_default_session(self) -> Session:
        """Nobody is there to read a refusal, so it starts even if its card is missing or full."""
        request = self._default_session
        try:
            draft, _ = prepare(self.sessions, request, by_unit=True)
        except FieldUnitError as error:
            log.warning(error.message)
            draft = Session(0, request.form, request.timing, request.book.citation, by_unit=True)
        return self.sessions.add(draft, request.book)

    async def _keep_packing(self) -> None:
        with suppress(FieldUnitError):
            for session in await asyncio.to_thread(self.sessions.all):
                if session.by_unit and session.ending and session.parts and not session.packed:
                    self.packer.add(session.number)
        await self.packer.run()
