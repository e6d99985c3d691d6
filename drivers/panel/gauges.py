"""What a battery has left."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import ClassVar, NamedTuple

from drivers.errors import LinkError
from drivers.message import Message, Remedy
from drivers.panel.i2c import i2c_bus

RESTING_RATE = 0.5  # per cent an hour
_RESTING_MILLIAMPERES = 20
_POWER_SUPPLIES = Path("/sys/class/power_supply")
# Volts and per cent of a lithium-ion cell under a light load. Good to a tenth at best.
_CELL = ((3.3, 0), (3.5, 5), (3.6, 12), (3.7, 30), (3.8, 52), (3.9, 68), (4.0, 80), (4.2, 100))
_PLAUSIBLE_CELL_VOLTS = 2.5, 4.4


class Charge(NamedTuple):
    """One reading of a battery."""

    percent: float
    volts: float | None = None
    percent_an_hour: float | None = None  # negative while it runs down
    is_charging: bool = False


@dataclass(frozen=True, slots=True)
class Max17048:
    """A MAX17048 fuel gauge on I2C, for one lithium-ion cell."""

    ADDRESS: ClassVar[int] = 0x36
    bus: int
    address: int = ADDRESS

    def read(self) -> Charge:
        version, volts, percent, rate = _words(self, "MAX17048", 0x08, 0x02, 0x04, 0x16)
        if version & 0xFFF0 != 0x0010:
            raise LinkError(
                Message("What answers at {address:#x} is no MAX17048.", address=self.address),
                remedy=Remedy("Check its model."),
                code="wrong_gauge",
            )
        _require_cells(volts * 78.125e-6, 1)
        an_hour = _signed(rate) * 0.208
        return Charge(min(percent / 256, 100), volts * 78.125e-6, an_hour, an_hour > RESTING_RATE)


@dataclass(frozen=True, slots=True)
class Ina219:
    """An INA219 current monitor on I2C. The charge is estimated from the voltage."""

    ADDRESS: ClassVar[int] = 0x40
    bus: int
    address: int = ADDRESS
    cells: int = 1
    shunt_ohms: float = 0.1  # negative if the battery is on the shunt's minus side
    capacity_mah: float | None = None

    def read(self) -> Charge:
        shunt, supply = _words(self, "INA219", 0x01, 0x02)
        volts, has_overflowed = (supply >> 3) * 0.004, supply & 1
        _require_cells(volts, self.cells)
        milliamperes = _signed(shunt) * 0.01 / self.shunt_ohms
        capacity = None if has_overflowed else self.capacity_mah
        return Charge(
            _percent(volts / self.cells),
            volts,
            capacity and -100 * milliamperes / capacity,
            milliamperes < -_RESTING_MILLIAMPERES,
        )


Gauge = Max17048 | Ina219


def system_charge() -> Charge | None:
    """Of a battery that Linux knows, such as a laptop's."""
    for supply in _POWER_SUPPLIES.glob("*"):
        with suppress(OSError, ValueError):
            scope = supply / "scope"
            is_peripheral = scope.exists() and "Device" in scope.read_text()
            if "Battery" in (supply / "type").read_text() and not is_peripheral:
                return Charge(int((supply / "capacity").read_text()))
    return None


def _words(gauge: Gauge, part: str, *registers: int) -> list[int]:
    """Big-endian, whereas SMBus words are little-endian."""
    with i2c_bus(gauge.bus, part, gauge.address) as bus:
        return [int.from_bytes(bus.read_i2c_block_data(gauge.address, at, 2)) for at in registers]


def _signed(word: int) -> int:
    return word - 0x10000 * (word >> 15)


def _require_cells(volts: float, cells: int) -> None:
    """A missing battery must not be taken for an empty one."""
    least, most = _PLAUSIBLE_CELL_VOLTS
    if not least <= volts / cells <= most:
        raise LinkError(
            Message("The gauge reads {volts:.1f} V.", volts=volts),
            remedy=Remedy("Check the battery, and the number of cells."),
            code="implausible_voltage",
        )


def _percent(volts: float) -> float:
    for (low, at_low), (high, at_high) in pairwise(_CELL):
        if volts < high:
            return max(0, at_low + (at_high - at_low) * (volts - low) / (high - low))
    return 100
