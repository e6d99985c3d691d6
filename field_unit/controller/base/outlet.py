"""What every way out of a base has in common."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from drivers.ellipsoid import Geodetic
from drivers.framing.frames import RtcmFrame, joined
from drivers.rtcm.selection import ANNOUNCE_SECONDS
from field_unit.controller.retry import Retry
from field_unit.documents.unit_status import OutputDetails


class BaseEpoch(NamedTuple):
    """One second's corrections, as the base offers them to its outlets."""

    second: int  # counted from the first that was sent
    antenna: Geodetic
    announcement: list[RtcmFrame]  # the station's position and descriptions
    observations: list[RtcmFrame]


class Outlet(ABC):
    """A way out for a base's corrections, which reconnects for ever."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.retry = Retry()
        self.bytes_sent = 0
        self._announced: BaseEpoch | None = None

    async def run(self) -> None:
        await self.retry.run(self._serve)

    @abstractmethod
    def offer(self, epoch: BaseEpoch) -> None:
        """Never waits, so that no outlet delays another."""

    @abstractmethod
    async def _serve(self) -> None:
        """Opens the link, and sends until it fails."""

    def details(self) -> OutputDetails:
        return {}

    def _compose(self, epoch: BaseEpoch) -> bytes:
        """Decided as it is sent, so that dropping an epoch never drops the announcement."""
        last = self._announced
        if last and 0 <= epoch.second - last.second < ANNOUNCE_SECONDS:
            data = joined(epoch.observations)
        else:
            self._announced, data = epoch, joined([*epoch.announcement, *epoch.observations])
        self.bytes_sent += len(data)
        return data
