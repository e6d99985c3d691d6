"""Whether the battery will last."""

from dataclasses import dataclass

from drivers.message import Message, Remedy
from drivers.panel.gauges import RESTING_RATE, Charge

WARN_PERCENT, SHUTDOWN_PERCENT = 15, 5
_SMOOTHING = 0.1  # a radio's bursts must not make the forecast jump
_LOW_READINGS = 3  # in a row, so that one sag is not taken for the end
_CONNECT_POWER = Remedy("Connect power.")


@dataclass(slots=True)
class Battery:
    """The battery's charge, and a forecast from its recent readings."""

    warn_percent: float = WARN_PERCENT
    shutdown_percent: float = SHUTDOWN_PERCENT
    charge: Charge | None = None
    _rate: float | None = None
    _low: tuple[float, ...] = ()

    def take(self, charge: Charge | None) -> None:
        self.charge, rate = charge, charge and charge.percent_an_hour
        if rate is not None and self._rate is not None and rate * self._rate > 0:
            rate = self._rate + _SMOOTHING * (rate - self._rate)
        self._rate = rate
        if charge and charge.percent <= self.shutdown_percent:
            self._low = (*self._low[: _LOW_READINGS - 1], charge.percent)
        else:
            self._low = ()

    @property
    def is_charging(self) -> bool:
        return bool(self.charge and self.charge.is_charging)

    @property
    def is_low(self) -> bool:
        return (
            bool(self.charge and self.charge.percent <= self.warn_percent) and not self.is_charging
        )

    @property
    def is_spent(self) -> bool:
        """A falling charge counts even if the gauge says charging, as with a reversed shunt."""
        if len(self._low) < _LOW_READINGS:
            return False
        change = self._low[-1] - self._low[0]
        return change <= -1 or not (self.is_charging or change >= 1)

    @property
    def seconds_left(self) -> float | None:
        """Until the shutdown."""
        if self.charge is None or self._rate is None or self._rate > -RESTING_RATE:
            return None
        return max(0, self.charge.percent - self.shutdown_percent) / -self._rate * 3600

    def warning(self, seconds_needed: float | None) -> Message | None:
        left = self.seconds_left
        if left is not None and seconds_needed and left < seconds_needed:
            return Message(
                "The battery has about {left:.0f} minutes left, and the session needs "
                "{needed:.0f}.",
                left=left / 60,
                needed=seconds_needed / 60,
                remedy=_CONNECT_POWER,
            )
        if self.charge and self.is_low:
            return Message(
                "The battery is down to {percent:.0f}%.",
                percent=self.charge.percent,
                remedy=_CONNECT_POWER,
            )
        return None
