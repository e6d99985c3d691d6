"""Puts a virtual receiver on a loopback socket or a pseudo-terminal, and runs its clock."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path

from drivers.errors import DeviceError
from drivers.message import Message, Remedy
from field_unit.simulator.clock import Metronome, running
from field_unit.simulator.receiver import VirtualReceiver
from field_unit.simulator.terminal import Terminal, as_noise

LOOPBACK = "127.0.0.1"
_MAX_UNSENT_BYTES = 64 * 1024


@asynccontextmanager
async def on_socket(receiver: VirtualReceiver, port: int = 0) -> AsyncIterator[int]:
    """Yields the port. The scenario starts when the first client connects.

    Like a Bluetooth module, the socket is a bridge that keeps the receiver's first baud rate.
    """
    clients: set[asyncio.Transport] = set()
    started, bridge_baud = asyncio.Event(), receiver.tuning.baud

    def bridged(data: bytes) -> bytes:
        return data if bridge_baud in (None, receiver.tuning.baud) else as_noise(data)

    class Client(asyncio.Protocol):
        def connection_made(self, transport: asyncio.BaseTransport) -> None:
            assert isinstance(transport, asyncio.Transport)
            self.transport = transport
            clients.add(transport)
            started.set()

        def data_received(self, data: bytes) -> None:
            self.transport.write(receiver.receive(bridged(data)))

        def connection_lost(self, exc: Exception | None) -> None:
            clients.discard(self.transport)

    def send(data: bytes) -> None:
        for client in clients:
            if not receiver.is_plugged_in:
                client.abort()
            elif client.get_write_buffer_size() < _MAX_UNSENT_BYTES:
                client.write(bridged(data))

    try:
        server = await asyncio.get_running_loop().create_server(Client, LOOPBACK, port)
    except OSError as error:
        raise DeviceError(
            Message("Cannot listen on port {port}.", port=port),
            remedy=Remedy("Choose a free one."),
            code="port_in_use",
        ) from error
    try:
        async with running(_tick_once_started(receiver, send, started)):
            yield server.sockets[0].getsockname()[1]
    finally:
        server.close()
        for client in clients:
            client.abort()


@asynccontextmanager
async def on_pseudo_terminal(receiver: VirtualReceiver, name: Path) -> AsyncIterator[Metronome]:
    """Yields the receiver's clock."""

    def answer(data: bytes) -> None:
        terminal.write(receiver.receive(data))
        terminal.baud = receiver.tuning.baud

    def send(data: bytes) -> None:
        (terminal.plug_in if receiver.is_plugged_in else terminal.unplug)()
        terminal.baud = receiver.tuning.baud
        terminal.write(data)

    terminal = Terminal(name, answer, receiver.tuning.baud)
    try:
        send(b"")
        async with running(_tick(receiver, send, metronome := Metronome())):
            yield metronome
    finally:
        terminal.unplug()


async def _tick_once_started(
    receiver: VirtualReceiver, send: Callable[[bytes], None], started: asyncio.Event
) -> None:
    await started.wait()
    await _tick(receiver, send, Metronome())


async def _tick(
    receiver: VirtualReceiver, send: Callable[[bytes], None], metronome: Metronome
) -> None:
    while True:
        await metronome.beat(receiver.seconds_to_next_epoch / receiver.scenario.speed)
        send(receiver.next_epoch())
