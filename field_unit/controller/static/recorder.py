"""Logs one session, from its start or from where it was cut off, until it ends."""

import asyncio
from contextlib import suppress
from dataclasses import replace
from math import dist, inf

from drivers.decoding.raw_timeline import Timed
from drivers.errors import FieldUnitError
from drivers.framing.frames import Frame, RtcmFrame, joined
from drivers.message import Message, Remedy
from field_unit.controller.static.raw_files import RawFiles
from field_unit.controller.tasks import now, uninterrupted
from field_unit.job.session_progress import Progress
from field_unit.job.sessions import Sessions
from field_unit.survey.static.logged import Logged
from field_unit.survey.static.session import Assessment, Ending, Session
from field_unit.survey.static.tally import Tally

SYNC_SECONDS = 2.0
RAW_SILENCE_SECONDS = 15.0
LONGEST_BREAK_SECONDS = 3600
_MAX_FRAMES_AT_ONCE = 5000
_MAX_UNWRITTEN_FRAMES = 50_000
_POSITION_WAIT_SECONDS = 60
_SILENCE = Message(
    "No raw observations are coming.", remedy=Remedy("Check the receiver, its antenna and the sky.")
)


class Recorder:
    """The logging of one session. Only what is on the disk counts towards its time."""

    def __init__(self, sessions: Sessions, session: Session) -> None:
        self.session, self.ending = session, session.ending
        self.problem: Message | None = None
        self._sessions, self._rule = sessions, sessions.rule(session)
        self._files, self._tally = RawFiles(sessions, session), session.tally(self._rule)
        self.logged = sessions.progress(session).logged
        self._unwritten: list[Frame] = []
        self._ends = inf
        self._synced_at = self._raw_at = now()
        self._has_begun = False
        self._resumption = _Resumption(sessions, session) if session.parts else None

    @property
    def assessment(self) -> Assessment:
        return Assessment(self.session, self._rule, self.logged)

    async def take(self, frames: list[Timed]) -> list[Timed]:
        """Returns the frames that came after the session's end."""
        rest = self._keep(frames)
        is_due = now() - self._synced_at >= SYNC_SECONDS or self.ending
        if is_due or (len(self._unwritten) >= _MAX_FRAMES_AT_ONCE and not self.problem):
            await self.sync()
        return rest

    async def sync(self) -> None:
        self._synced_at = now()
        is_silent = now() - self._raw_at > RAW_SILENCE_SECONDS
        await uninterrupted(asyncio.to_thread(self._sync, is_silent))

    def _keep(self, frames: list[Timed]) -> list[Timed]:
        for at, (frame, _, time) in enumerate(frames):
            if time:
                self._raw_at = now()
                if not self._has_begun:
                    self._has_begun = True
                    if isinstance(frame, RtcmFrame):
                        self._files.suffix = ".rtcm3"
                    self._ends = self.session.timing.ends(self.logged.first or time)
                if round(time) >= self._ends:
                    has_data = self.session.parts or self._unwritten
                    self.ending = Ending.TIME_UP if has_data else Ending.MISSED
                    return frames[at:]
            if self._has_begun:
                self._unwritten.append(frame)
        return []

    def _sync(self, is_silent: bool) -> None:
        """In a thread, since a card can stall for seconds."""
        try:
            self._write()
            self.problem = _SILENCE if is_silent else self._files.warning
        except FieldUnitError as error:
            self.problem = error.message
            self._unwritten = self._unwritten[-_MAX_UNWRITTEN_FRAMES:]
        with suppress(FieldUnitError):
            self.session = self._sessions.get(self.session.number)
        if self._resumption:
            self._resume_or_end(self._resumption)
        if self._resumption is None and self.ending not in (Ending.CUT_OFF, Ending.MOVED):
            self.logged = self._tally.logged
        self._sessions.tell_progress(self.session, Progress(self.logged, self.problem))
        if self.session.stop_asked:
            self.ending = Ending.STOPPED
        elif self.session.timing.auto_stop and self.assessment.seconds_to_go == 0:
            self.ending = self.ending or Ending.REACHED

    def _write(self) -> None:
        if self._unwritten:
            self._files.append(joined(self._unwritten))
            self._tally.feed(self._unwritten)
            if self._resumption:
                self._resumption.frames += self._unwritten
            self._unwritten = []

    def _resume_or_end(self, resumption: "_Resumption") -> None:
        fresh = self._tally.logged
        has_waited = (fresh.last or 0) - (fresh.first or inf) >= _POSITION_WAIT_SECONDS
        if not (fresh.position or has_waited or self.ending or self.session.stop_asked):
            return
        earlier, self._resumption = resumption.earlier(), None
        if ending := _obstacle_to_resuming(earlier.logged, fresh, resumption.max_movement):
            self.ending, self.logged, self.session = ending, earlier.logged, resumption.set_aside()
        else:
            earlier.feed(resumption.frames)
            self._tally = earlier


class _Resumption:
    """After a restart the new data are saved first, and only then held against the earlier."""

    def __init__(self, sessions: Sessions, session: Session) -> None:
        self.frames: list[Frame] = []
        self.max_movement = sessions.book(session).content.house.max_static_movement
        self._sessions, self._session = sessions, session

    def earlier(self) -> Tally:
        return self._sessions.replay(self._session)[0]

    def set_aside(self) -> Session:
        kept = self._session.parts
        return self._sessions.update(
            self._session.number,
            lambda new: replace(new, parts=kept, set_aside=new.set_aside + new.parts[len(kept) :]),
        )


def _obstacle_to_resuming(earlier: Logged, fresh: Logged, max_movement: float) -> Ending | None:
    if (
        earlier.position
        and fresh.position
        and dist(earlier.position, fresh.position) > max_movement
    ):
        return Ending.MOVED
    if (
        earlier.last
        and fresh.first
        and not 0 <= fresh.first - earlier.last <= LONGEST_BREAK_SECONDS
    ):
        return Ending.CUT_OFF
    return None
