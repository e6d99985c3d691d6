"""Corrections out over a network: from a small caster of our own, or up to someone else's."""

import asyncio
from contextlib import closing

from drivers.errors import LinkError
from drivers.message import Message, Remedy
from drivers.ntrip.caster import Caster
from drivers.ntrip.serving import REQUEST_END, RoverRequest, stream_record
from drivers.ntrip.session import Session, open_upload
from field_unit.controller.base.outlet import BaseEpoch, Outlet
from field_unit.controller.broadcaster import TcpBroadcaster, Wrap
from field_unit.controller.tasks import Backlog, forever, together
from field_unit.documents.unit_status import OutputDetails

STALL_SECONDS = 15.0
_REFUSAL_SECONDS = 0.5  # slows the guessing of passwords


class CasterOutlet(Outlet):
    """The base's own NTRIP caster, with one mount point."""

    def __init__(self, caster: Caster) -> None:
        super().__init__("caster")
        self._caster = caster
        self._rovers = TcpBroadcaster(self._greet)
        self._latest: BaseEpoch | None = None

    def offer(self, epoch: BaseEpoch) -> None:
        self._latest = epoch
        if self._rovers:
            self._rovers.send(self._compose(epoch))

    def details(self) -> OutputDetails:
        return {"address": str(self._caster), "rovers": len(self._rovers)}

    async def _serve(self) -> None:
        async with self._rovers.listening(self._caster.host, self._caster.port):
            self.retry.worked()
            await forever()

    async def _greet(self, reader: asyncio.StreamReader, out: asyncio.StreamWriter) -> Wrap | None:
        caster, request = self._caster, RoverRequest.parse(await reader.readuntil(REQUEST_END))
        if request.mount != caster.mount:
            out.write(request.table([self._record()]))
        elif caster.user and not request.is_from(caster.user, caster.password):
            await asyncio.sleep(_REFUSAL_SECONDS)
            out.write(request.refusal())
        else:
            out.write(request.acceptance())
            self._announced = None  # so that it need not wait to learn the station
            return request.wrap
        return None

    def _record(self) -> str:
        epoch, caster = self._latest, self._caster
        frames = [*epoch.announcement, *epoch.observations] if epoch else []
        messages = ",".join(str(number) for number in sorted({f.number or 0 for f in frames}))
        place = epoch.antenna[:2] if epoch else (0.0, 0.0)
        return stream_record(
            caster.mount, messages, place, is_network=False, needs_login=bool(caster.user)
        )


class UploadOutlet(Outlet):
    """An upload to a mount point of someone else's caster."""

    def __init__(self, name: str, caster: Caster) -> None:
        super().__init__(name)
        self._caster = caster
        self._waiting: Backlog[BaseEpoch] = Backlog(limit=0)  # only ever the newest

    def offer(self, epoch: BaseEpoch) -> None:
        self._waiting.put(epoch)

    def details(self) -> OutputDetails:
        return {"address": str(self._caster), "epochs_dropped": self._waiting.dropped}

    async def _serve(self) -> None:
        with closing(await open_upload(self._caster)) as session:
            self._waiting, self._announced = Backlog(limit=0), None
            await together(self._send(session), _discard(session))

    async def _send(self, session: Session) -> None:
        while True:
            data = self._compose(await self._waiting.get())
            try:
                async with asyncio.timeout(STALL_SECONDS):
                    await session.upload(data)
            except TimeoutError:
                raise LinkError(
                    Message("{caster} takes no more data.", caster=self._caster),
                    remedy=Remedy("Check the signal."),
                    code="upload_stalled",
                ) from None
            self.retry.worked()


async def _discard(session: Session) -> None:
    while True:
        await session.read()
