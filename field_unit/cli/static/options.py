"""The options that describe a static session."""

import re
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.rinex.version import Version

RuleId = Annotated[
    str | None,
    typer.Option("--rule", metavar="ID", help="The static rule to meet, such as c3-static."),
]
Baseline = Annotated[
    float | None,
    typer.Option(
        parser=options.number, metavar="KM", help="The longest baseline expected, in kilometres."
    ),
]
Before = Annotated[
    list[str] | None,
    typer.Option(
        "--before",
        "--antenna-height",
        metavar="M",
        help="The antenna's height before the session, in metres; from several sides as "
        "'1.523 1.524 1.523'.",
    ),
]
After = Annotated[
    list[str] | None,
    typer.Option(
        metavar="M",
        help="The antenna's height after the session, in metres; from several sides as "
        "'1.523 1.524 1.523'.",
    ),
]
Pillar = Annotated[bool, typer.Option("--pillar", help="The antenna is on a pillar.")]
Known = Annotated[bool, typer.Option("--known", help="The point already has its coordinates.")]
AntennaSerial = Annotated[
    str | None, typer.Option(metavar="TEXT", help="The antenna's serial number.")
]
ReceiverSerial = Annotated[
    str | None, typer.Option(metavar="TEXT", help="The receiver's serial number.")
]
Observer = Annotated[str | None, typer.Option(metavar="TEXT", help="Who made the observations.")]
Agency = Annotated[str | None, typer.Option(metavar="TEXT", help="The observer's firm or agency.")]
Notes = Annotated[str | None, typer.Option(metavar="TEXT", help="Notes for the session's record.")]
Navigation = Annotated[
    list[Path] | None,
    typer.Option(
        "--nav",
        metavar="FILE",
        help="For imported RINEX: a navigation file with broadcast orbits; may be repeated.",
    ),
]
RINEX_VERSION_HELP = "The version of the RINEX files to write."
RinexVersion = Annotated[Version, typer.Option("--rinex-version", help=RINEX_VERSION_HELP)]
Number = Annotated[
    int | None,
    typer.Argument(
        metavar="[SESSION]", help="The session's number. Default: the open one, or the latest."
    ),
]


def readings(texts: list[str] | None) -> tuple[float, ...]:
    """Typed heights. A comma is a decimal comma, unless its word has a decimal point too."""
    words = re.split(r"[\s;]+|,\s", " ".join(texts or ()).strip())
    parts = (part for word in words for part in (word.split(",") if "." in word else [word]))
    return tuple(options.number(part) for part in parts if part)


def metres(kilometres: float | None) -> float | None:
    return None if kilometres is None else round(1000 * kilometres, 3)


def start_time(text: str | None) -> datetime | None:
    """A time with no zone is in this computer's zone. One with no date is the next such time."""
    if text is None:
        return None
    now = datetime.now(UTC).astimezone()
    try:
        if not re.match(r"\d\d?:", text):
            return datetime.fromisoformat(text).astimezone(UTC)
        clock = time.fromisoformat(text if text[2] == ":" else f"0{text}")
    except (ValueError, IndexError, OverflowError) as error:
        raise InputError(
            Message("Cannot read the time {text!r}.", text=text),
            remedy=Remedy("Write 08:30 or 2026-04-13T08:30+03:00."),
            code="not_a_time",
        ) from error
    today = datetime.combine(now.astimezone(clock.tzinfo).date(), clock).astimezone(UTC)
    return today if today > now else today + timedelta(days=1)
