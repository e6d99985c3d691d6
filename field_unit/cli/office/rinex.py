"""`field-unit rinex`: converts a receiver's capture to RINEX."""

from collections.abc import Callable, Iterator
from datetime import date
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.links.capture import DamagedCaptureError, read_capture
from drivers.message import Message, Remedy
from drivers.observations.measurements import Sampling
from field_unit.cli.arguments import antenna, options
from field_unit.cli.office import span
from field_unit.cli.static import options as static_options
from field_unit.cli.terminal.output import print_json, print_table, warn
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.cli.terminal.rows import Row
from field_unit.documents.conversion import conversion_document
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.rinex.version import Version
from field_unit.rinex.writing.conversion import convert
from field_unit.rinex.writing.options import Options, StationInfo


def rinex(
    capture: Annotated[
        Path, typer.Argument(metavar="CAPTURE", help="A capture: UBX or RTCM 3, plain or gzip.")
    ],
    output: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
    interval: Annotated[
        float | None,
        typer.Option(
            parser=options.number,
            metavar="S",
            help="Seconds between the epochs to keep. Default: keep every epoch.",
        ),
    ] = None,
    version: static_options.RinexVersion = Version.V3,
    day: Annotated[
        str | None,
        typer.Option(
            "--date",
            metavar="YYYY-MM-DD",
            help="A day within the capture, for RTCM 3 that does not tell its week.",
        ),
    ] = None,
    start: span.Start = None,
    end: span.End = None,
    align: Annotated[
        bool,
        typer.Option(
            help="Put epochs on their nominal times, taking out the receiver's clock offset."
        ),
    ] = True,
    gzip: Annotated[bool, typer.Option("--gzip", help="Compress the files.")] = False,
    short_names: Annotated[
        bool,
        typer.Option("--short-names", help="Give the files short names, of the form ssssdddh.yyo."),
    ] = False,
    country: Annotated[
        str, typer.Option(help="The country's three-letter code, for long file names.")
    ] = "TUR",
    marker: Annotated[
        str | None, typer.Option(help="The point's name. Default: the capture's name.")
    ] = None,
    observer: static_options.Observer = None,
    agency: static_options.Agency = None,
    receiver_serial: static_options.ReceiverSerial = None,
    antenna_name: antenna.Name = None,
    antenna_serial: static_options.AntennaSerial = None,
    antenna_height: Annotated[
        float | None, options.length_option("The height from the mark to the antenna's base (ARP).")
    ] = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    as_json: options.AsJson = False,
) -> None:
    slant = antenna.slant(slant_radius, slant_offset)
    station = StationInfo(
        marker or capture.name.partition(".")[0],
        observer or "",
        agency or "",
        receiver_serial or "",
        antenna_serial=antenna_serial or "",
        antenna_type=antenna_name or "",
        antenna_height=None
        if antenna_height is None
        else AntennaSetup(antenna_height, slant).vertical_height,
    )
    sampling = Sampling(interval, align, span.gps_seconds(start, 0), span.gps_seconds(end, inf))
    chosen = Options(station, version, sampling, short_names, gzip, country.upper(), _day(day))
    damage: list[Message] = []
    with progress_bar(Message("Converting")) as on_progress:
        result = convert(_read_up_to_damage(capture, on_progress, damage.append), output, chosen)
    warnings = [*damage, *result.warnings]
    warn(*warnings)
    if as_json:
        return print_json(conversion_document(result, chosen, warnings))
    epochs = Message("{file}: {count} epochs", file=result.observation, count=result.found.epochs)
    rows: list[Row] = [(Message.within("row", "Observations"), epochs)]
    if result.navigation:
        files = ", ".join(map(str, result.navigation))
        orbits = ", ".join(f"{system} {count}" for system, count in result.ephemerides.items())
        rows.append((Message.within("row", "Navigation"), f"{files}: {orbits}"))
    return print_table(rows)


def _read_up_to_damage(
    capture: Path, on_progress: Callable[[float], None], on_damage: Callable[[Message], None]
) -> Iterator[bytes]:
    try:
        yield from read_capture(capture, on_progress)
    except DamagedCaptureError:
        on_damage(
            Message(
                "The compression of {capture} is damaged or cut short; the rest is lost.",
                capture=capture,
            )
        )


def _day(text: str | None) -> date | None:
    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError as error:
        raise InputError(
            Message("Cannot read the date {text!r}.", text=text),
            remedy=Remedy("Write 2026-04-13."),
            code="not_a_time",
        ) from error
