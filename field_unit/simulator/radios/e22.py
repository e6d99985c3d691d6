"""An Ebyte E22 as it leaves the factory."""

from collections.abc import Hashable
from pathlib import Path

from field_unit.simulator.radios.air import Air, Module

_FACTORY = bytes([0, 0, 0, 0x62, 0, 23, 0x03, 0, 0])
_BAUDS = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
_AIR_RATES = (300, 1200, 2400, 4800, 9600, 19200, 38400, 62500)
_PACKET_OVERHEAD_BYTES = 20  # assumed, for the preamble, header and CRC
_SAVE, _READ, _SET = 0xC0, 0xC1, 0xC2
_APPEND_RSSI = 0x80


class EmulatedE22(Module):
    """An Ebyte E22 with its registers and its M1 pin."""

    BUFFER_BYTES, PACKET_BYTES = 1000, 240

    def __init__(self, air: Air, name: Path) -> None:
        super().__init__(air, name, 9600)
        self.registers = bytearray(_FACTORY)
        self._is_configuring = False

    def set_m1(self, is_high: bool) -> None:
        self._is_configuring = is_high
        self.terminal.baud = 9600 if is_high else _BAUDS[self.registers[3] >> 5]

    @property
    def wavelength(self) -> Hashable:
        address_and_network, air_rate = bytes(self.registers[:3]), self.registers[3] & 7
        return None if self._is_configuring else (address_and_network, air_rate, self.registers[5])

    def _seconds_on_air(self, packet_bytes: int) -> float:
        return 8 * (packet_bytes + _PACKET_OVERHEAD_BYTES) / _AIR_RATES[self.registers[3] & 7]

    def _from_host(self, data: bytes) -> None:
        if self._is_configuring:
            self.terminal.write(self._obey(data) or b"\xff\xff\xff")
        else:
            self._transmit(data)

    def _to_host(self, packet: bytes) -> None:
        self.terminal.write(packet + b"\xb4" * bool(self.registers[6] & _APPEND_RSSI))

    def _obey(self, command: bytes) -> bytes | None:
        if len(command) < 3 or command[0] not in (_SAVE, _READ, _SET):
            return None
        opcode, start, length, *values = command
        if start + length > len(self.registers) or len(values) != length * (opcode != _READ):
            return None
        self.registers[start : start + len(values)] = values
        self.flash_writes += opcode == _SAVE
        return bytes([_READ, start, length]) + self.registers[start : start + length]
