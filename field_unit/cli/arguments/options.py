"""Options that several commands share, and readers for the values that people type."""

from contextlib import AbstractContextManager
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.language.speaker import terminal_language

if TYPE_CHECKING:  # every command imports this module, so it must not bring pyproj along
    from drivers.ellipsoid import Ecef
    from drivers.epoch import System
    from field_unit.geodesy.datum import DatumShift
    from field_unit.job.job import Job

ECEF_FORM = Message("X,Y,Z in ECEF metres")


def number(text: str) -> float:
    """With a decimal point or a decimal comma."""
    try:
        value = float(str(text).replace(",", ".").replace("_", " "))
    except ValueError:
        value = float("nan")
    if not isfinite(value):
        raise InputError(
            Message("{text!r} is not a number.", text=text),
            remedy=Remedy("Write it like 2.05 or 2,05."),
            code="not_a_number",
        )
    return value


def numbers(text: str, form: Message | str, *counts: int) -> list[float]:
    """Separated by commas; or, so that decimal commas can be used, by semicolons or blanks."""
    parts = text.replace(", ", " ").replace(";", " ").split()
    parts = parts if len(parts) in counts else text.split(",")
    if len(parts) not in counts:
        raise InputError(
            Message("Cannot read {text!r}.", text=text),
            remedy=Remedy("Write {form}.", form=form),
            code="wrong_count_of_numbers",
        )
    return [number(part) for part in parts]


def ecef(text: str) -> "Ecef":
    from drivers.ellipsoid import Ecef
    from field_unit.geodesy.local import on_the_ground

    return on_the_ground(Ecef(*numbers(text, ECEF_FORM, 3)))


def datum_shift(text: str | None) -> "DatumShift | None":
    from field_unit.geodesy.datum import DatumShift

    form = Message("TX,TY,TZ or TX,TY,TZ,RX,RY,RZ,S")
    return None if text is None else DatumShift(*numbers(text, form, 3, 7))


def open_job(folder: Path) -> "AbstractContextManager[Job]":
    """For a command whose `--help` should not wait for all that a job imports."""
    from field_unit.job.job import Job

    return Job.open(folder)


def report_language(chosen: str | None) -> str:
    return chosen or terminal_language()


def systems(text: str) -> "frozenset[System]":
    from drivers.epoch import GLOBAL_SYSTEMS

    known = {system.lower(): system for system in GLOBAL_SYSTEMS}
    names = text.lower().replace(",", " ").split()
    if not names or not set(names) <= known.keys():
        raise InputError(
            Message("Cannot read the systems {text!r}.", text=text),
            remedy=Remedy("Choose from {systems:,}.", systems=GLOBAL_SYSTEMS),
            code="no_such_system",
        )
    return frozenset(known[name] for name in names)


def length_option(help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(parser=number, metavar="M", help=help)
    return option


SOURCE_HELP = (
    "The receiver: a serial device, usb, bt://MAC, tcp://HOST:PORT, sim, sim:SCENARIO "
    "or a capture file."
)
UNIT_SOURCE = "unit"
SOURCE_OR_UNIT_HELP = f"{SOURCE_HELP} Or `{UNIT_SOURCE}`, for the running unit's."
CRS_HELP = (
    "The coordinate system: a TUREF zone (TM33), an EPSG code (EPSG:5255) "
    "or TM parameters (tm:lon0=33,k=1)."
)

JobFolder = Annotated[Path, typer.Argument(metavar="JOB", help="The job's folder.")]
PointName = Annotated[str, typer.Argument(metavar="NAME", help="The point's name.")]
PointCode = Annotated[str | None, typer.Option(help="What the point is, such as wall or kerb.")]
SwapYx = Annotated[
    bool, typer.Option("--swap-yx", help="The file's Y is the northing, and its X the easting.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as one JSON document.")]
ConfigFile = Annotated[
    Path | None,
    typer.Option(
        "--config",
        metavar="FILE",
        help="The unit's settings. Default: FIELD_UNIT_CONFIG, or ~/.config/field-unit/unit.toml.",
    ),
]
BookFile = Annotated[
    Path | None,
    typer.Option(
        "--rule-book", metavar="FILE", help="Your own TOML rule book, in place of the built-in one."
    ),
]
Language = Annotated[
    Literal["en", "tr"] | None, typer.Option(help="The report's language. Default: the terminal's.")
]
GeoidFile = Annotated[
    Path | None,
    typer.Option(
        "--geoid",
        metavar="FILE",
        help="A geoid grid for orthometric heights: GGF, GTX, GeoTIFF, ISG or text.",
    ),
]
Shift = Annotated[
    str | None,
    typer.Option(
        "--datum-shift",
        metavar="TX,TY,TZ[,RX,RY,RZ,S]",
        help="The shift from a local datum such as ED50 to the base's frame: metres, arcseconds "
        "and ppm, position-vector convention.",
    ),
]
Baud = Annotated[
    int | None,
    typer.Option(
        min=300,
        max=4_000_000,
        help="The serial port's speed, to try first. It is found if not given.",
    ),
]
Rate = Annotated[
    int, typer.Option(metavar="HZ", help="How many solutions a second the receiver is set to give.")
]
Systems = Annotated[
    str | None,
    typer.Option(
        metavar="LIST",
        help="The satellite systems that the receiver is set to use, such as GPS,Galileo.",
    ),
]
