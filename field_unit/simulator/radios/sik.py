"""A SiK modem as it leaves the factory, or with settings that were saved since."""

import asyncio
import re
from collections.abc import Hashable, Mapping
from pathlib import Path

from field_unit.simulator.radios.air import Air, Module

_FACTORY = {
    "FORMAT": 25, "SERIAL_SPEED": 57, "AIR_SPEED": 64, "NETID": 25, "TXPOWER": 20, "ECC": 0,
    "MAVLINK": 1, "OPPRESEND": 0, "MIN_FREQ": 433_050, "MAX_FREQ": 434_790, "NUM_CHANNELS": 10,
    "DUTY_CYCLE": 100, "LBT_RSSI": 0, "MANCHESTER": 0, "RTSCTS": 0, "MAX_WINDOW": 131,
}  # fmt: skip
_MUST_MATCH = ("AIR_SPEED", "NETID", "ECC", "MIN_FREQ", "MAX_FREQ", "NUM_CHANNELS")
_MAX_POWER = 20
_PACKET_OVERHEAD_BYTES = 13
_SHARE_OF_AIR_TIME = 0.5  # the two ends share the time


class EmulatedSik(Module):
    """A SiK modem with its AT commands and its saved settings."""

    BUFFER_BYTES, PACKET_BYTES = 1850, 252

    def __init__(
        self,
        air: Air,
        name: Path,
        guard_seconds: float = 1.0,
        saved: Mapping[str, int] | None = None,
    ) -> None:
        super().__init__(air, name, 57_600)
        self.settings = {**_FACTORY, **(saved or {})}  # those in force
        self._saved, self._edited = dict(self.settings), dict(self.settings)
        self._guard_seconds, self._last_byte_at = guard_seconds, float("-inf")
        self._escape: asyncio.TimerHandle | None = None
        self._line: bytes | None = None  # None outside command mode

    @property
    def wavelength(self) -> Hashable:
        return tuple(self.settings[name] for name in _MUST_MATCH) if self._line is None else None

    def _seconds_on_air(self, packet_bytes: int) -> float:
        share = min(_SHARE_OF_AIR_TIME, self.settings["DUTY_CYCLE"] / 100)
        bits = 8 * (packet_bytes + _PACKET_OVERHEAD_BYTES)
        return bits / (1000 * self.settings["AIR_SPEED"] * share)

    def _from_host(self, data: bytes) -> None:
        loop = asyncio.get_running_loop()
        was_quiet = loop.time() - self._last_byte_at >= self._guard_seconds
        self._last_byte_at = loop.time()
        if self._escape:
            self._escape.cancel()
        if self._line is not None:
            self.terminal.write(data.replace(b"\r", b"\r\n"))
            *commands, self._line = (self._line + data).split(b"\r")
            for command in commands:
                self.terminal.write(self._obey(command.decode("latin-1").upper()).encode())
        elif data == b"+++" and was_quiet:
            self._escape = loop.call_later(self._guard_seconds, self._enter_command_mode)
        else:
            self._transmit(data)

    def _enter_command_mode(self) -> None:
        self._line = b""
        self.terminal.write(b"OK\r\n")

    def _obey(self, command: str) -> str:
        if command == "ATI5":
            return "".join(f"S{n}:{k}={v}\r\n" for n, (k, v) in enumerate(self._edited.items()))
        if command in ("ATO", "ATZ"):
            self._line = None
            if command == "ATZ":
                self.settings, self._edited = dict(self._saved), dict(self._saved)
            return ""
        if command == "AT&W":
            self._saved, self.flash_writes = dict(self._edited), self.flash_writes + 1
            return "OK\r\n"
        if (found := re.fullmatch(r"ATS([1-9]|1[0-5])=(\d{1,9})", command)) is None:
            return "ERROR\r\n" if command.startswith("AT") else ""
        name, value = list(_FACTORY)[int(found[1])], int(found[2])
        if name == "TXPOWER" and value > _MAX_POWER:
            return "ERROR\r\n"
        self._edited[name] = value
        return "OK\r\n"
