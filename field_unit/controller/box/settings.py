"""The settings of a box's optional parts. A part is used only if its section is there."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from drivers.message import Message
from drivers.panel import display
from drivers.panel.gauges import Gauge, Ina219, Max17048
from field_unit.controller.box.battery import SHUTDOWN_PERCENT, WARN_PERCENT
from field_unit.files.toml import Table

# A GPIO number, or false where nothing is fitted. Those below 4 are the I2C buses'.
_Pin = Annotated[int, Field(strict=True, ge=4, le=27)] | Literal[False]
_Bus = Annotated[int, Field(strict=True, ge=0, le=99)]
_Address = Annotated[int, Field(strict=True, ge=0x08, le=0x77)]
_Percent = Annotated[float, Field(strict=True, ge=0, le=50)]


class _Pins(Table):
    @property
    def fitted(self) -> dict[str, int]:
        return {name: pin for name, pin in self if pin}


class LampsSection(_Pins):
    """[lamps]: the GPIO pin of each lamp."""

    base: _Pin = 5
    rover: _Pin = 6
    satellite: _Pin = 13
    card: _Pin = 19
    bluetooth: _Pin = 12
    power: _Pin = 16
    battery: _Pin = 20


class ButtonsSection(_Pins):
    """[buttons]: the GPIO pin of each button."""

    role: _Pin = 23
    static: _Pin = 24
    power: _Pin = 25


class DisplaySection(Table):
    """[display]: the OLED's model, its place on the I2C bus, and its language."""

    model: Literal["ssd1306", "sh1106"] = "ssd1306"
    bus: _Bus = 1
    address: _Address = display.ADDRESS
    language: Literal["tr", "en"] = "tr"


class BatterySection(Table):
    """[battery]: the gauge, and the charges at which to warn and to shut down."""

    gauge: Literal["max17048", "ina219"]
    bus: _Bus = 1
    address: _Address | None = None
    cells: Annotated[int, Field(strict=True, ge=1, le=6)] = 1
    shunt_ohms: Annotated[float, Field(strict=True, ge=-10, le=10)] = 0.1
    capacity_mah: Annotated[float, Field(strict=True, ge=100, le=1e6)] | None = None
    warn_percent: _Percent = WARN_PERCENT
    shutdown_percent: _Percent = SHUTDOWN_PERCENT

    @property
    def device(self) -> Gauge:
        if self.gauge == "max17048":
            return Max17048(self.bus, self.address or Max17048.ADDRESS)
        address = self.address or Ina219.ADDRESS
        return Ina219(self.bus, address, self.cells, self.shunt_ohms, self.capacity_mah)

    @model_validator(mode="after")
    def _has_a_shunt(self) -> Self:
        if not self.shunt_ohms:
            raise ValueError(Message("shunt_ohms cannot be 0."))
        return self


class ModemSection(Table):
    """[modem]: a modem to watch. It has no keys, since NetworkManager keeps the connection."""


class ClockSection(Table):
    """[clock]: where chrony listens for GNSS time."""

    chrony_socket: str = "/run/chrony.field-unit.sock"
