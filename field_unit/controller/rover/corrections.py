"""Runs the ranked feeds, and gives the receiver the frames of exactly one."""

import asyncio
import logging
from collections.abc import Sequence
from functools import partial

from drivers.framing.frames import Frame, RtcmFrame, joined
from drivers.message import Message
from drivers.rtcm.observations import read_header
from field_unit.controller.receiver import Receiver
from field_unit.controller.rover.feed import Feed
from field_unit.controller.rover.ranking import Ranking
from field_unit.controller.tasks import Backlog, now, stop, together

_MAX_WAITING_BYTES = 8192  # a few seconds' worth, if the receiver's link is the slower one
_REVIEW_SECONDS = 0.5

log = logging.getLogger(__name__)


class Corrections:
    """The running rover role: its feeds, and the one that is forwarded to the receiver."""

    def __init__(self, receiver: Receiver, feeds: Sequence[Feed]) -> None:
        self.feeds = feeds
        self.running: dict[Feed, asyncio.Task[None]] = {}
        self._receiver = receiver
        self._ranking = Ranking(len(feeds), now())
        self._waiting: Backlog[bytes] = Backlog(_MAX_WAITING_BYTES)
        for rank, feed in enumerate(feeds):
            feed.on_frames = partial(self._take, rank)

    @property
    def active(self) -> Feed:
        return self.feeds[self._ranking.active]

    async def run(self) -> None:
        self._receiver.describe(self.active.tracker.frames)
        try:
            await together(self._forward(), self._keep_needed_running())
        finally:
            await stop(*self.running.values())
            self._receiver.corrections_ended()

    def _take(self, rank: int, frames: list[RtcmFrame], news: list[Frame]) -> None:
        before = self.active
        if any(map(read_header, frames)):
            self._ranking.heard(rank, now())
        if rank != self._ranking.active:
            return
        if self.active is not before:
            log.info(Message("Corrections now come from {source}.", source=self.active.name))
            news = self.active.tracker.frames
            # Its station was described while nobody was listening.
            frames = [f for f in news if isinstance(f, RtcmFrame) and f not in frames] + frames
        if frames:
            self._waiting.put(joined(frames))
        if news:
            self._receiver.describe(news)

    async def _forward(self) -> None:
        while True:
            await self._receiver.send(await self._waiting.get())

    async def _keep_needed_running(self) -> None:
        while True:
            needed = self._ranking.needed(now())
            for rank, feed in enumerate(self.feeds):
                if rank in needed and feed not in self.running:
                    self.running[feed] = asyncio.create_task(feed.run())
                elif rank not in needed and feed in self.running:
                    await stop(self.running.pop(feed))
            for task in filter(asyncio.Task.done, self.running.values()):
                task.result()  # a feed never ends, unless by a fault that must not be hidden
            await asyncio.sleep(_REVIEW_SECONDS)
