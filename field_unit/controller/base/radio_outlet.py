"""Corrections out through a radio, thinned to fit it and paced to its air rate."""

import asyncio
import logging

from drivers.links.link import Link
from drivers.message import Message
from drivers.radios.licence import licence_warning
from drivers.radios.radio import intended, open_radio
from drivers.radios.settings import RadioSettings
from drivers.rtcm.observations import closed, read_header
from drivers.rtcm.selection import Selection
from field_unit.controller.base.outlet import BaseEpoch, Outlet
from field_unit.controller.tasks import Backlog, together
from field_unit.documents.unit_status import OutputDetails

_PIECE_BYTES = 240  # one LoRa packet, and well within any modem's buffer

log = logging.getLogger(__name__)


class RadioOutlet(Outlet):
    """A radio that sends as many of the corrections as its air rate allows."""

    def __init__(self, settings: RadioSettings, wanted: Selection) -> None:
        super().__init__("radio")
        self._settings, self._tuning = settings, intended(settings)
        self.selection = wanted.fitted(self._tuning.capacity)
        self._waiting: Backlog[BaseEpoch] = Backlog(limit=0)  # only ever the newest

    def offer(self, epoch: BaseEpoch) -> None:
        if self.retry.is_working and epoch.second % self.selection.interval == 0:
            headers = ((frame, read_header(frame)) for frame in epoch.observations)
            kept = [
                frame
                for frame, header in headers
                if header and header.system in self.selection.systems
            ]
            self._waiting.put(epoch._replace(observations=closed(kept)))

    @property
    def licence_warning(self) -> Message | None:
        return licence_warning(self._tuning, self.selection.bytes_per_second)

    def details(self) -> OutputDetails:
        return {
            "radio": self._tuning.message,
            "read_back": self._tuning.is_read_back,
            "messages": self.selection.message,
            "load": round(self.selection.bytes_per_second / self._tuning.capacity, 2),
            "epochs_dropped": self._waiting.dropped,
        }

    async def _serve(self) -> None:
        async with open_radio(self._settings) as (link, self._tuning):
            log.info(
                Message(
                    "The radio sends {messages} on {tuning}.",
                    messages=self.selection,
                    tuning=self._tuning,
                )
            )
            self.retry.worked()
            await together(self._send(link), _discard(link))

    async def _send(self, link: Link) -> None:
        while True:
            data = self._compose(await self._waiting.get())
            for at in range(0, len(data), _PIECE_BYTES):
                await link.write(piece := data[at : at + _PIECE_BYTES])
                await asyncio.sleep(len(piece) / self._tuning.capacity)
            self.retry.worked()


async def _discard(link: Link) -> None:
    """Reading is what notices that the radio was unplugged."""
    while True:
        await link.read()
