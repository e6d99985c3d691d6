"""`field-unit adjust`."""

import re
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import options
from field_unit.cli.office.network_views import print_adjustment
from field_unit.cli.terminal.output import ExitCode, print_json, warn
from field_unit.documents.networks import adjustment_document
from field_unit.exchange.network_files import read_baselines, read_control
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.geoid import Geoid
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection
from field_unit.geodesy.zones import suggest_zone
from field_unit.network import adjustment, diagnosis
from field_unit.network.frame_epoch import decimal_year
from field_unit.network.model import Network
from field_unit.reports.network import network_report


def adjust(
    baselines: Annotated[
        Path, typer.Argument(metavar="BASELINES", help="CSV: from, to, dx, dy, dz, qxx … qzz.")
    ],
    control: Annotated[Path, typer.Option(metavar="FILE", help="CSV: name, x, y, z; vx, vy, vz.")],
    epoch: Annotated[
        str | None, typer.Option(metavar="WHEN", help="Observed: 2026.28 or 2026-04-13.")
    ] = None,
    without: Annotated[list[str] | None, typer.Option(metavar="LINE", help="Leave it out.")] = None,
    free: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Do not hold it.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML page.")] = None,
    crs: Annotated[
        str | None, typer.Option(help="For the report. Default: the zone there.")
    ] = None,
    geoid: options.GeoidFile = None,
    language: options.Language = "en",
    as_json: options.AsJson = False,
) -> int:
    """Adjust baselines by least squares: free, and then on the control."""
    if report and report.suffix.lower() not in (".html", ".htm"):
        raise InputError("The report is a web page; give it a name that ends in .html.")
    lines, points, without, free = (
        read_baselines(baselines),
        read_control(control),
        without or [],
        free or [],
    )
    for unknown in {*without} - {line.id for line in lines} | {*free} - {
        each.name for each in points
    }:
        raise InputError(f"There is no line or control point {unknown!r}; check the name.")
    network = Network(
        tuple(replace(line, is_used=line.id not in without) for line in lines),
        tuple(each for each in points if each.name not in free),
        None if epoch is None else _epoch(epoch),
    )
    adjusted = adjustment.adjust(network)
    if report:
        place = adjusted.stations[adjusted.datum].position.to_geodetic()
        projection = Projection(crs or suggest_zone(*place[:2]))
        projection.require_base_frame()
        frame = JobCrs(projection, Geoid(geoid) if geoid else None)
        write_atomically(report, network_report(baselines.stem, adjusted, frame, language))
    warn(*diagnosis.warnings(adjusted))
    if as_json:
        print_json(adjustment_document(adjusted))
    else:
        print_adjustment(adjusted)
        is_tested = adjusted.test or adjusted.free.test
        all_clear = "No test fails." if is_tested else "Nothing could be tested."
        print("", *diagnosis.problems(adjusted) or [all_clear], sep="\n")
    return ExitCode.DONE if adjusted.passed else ExitCode.NOT_MET


def _epoch(text: str) -> float:
    try:
        is_date = re.fullmatch(r"\d{4}-\d\d-\d\d", text)
        year = (
            decimal_year(datetime.fromisoformat(text).replace(tzinfo=UTC))
            if is_date
            else options.number(text)
        )
    except (ValueError, InputError):
        year = 0
    if not 1980 <= year < 2100:
        raise InputError(f"{text!r} is no epoch; write it like 2026.28 or 2026-04-13.")
    return year
