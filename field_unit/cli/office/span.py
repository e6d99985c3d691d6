"""The options that choose a part of a file, by its time."""

from datetime import datetime
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.gnss_time import GpsTime

Start = Annotated[
    str | None,
    typer.Option(
        "--from", metavar="TIME", help="Start at this GPS time, such as 2026-04-13T00:00."
    ),
]
End = Annotated[
    str | None, typer.Option("--to", metavar="TIME", help="End just before this GPS time.")
]


def gps_seconds(text: str | None, default: float) -> float:
    if text is None:
        return default
    try:
        moment = datetime.fromisoformat(text)
    except ValueError as error:
        raise InputError(
            Message("Cannot read the time {text!r}.", text=text),
            remedy=Remedy("Write 2026-04-13T00:00."),
            code="not_a_time",
        ) from error
    return (GpsTime.from_utc if moment.tzinfo else GpsTime.from_calendar)(moment).seconds
