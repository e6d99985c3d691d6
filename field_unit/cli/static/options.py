"""The options that describe a static session."""

import re
from datetime import UTC, datetime, time, timedelta
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import options

_READINGS_HELP = "The antenna's height {}, in metres; from several sides as '1.523 1.524 1.523'."

RuleId = Annotated[str | None, typer.Option("--rule", metavar="ID", help="A static rule.")]
Baseline = Annotated[
    float | None, typer.Option(parser=options.number, metavar="KM", help="The longest expected.")
]
Before = Annotated[
    list[str] | None,
    typer.Option("--before", "--antenna-height", metavar="M", help=_READINGS_HELP.format("before")),
]
After = Annotated[list[str] | None, typer.Option(metavar="M", help=_READINGS_HELP.format("after"))]
Pillar = Annotated[bool, typer.Option("--pillar", help="The antenna is on a pillar.")]
Known = Annotated[bool, typer.Option("--known", help="The point already has its coordinates.")]
Text = Annotated[str | None, typer.Option(metavar="TEXT", help="For the record.")]
Number = Annotated[
    int | None, typer.Argument(metavar="[SESSION]", help="Default: the open one, or the latest.")
]


def readings(texts: list[str] | None) -> tuple[float, ...]:
    """A lone comma is a decimal one, unless the number has a point as well."""
    words = re.split(r"[\s;]+|,\s", " ".join(texts or ()).strip())
    parts = (part for word in words for part in (word.split(",") if "." in word else [word]))
    return tuple(options.number(part) for part in parts if part)


def metres(kilometres: float | None) -> float | None:
    return None if kilometres is None else round(1000 * kilometres, 3)


def start_time(text: str | None) -> datetime | None:
    """With no zone it is this computer's, and with no date the next such time."""
    if text is None:
        return None
    now = datetime.now(UTC).astimezone()
    try:
        if not re.match(r"\d\d?:", text):
            return datetime.fromisoformat(text).astimezone(UTC)
        clock = time.fromisoformat(text if text[2] == ":" else f"0{text}")
    except (ValueError, IndexError, OverflowError) as error:
        raise InputError(
            f"Cannot read the time {text!r}; write 08:30 or 2026-04-13T08:30+03:00."
        ) from error
    today = datetime.combine(now.astimezone(clock.tzinfo).date(), clock).astimezone(UTC)
    return today if today > now else today + timedelta(days=1)
