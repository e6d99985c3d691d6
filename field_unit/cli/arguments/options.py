"""Options that several commands share, and readers for the values that people type."""

from math import isfinite
from pathlib import Path
from typing import Annotated, Literal

import typer

from drivers.ellipsoid import Ecef
from drivers.epoch import GLOBAL_SYSTEMS, System
from drivers.errors import InputError
from field_unit.geodesy.local import on_the_ground


def number(text: str) -> float:
    """With a decimal point or a decimal comma."""
    try:
        value = float(str(text).replace(",", ".").replace("_", " "))
    except ValueError:
        value = float("nan")
    if not isfinite(value):
        raise InputError(f"{text!r} is not a number; write it like 2.05 or 2,05.")
    return value


def numbers(text: str, form: str, *counts: int) -> list[float]:
    """Separated by commas; or, so that decimal commas can be used, by semicolons or blanks."""
    parts = text.replace(", ", " ").replace(";", " ").split()
    parts = parts if len(parts) in counts else text.split(",")
    if len(parts) not in counts:
        raise InputError(f"Cannot read {text!r}; write {form}.")
    return [number(part) for part in parts]


def ecef(text: str) -> Ecef:
    return on_the_ground(Ecef(*numbers(text, "X,Y,Z in ECEF metres", 3)))


def systems(text: str) -> frozenset[System]:
    known = {system.lower(): system for system in GLOBAL_SYSTEMS}
    names = text.lower().replace(",", " ").split()
    if not names or not set(names) <= known.keys():
        raise InputError(
            f"Cannot read the systems {text!r}; choose from {','.join(GLOBAL_SYSTEMS)}."
        )
    return frozenset(known[name] for name in names)


def length_option(help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(parser=number, metavar="M", help=help)
    return option


SOURCE_HELP = (
    "A serial device, usb, bt://MAC, tcp://HOST:PORT, sim, sim:SCENARIO or a capture file."
)
CRS_HELP = "A TUREF zone (TM33), an EPSG code (EPSG:5255) or TM parameters (tm:lon0=33,k=1)."

JobFolder = Annotated[Path, typer.Argument(metavar="JOB", help="The job's folder.")]
PointName = Annotated[str, typer.Argument(metavar="NAME", help="The point's name.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
ConfigFile = Annotated[
    Path | None,
    typer.Option(
        "--config",
        metavar="FILE",
        help="The unit's settings. Default: FIELD_UNIT_CONFIG, or ~/.config/field-unit/unit.toml.",
    ),
]
BookFile = Annotated[
    Path | None, typer.Option("--rule-book", metavar="FILE", help="Your own TOML rule book.")
]
Language = Annotated[Literal["en", "tr"], typer.Option(help="Of the report.")]
GeoidFile = Annotated[
    Path | None, typer.Option("--geoid", metavar="FILE", help="A GTX or GeoTIFF geoid grid.")
]
Shift = Annotated[
    str | None,
    typer.Option(
        "--datum-shift",
        metavar="TX,TY,TZ[,RX,RY,RZ,S]",
        help="From a local datum such as ED50 to the base's frame: metres, arcseconds and ppm, "
        "position-vector convention.",
    ),
]
Baud = Annotated[
    int | None, typer.Option(min=300, max=4_000_000, help="The serial rate; found if not given.")
]
Rate = Annotated[int, typer.Option(metavar="HZ", help="Solutions a second to set in a u-blox.")]
Systems = Annotated[
    str | None,
    typer.Option(metavar="LIST", help="Systems to set in a u-blox, such as GPS,Galileo."),
]
