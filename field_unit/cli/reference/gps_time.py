"""`field-unit time`."""

from datetime import UTC, datetime
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, print_table
from field_unit.documents.times import gps_time_document
from field_unit.geodesy.gnss_time import GpsTime


def time(
    utc: Annotated[
        str, typer.Argument(metavar="UTC", help="The time, such as 2019-05-17T12:30:00.")
    ],
    as_json: options.AsJson = False,
) -> None:
    try:
        moment = datetime.fromisoformat(utc)
    except ValueError as error:
        raise InputError(
            Message("Cannot read the time {text!r}.", text=utc),
            remedy=Remedy("Write {form}.", form="2019-05-17T12:30:00"),
            code="not_a_time",
        ) from error
    gps = gps_time_document(
        GpsTime.from_utc(moment if moment.tzinfo else moment.replace(tzinfo=UTC))
    )
    if as_json:
        return print_json(gps)
    return print_table([
        (Message.within("row", "gps time"), gps["gps_time"]),
        (Message.within("row", "week"), str(gps["week"])),
        (Message.within("row", "day of week"), str(gps["day_of_week"])),
        (Message.within("row", "seconds of week"), str(gps["seconds_of_week"])),
        (Message.within("row", "day of year"), str(gps["day_of_year"])),
    ])  # fmt: skip
