"""The position as NMEA on a TCP port, for mapping apps."""

from contextlib import aclosing

from drivers.epoch import Epoch, Fix
from drivers.receivers.nmea_writing import sentences
from field_unit.controller.broadcaster import TcpBroadcaster
from field_unit.controller.events import Lost
from field_unit.controller.receiver import Receiver
from field_unit.controller.retry import Retry


class PositionOut:
    """A server of NMEA sentences, written afresh from each epoch."""

    def __init__(self, receiver: Receiver, address: str, port: int) -> None:
        self.address, self.port = address, port
        self.retry, self.clients = Retry(), TcpBroadcaster()
        self._receiver = receiver

    async def run(self) -> None:
        await self.retry.run(self._serve)

    async def _serve(self) -> None:
        async with (
            self.clients.listening(self.address, self.port),
            aclosing(self._receiver.events()) as events,
        ):
            self.retry.worked()
            async for event in events:
                if self.clients and isinstance(event, Epoch):
                    self.clients.send(sentences(event))
                elif isinstance(event, Lost):  # or an app goes on showing the last fix
                    self.clients.send(sentences(Epoch(None, Fix.NONE)))
