"""What all emulated radios share: a buffer that overflows, and packets that take their time."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Hashable
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Self

from field_unit.simulator.clock import running
from field_unit.simulator.terminal import Terminal

Air = list["Module"]


class Module(ABC):
    """An emulated radio, which passes its host's bytes to the others on the same air."""

    BUFFER_BYTES: int
    PACKET_BYTES: int

    def __init__(self, air: Air, name: Path, baud: int) -> None:
        self.in_range = True
        self.overflowed_bytes = self.flash_writes = 0
        self.terminal = Terminal(name, self._from_host, baud)
        self._air = air
        self._buffer = b""
        self._filled = asyncio.Event()

    @property
    @abstractmethod
    def wavelength(self) -> Hashable:
        """Modules hear each other when theirs are equal. None hears nothing."""

    @abstractmethod
    def _seconds_on_air(self, packet_bytes: int) -> float: ...

    @abstractmethod
    def _from_host(self, data: bytes) -> None: ...

    def _to_host(self, packet: bytes) -> None:
        self.terminal.write(packet)

    @asynccontextmanager
    async def powered(self) -> AsyncIterator[Self]:
        self.terminal.plug_in()
        self._air.append(self)
        try:
            async with running(self._keep_sending()):
                yield self
        finally:
            self._air.remove(self)
            self.terminal.unplug()

    def _transmit(self, data: bytes) -> None:
        room = self.BUFFER_BYTES - len(self._buffer)
        self._buffer += data[:room]
        self.overflowed_bytes += len(data[room:])
        self._filled.set()

    async def _keep_sending(self) -> None:
        while await self._filled.wait():
            packet = self._buffer[: self.PACKET_BYTES]
            await asyncio.sleep(self._seconds_on_air(len(packet)))
            self._buffer = self._buffer[len(packet) :]
            if not self._buffer:
                self._filled.clear()
            for other in self._air:
                is_tuned = self.wavelength is not None and other.wavelength == self.wavelength
                if other is not self and is_tuned and self.in_range and other.in_range:
                    other._to_host(packet)
