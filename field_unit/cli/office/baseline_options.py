"""The options that say how a baseline is solved."""

import re
from pathlib import Path
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.baseline.treatment import Troposphere
from field_unit.cli.arguments import options
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.office.baseline.method import (
    BaselineOptions,
    Engine,
    WeatherReading,
    satellites_named,
)

Mask = Annotated[
    float,
    typer.Option(
        parser=options.number,
        metavar="DEGREES",
        help="The elevation mask: lower satellites are not used.",
    ),
]
Systems = Annotated[
    str | None,
    typer.Option(
        metavar="LIST", help="The satellite systems to use, such as GPS,Galileo. Default: all four."
    ),
]
SwitchedOff = Annotated[
    list[str] | None,
    typer.Option(
        "--without-satellites", metavar="LIST", help="Satellites to leave out, such as G07,E21."
    ),
]
TroposphereChoice = Annotated[
    Troposphere | None,
    typer.Option(
        "--troposphere", help="How to treat the troposphere. Default: chosen for each baseline."
    ),
]
Model = Annotated[
    TroposphereModel | None,
    typer.Option(
        "--troposphere-model",
        metavar="NAME",
        help="The troposphere's model: niell (the default), saastamoinen, hopfield, "
        "simplified-hopfield, chao, essen-froome or none.",
    ),
]
MeasuredWeather = Annotated[
    str | None,
    typer.Option(
        "--weather",
        metavar="FILE",
        help="A RINEX meteorological file; or °C,hPa,% as read at a station, and its height if "
        "that is elsewhere. Default: the standard atmosphere.",
    ),
]
EngineChoice = Annotated[Engine, typer.Option("--engine", help="What solves the baselines.")]
SecondOpinion = Annotated[
    bool,
    typer.Option(
        "--second-opinion",
        help="Solve each baseline with the other engine too, and warn if two fixes disagree.",
    ),
]


def read(
    *,
    mask: float,
    systems: str | None,
    switched_off: list[str] | None,
    troposphere: Troposphere | None,
    model: TroposphereModel | None,
    weather: str | None,
    engine: Engine,
    second_opinion: bool,
) -> tuple[BaselineOptions, list[Path]]:
    """The options, and the weather's file if that is not typed."""
    reading, files = None, [] if weather is None else [Path(weather)]
    typed = re.sub(r"(?i)°?c\b|hpa|mbar|%|m\b", "", (weather or "").replace("−", "-"))
    if re.fullmatch(r"[-+\d.,; ]+", typed) and not files[0].is_file():
        form = Message("°C,hPa,% or °C,hPa,%,HEIGHT")
        reading, files = WeatherReading(*options.numbers(typed, form, 3, 4)), []
    chosen = BaselineOptions(
        mask,
        BaselineOptions().systems if systems is None else options.systems(systems),
        troposphere,
        engine,
        model,
        reading,
        satellites_named(" ".join(switched_off or ())),
        second_opinion,
    )
    return chosen, files
