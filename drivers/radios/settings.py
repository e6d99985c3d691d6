"""How a radio should be set, and what it then does."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from drivers.message import Message, Term


class RadioKey(Term):
    """A setting of the radio, in the words that an error uses."""

    BAUD = "baud"
    CHANNEL = "channel"
    AIR_RATE = "air rate"
    POWER = "power"
    BAND = "band"
    DUTY_CYCLE = "duty cycle"
    PINS = "pins"


class Pins(NamedTuple):
    """An E22's mode and busy pins, by their GPIO numbers."""

    m0: int
    m1: int
    aux: int | None = None


@dataclass(frozen=True, slots=True)
class RadioSettings:
    """How the user wants a radio set. None takes the model's default."""

    model: str
    port: str
    baud: int | None = None
    channel: int | None = None
    air_rate: int | None = None  # bit/s
    power: int | None = None  # dBm
    band: tuple[float, float] | None = None  # MHz, for a radio that hops
    duty_cycle: int | None = None  # per cent
    pins: Pins | None = None


@dataclass(frozen=True, slots=True)
class Tuning:
    """A radio's channel, rates and power once it is set, and how much it can carry."""

    baud: int
    capacity: float  # bytes a second that it can be relied on to carry
    channel: int | None = None
    air_rate: int | None = None
    power: int | None = None
    band: tuple[float, float] | None = None  # the same twice, for one frequency
    is_read_back: bool = False

    @property
    def message(self) -> Message:
        return Message(
            "{parts}", parts=list(self._parts()) or Message("{baud} baud", baud=self.baud)
        )

    def __str__(self) -> str:
        return str(self.message)

    def duty(self, bytes_per_second: float) -> float | None:
        """The least share of the time on the air that so many bytes take."""
        return 8 * bytes_per_second / self.air_rate if self.air_rate else None

    def _parts(self) -> Iterator[Message]:
        if self.channel is not None:
            yield Message("channel {channel}", channel=self.channel)
        if self.band:
            low, high = sorted(self.band)
            if low == high:
                yield Message("{frequency:.3f} MHz", frequency=low)
            else:
                yield Message("{low:.3f} to {high:.3f} MHz", low=low, high=high)
        if self.air_rate:
            yield Message("{air_rate} bit/s on the air", air_rate=self.air_rate)
        if self.power is not None:
            yield Message(
                "{power} dBm ({milliwatts:.0f} mW)",
                power=self.power,
                milliwatts=10 ** (self.power / 10),
            )


def serial_capacity(baud: int) -> float:
    return 0.9 * baud / 10
