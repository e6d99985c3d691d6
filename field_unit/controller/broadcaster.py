"""TCP clients that are all sent the same stream. A slow one misses whole messages, alone."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress

from drivers.errors import LinkError
from drivers.links.sockets import failure_reason, keep_fresh
from drivers.message import Message, Remedy
from drivers.ntrip.serving import MAX_REQUEST_BYTES
from field_unit.controller.tasks import now

MAX_CLIENTS = 16
GREETING_SECONDS = 5
STALL_SECONDS = 30

Wrap = Callable[[bytes], bytes]
# Talks with a new client. Returns how to wrap what it is sent, or None to turn it away.
Greeter = Callable[[asyncio.StreamReader, asyncio.StreamWriter], Awaitable[Wrap | None]]


class TcpBroadcaster:
    """A TCP server that sends one stream to all its clients."""

    def __init__(self, greet: Greeter | None = None) -> None:
        self._greet = greet
        self._connected: set[asyncio.StreamWriter] = set()
        self._admitted: dict[asyncio.StreamWriter, Wrap] = {}
        self._last_sent: dict[asyncio.StreamWriter, float] = {}

    def __len__(self) -> int:
        return len(self._admitted)

    @asynccontextmanager
    async def listening(self, address: str, port: int) -> AsyncIterator[None]:
        try:
            server = await asyncio.start_server(self._serve, address, port, limit=MAX_REQUEST_BYTES)
        except (OSError, UnicodeError) as error:
            raise LinkError(
                Message(
                    "Cannot listen on {address} port {port} ({reason}).",
                    address=address,
                    port=port,
                    reason=failure_reason(error),
                ),
                remedy=Remedy("Choose another."),
                code="cannot_listen",
            ) from error
        try:
            yield
        finally:
            server.close()
            for writer in self._connected:
                writer.transport.abort()

    def send(self, data: bytes) -> None:
        for writer, wrap in self._admitted.items():
            if writer.is_closing():
                continue
            if not writer.transport.get_write_buffer_size():
                writer.write(wrap(data))
                self._last_sent[writer] = now()
            elif now() - self._last_sent[writer] > STALL_SECONDS:
                writer.transport.abort()

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if len(self._connected) >= MAX_CLIENTS:
            return writer.transport.abort()
        self._connected.add(writer)
        try:
            with suppress(OSError, EOFError, asyncio.LimitOverrunError, asyncio.CancelledError):
                keep_fresh(writer)
                async with asyncio.timeout(GREETING_SECONDS):
                    wrap = await self._greet(reader, writer) if self._greet else bytes
                if wrap:
                    self._admitted[writer], self._last_sent[writer] = wrap, now()
                    while not reader.at_eof():
                        await reader.read(4096)  # whatever it says goes nowhere
                        await asyncio.sleep(0.01)  # and a flood costs us nothing
        finally:
            self._connected.discard(writer)
            self._admitted.pop(writer, None)
            self._last_sent.pop(writer, None)
            writer.close()
        return None
