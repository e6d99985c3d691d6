"""The weather at one height, and what that makes of it at another."""

from dataclasses import dataclass
from math import exp
from typing import Self

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.local import LOWEST_GROUND

FREEZING = 273.15
_LAPSE_RATE, _DRYING_RATE = 0.0065, 6.396e-4  # in a metre of height
_GRAVITY_OVER_LAPSE = 5.2559  # the power of the temperature that the pressure follows
_COLDEST, _HOTTEST = -70, 60
_HIGHEST = 9000
_STRONGEST_WEATHER = 0.06  # of the pressure: the deepest lows, and a geoid 100 m off


@dataclass(frozen=True, slots=True)
class Weather:
    """The air at one height."""

    temperature: float  # °C
    pressure: float  # hPa
    humidity: float  # relative, in percent
    height: float

    @classmethod
    def standard(cls, height: float) -> Self:
        pressure = 1013.25 * (1 - 2.26e-5 * height) ** 5.225
        return cls(18 - _LAPSE_RATE * height, pressure, 50 * exp(-_DRYING_RATE * height), height)

    @classmethod
    def measured(cls, temperature: float, pressure: float, humidity: float, height: float) -> Self:
        """Refuses what cannot be, such as a forecast's pressure, which is that at sea level."""
        if not LOWEST_GROUND <= height <= _HIGHEST:
            raise InputError(
                Message("No weather is read at a height of {height:g} m.", height=height),
                remedy=Remedy("Give metres above the ellipsoid."),
                code="implausible_weather",
            )
        if not (_COLDEST <= temperature <= _HOTTEST and 0 <= humidity <= 100):
            raise InputError(
                Message(
                    "{temperature:g} °C and {humidity:g} % humidity are implausible.",
                    temperature=temperature,
                    humidity=humidity,
                ),
                remedy=Remedy("Give degrees Celsius, hectopascals and percent, in that order."),
                code="implausible_weather",
            )
        usual = cls.standard(height).pressure
        if not abs(pressure / usual - 1) <= _STRONGEST_WEATHER:
            raise InputError(
                Message(
                    "A pressure of {pressure:g} hPa is implausible at a height of {height:.0f} m, "
                    "where {usual:.0f} hPa is usual.",
                    pressure=pressure,
                    height=height,
                    usual=usual,
                ),
                remedy=Remedy("Give the barometer's own reading, not one reduced to sea level."),
                code="implausible_weather",
            )
        return cls(temperature, pressure, humidity, height)

    def at(self, height: float) -> "Weather":
        """One reading that is used unreduced at both ends of a steep line costs decimetres."""
        rise = height - self.height
        cooling = _LAPSE_RATE * rise
        return Weather(
            self.temperature - cooling,
            self.pressure * (1 - cooling / self.kelvin) ** _GRAVITY_OVER_LAPSE,
            min(self.humidity * exp(-_DRYING_RATE * rise), 100),
            height,
        )

    @property
    def kelvin(self) -> float:
        return self.temperature + FREEZING

    @property
    def vapour_pressure(self) -> float:
        """In hPa."""
        saturated = exp(-37.2465 + 0.213166 * self.kelvin - 0.000256908 * self.kelvin**2)
        return self.humidity / 100 * saturated
