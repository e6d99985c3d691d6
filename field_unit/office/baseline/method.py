"""What a user may choose about solving a line, and how one was solved."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from drivers.epoch import GLOBAL_SYSTEMS, System
from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from drivers.observations.signals import SYSTEMS_BY_LETTER, SatelliteId
from field_unit.baseline.treatment import Troposphere
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.geodesy.troposphere.weather import Weather


class Engine(Term):
    """What solves a baseline."""

    OWN = "own"
    RTKLIB = "rtklib"


class Ionosphere(Term):
    """How the ionosphere's delay is treated."""

    CANCELS = "cancels"
    ESTIMATED = "estimated"
    FREE = "ionosphere-free"  # whose ambiguities are no integers, so it is never fixed


class WeatherReading(NamedTuple):
    """What a surveyor read from the instruments: °C, hPa and percent, and at what height."""

    temperature: float
    pressure: float
    humidity: float
    height: float | None = None


@dataclass(frozen=True, slots=True)
class BaselineOptions:
    """What the user may choose about solving a baseline."""

    mask: float = 15
    systems: frozenset[System] = frozenset(GLOBAL_SYSTEMS)
    troposphere: Troposphere | None = None  # None chooses by the line
    engine: Engine = Engine.OWN
    model: TroposphereModel | None = None  # None is the engine's own choice
    reading: WeatherReading | None = None
    switched_off: frozenset[SatelliteId] = frozenset()
    wants_second_opinion: bool = False
    is_precise_only: bool = False  # leaves out the systems that the precise orbits lack

    def __post_init__(self) -> None:
        if not 0 <= self.mask <= 60:
            raise InputError(
                Message("A mask of {mask:g}° is unusable.", mask=self.mask),
                remedy=Remedy("Give 0 to 60."),
                code="bad_mask",
            )
        if self.engine is Engine.RTKLIB and (self.model or self.reading):
            raise weather_for_rtklib()

    @property
    def needs_rtklib(self) -> bool:
        return self.engine is Engine.RTKLIB or self.wants_second_opinion


@dataclass(frozen=True, slots=True)
class Method:
    """The engine, the mask and the treatments of the atmosphere that gave a solution."""

    mask: float
    troposphere: Troposphere
    ionosphere: Ionosphere
    engine: Engine
    model: TroposphereModel
    weather: Weather | None = None  # as measured; None is the standard atmosphere

    @property
    def message(self) -> Message:
        return Message(
            "{engine} engine; mask {mask:g}°; troposphere: {model}, {troposphere}; "
            "ionosphere: {ionosphere}",
            engine=self.engine,
            mask=self.mask,
            model=self.model,
            troposphere=self.troposphere,
            ionosphere=self.ionosphere,
        )

    @property
    def weather_words(self) -> Message:
        if not (air := self.weather):
            return Message("the standard atmosphere, at each end's height")
        return Message(
            "{temperature:.1f} °C, {pressure:.1f} hPa and {humidity:.0f} % at {height:.0f} m, "
            "reduced to each end's height",
            temperature=air.temperature,
            pressure=air.pressure,
            humidity=air.humidity,
            height=air.height,
        )


def weather_for_rtklib() -> InputError:
    return InputError(
        Message("RTKLIB has one model of the troposphere, and takes no weather."),
        remedy=Remedy("Use our own engine for those."),
        code="conflicting_options",
    )


def satellites_named(text: str) -> frozenset[SatelliteId]:
    names = text.upper().replace(",", " ").replace(";", " ").split()
    if odd := [name for name in names if not re.fullmatch(r"[GRECJ](0?[1-9]|[1-9][0-9])", name)]:
        raise InputError(
            Message("{name!r} is not a satellite's name.", name=odd[0]),
            remedy=Remedy("Write it as the report does, such as G07, R12, E21 or C30."),
            code="no_such_satellite",
        )
    return frozenset(SatelliteId(SYSTEMS_BY_LETTER[name[0]], int(name[1:])) for name in names)
