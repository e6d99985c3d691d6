"""Corrections from a caster."""

import asyncio
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace

from drivers.errors import LinkError
from drivers.message import Message, Remedy
from drivers.ntrip.caster import Caster
from drivers.ntrip.session import Session, fetch_table, open_download, unanswered
from drivers.rtcm.tracker import listing_frame
from field_unit.controller.rover.feed import Feed
from field_unit.controller.tasks import forever, now, together, until

GGA_SECONDS = 10.0
SILENCE_SECONDS = 15.0


class NoPositionError(LinkError):
    """The caster is silent, and was sent no GGA."""

    code = "no_position_sent"


class NtripFeed(Feed):
    """One mount point's stream, with the rover's position sent back to the caster."""

    def __init__(
        self,
        name: str,
        caster: Caster,
        gga: Callable[[], bytes | None] | None,
        *,
        reads_table: bool = True,
    ) -> None:
        """`gga` gives None until there is a position. With no `gga`, none is ever sent."""
        super().__init__(f"{name}/{caster.mount}")
        self._caster, self._gga, self._wants_table = caster, gga, reads_table
        self._has_answered = False

    async def _receive(self) -> None:
        with closing(await open_download(self._caster, self._gga and self._gga())) as session:
            self._has_answered = True
            self.on_frames([], self._start_afresh())  # a network makes a new station each time
            try:
                await together(
                    self._listen(session),
                    self._send_positions(session),
                    self._look_up_service(session),
                )
            finally:
                if self.retry.is_working:
                    self._caster = replace(self._caster, version=session.version)

    async def _listen(self, session: Session) -> None:
        deadline, junk = now() + SILENCE_SECONDS, 0
        while True:
            try:
                async with asyncio.timeout_at(deadline):
                    data = await session.read()
            except TimeoutError:
                if self._gga is None or self._gga():
                    raise self.silence(junk) from None
                self.retry.report(self.silence(junk))  # a new connection would be no better
                deadline = now() + SILENCE_SECONDS
                continue
            junk += len(data)
            if self._take(data):
                self.retry.worked()
                deadline, junk = now() + SILENCE_SECONDS, 0
            await asyncio.sleep(0)  # buffered data never waits, and would starve the loop

    async def _send_positions(self, session: Session) -> None:
        while self._gga:
            await until(self._gga)
            await session.write(self._gga() or b"")
            await asyncio.sleep(GGA_SECONDS)
        await forever()

    async def _look_up_service(self, session: Session) -> None:
        """Only once the stream flows, so that a wrong password costs one attempt and not two."""
        if self._wants_table:
            await until(lambda: self.retry.is_working)
            with suppress(LinkError):
                table = await fetch_table(session.caster)
                self._wants_table = False
                for mount in table:
                    if mount.name == self._caster.mount and mount.service:
                        self.tracker.feed(listing := listing_frame(mount.service))
                        self.on_frames([], [listing])
        await forever()

    def silence(self, junk_bytes: int = 0) -> LinkError:
        if not self._has_answered:
            return unanswered(self._caster)
        if junk_bytes > 1500:
            return LinkError(
                Message("{caster} sends no valid RTCM 3.", caster=self._caster),
                remedy=Remedy("Choose an RTCM 3 mount point."),
                code="not_rtcm",
            )
        if not (self._gga and self._gga()):
            return NoPositionError(
                Message(
                    "{caster} is connected but silent; a network sends nothing until it has been "
                    "given a position.",
                    caster=self._caster,
                )
            )
        return LinkError(
            Message(
                "{caster} is connected but silent; its station may be down, or you may be outside "
                "its network.",
                caster=self._caster,
            ),
            code="caster_silent",
        )
