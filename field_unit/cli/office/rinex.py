"""`field-unit rinex`."""

from collections.abc import Callable, Iterator
from datetime import datetime
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.links.capture import DamagedCaptureError, read_capture
from drivers.raw.measurements import Sampling
from field_unit.cli.arguments import antenna, options
from field_unit.cli.terminal.output import print_json, print_table, warn
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.rinex.version import Version
from field_unit.rinex.writing.conversion import convert
from field_unit.rinex.writing.header import interval_of
from field_unit.rinex.writing.options import Options, StationInfo

_Text = Annotated[str, typer.Option(metavar="TEXT", help="For the header.")]
_TIME_HELP = "In GPS time, such as 2026-04-13T00:00."


def rinex(
    capture: Annotated[Path, typer.Argument(metavar="CAPTURE", help="UBX, plain or gzip.")],
    output: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
    interval: Annotated[
        float | None, typer.Option(parser=options.number, metavar="S", help="Default: every epoch.")
    ] = None,
    version: Annotated[Version, typer.Option("--rinex-version")] = Version.V3,
    start: Annotated[str | None, typer.Option("--from", metavar="TIME", help=_TIME_HELP)] = None,
    end: Annotated[str | None, typer.Option("--to", metavar="TIME", help="Left out.")] = None,
    align: Annotated[bool, typer.Option(help="Put epochs on their nominal times.")] = True,
    gzip: Annotated[bool, typer.Option("--gzip", help="Compress the files.")] = False,
    short_names: Annotated[bool, typer.Option("--short-names", help="ssssdddh.yyo")] = False,
    country: Annotated[str, typer.Option(help="For long names.")] = "TUR",
    marker: Annotated[str | None, typer.Option(help="Default: the capture's name.")] = None,
    observer: _Text = "",
    agency: _Text = "",
    receiver_serial: _Text = "",
    antenna_name: antenna.Name = None,
    antenna_serial: _Text = "",
    antenna_height: Annotated[float | None, options.length_option("To the ARP.")] = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    as_json: options.AsJson = False,
) -> None:
    """Convert a u-blox capture to RINEX observation and navigation files."""
    slant = antenna.slant(slant_radius, slant_offset)
    site = StationInfo(
        marker or capture.name.partition(".")[0],
        observer,
        agency,
        receiver_serial,
        antenna_serial=antenna_serial,
        antenna_type=antenna_name or "",
        antenna_height=None
        if antenna_height is None
        else AntennaSetup(antenna_height, slant).vertical_height,
    )
    sampling = Sampling(interval, align, _seconds(start, 0), _seconds(end, inf))
    chosen = Options(site, version, sampling, short_names, gzip, country.upper())
    damage: list[str] = []
    with progress_bar("Converting") as show:
        result = convert(_as_far_as_it_goes(capture, show, damage.append), output, chosen)
    warn(*damage, *result.warnings)
    found, navigation = result.found, list(map(str, result.navigation))
    if as_json:
        return print_json({
            "observation": str(result.observation),
            "navigation": next(iter(navigation), None),
            "navigation_files": navigation,
            "epochs": found.epochs,
            "interval": interval_of(chosen, found),
            "duration": found.span,
            "ephemerides": result.ephemerides,
            "dropped_bytes": result.dropped_bytes,
            "simulated": found.simulated,
            "warnings": [*damage, *result.warnings],
        })  # fmt: skip
    orbits = ", ".join(f"{system} {count}" for system, count in result.ephemerides.items())
    return print_table([
        ("Observations", f"{result.observation}: {found.epochs} epochs"),
        *([("Navigation", f"{', '.join(navigation)}: {orbits}")] if navigation else []),
    ])  # fmt: skip


def _as_far_as_it_goes(
    capture: Path, on_progress: Callable[[float], None], on_damage: Callable[[str], None]
) -> Iterator[bytes]:
    try:
        yield from read_capture(capture, on_progress)
    except DamagedCaptureError:
        on_damage(f"The compression of {capture} is damaged or cut short; the rest is lost.")


def _seconds(text: str | None, default: float) -> float:
    if text is None:
        return default
    try:
        moment = datetime.fromisoformat(text)
    except ValueError as error:
        raise InputError(f"Cannot read the time {text!r}; write 2026-04-13T00:00.") from error
    return (GpsTime.from_utc if moment.tzinfo else GpsTime.from_calendar)(moment).seconds
