"""`field-unit stations`: the reference stations that surround a point."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options, positions
from field_unit.cli.terminal.output import print_json, print_table, show
from field_unit.documents.stations import SurroundingsDocument
from field_unit.exchange.network_files import read_stations
from field_unit.geodesy.typed import typed_position
from field_unit.operations.stations import around, point_place, session_place

_COLUMNS = (
    Message.within("column", "Station"),
    "km",
    Message.within("column", "Bearing (grads)"),
    "",
)


def stations(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="LIST",
            help="The stations: a control file, or a CSV with name, latitude and longitude.",
        ),
    ],
    at: Annotated[
        str | None,
        typer.Option(metavar="LAT,LON", help="The point's latitude and longitude, in degrees."),
    ] = None,
    job: Annotated[
        Path | None,
        typer.Option("--job", metavar="JOB", help="The job that --point or --session is of."),
    ] = None,
    point: positions.PointName = None,
    session: Annotated[
        int | None, typer.Option(metavar="N", help="Take the position from this static session.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    if [at, point, session].count(None) != 2 or (at is None) == (job is None):
        raise InputError(
            Message("Say once where the point is."),
            remedy=Remedy(cli="Give --at; or --job with --point or --session."),
            code="ambiguous_position",
        )
    name, place = _in_job(job, point, session) if job else (None, _typed(at or ""))
    found = around(name, place, read_stations(file))
    if as_json:
        print_json(found)
    else:
        _print(found)


def _typed(text: str) -> Geodetic:
    latitude, longitude = options.numbers(text, Message("LAT,LON in degrees"), 2)
    return typed_position(None, (latitude, longitude, 0), None, None)


def _in_job(folder: Path, point: str | None, session: int | None) -> tuple[str, Geodetic]:
    with options.open_job(folder) as job:
        if point is not None:
            return point, point_place(job, point)
        return session_place(job.sessions, session or 0)


def _print(found: SurroundingsDocument) -> None:
    nearest, triangle = found["nearest"], found["triangle"]
    rows = [
        (
            each["name"],
            f"{each['distance'] / 1000:.1f}",
            f"{each['bearing']:.1f}",
            Message.within("cell", "in the triangle") if each in triangle else "",
        )
        for each in (*nearest, *(corner for corner in triangle if corner not in nearest))
    ]
    print_table([_COLUMNS, *rows], right=[1, 2])
    show("", found["advice"])
