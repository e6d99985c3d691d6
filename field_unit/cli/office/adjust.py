"""`field-unit adjust`: a least-squares adjustment of baselines from a CSV file."""

import re
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.office import point_choices
from field_unit.cli.office.network_views import print_adjustment
from field_unit.cli.office.report_file import ReportFile, require_html_name
from field_unit.cli.terminal.output import ExitCode, print_json, show, warn
from field_unit.documents.adjustments import adjustment_document
from field_unit.exchange.network_files import read_baselines, read_control
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.geoid import Geoid
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection
from field_unit.geodesy.zones import suggest_zone
from field_unit.language.speaker import Speaker
from field_unit.network import adjustment, diagnosis
from field_unit.network.frame_epoch import decimal_year
from field_unit.network.model import Network
from field_unit.reports.network import network_report


def adjust(
    baselines: Annotated[
        Path,
        typer.Argument(
            metavar="BASELINES",
            help="The baselines, as CSV with the columns from, to, dx, dy, dz, qxx … qzz.",
        ),
    ],
    control: Annotated[
        Path,
        typer.Option(
            metavar="FILE",
            help="The control points, as CSV with the columns name, x, y, z, and vx, vy, vz if "
            "they have velocities.",
        ),
    ],
    epoch: Annotated[
        str | None,
        typer.Option(
            metavar="WHEN", help="When the baselines were observed, such as 2026.28 or 2026-04-13."
        ),
    ] = None,
    without: Annotated[
        list[str] | None,
        typer.Option(metavar="LINE", help="Leave this baseline out; may be repeated."),
    ] = None,
    free: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Do not hold this control point fixed; may be repeated."),
    ] = None,
    velocities: point_choices.Velocities = None,
    report: ReportFile = None,
    crs: Annotated[
        str | None,
        typer.Option(
            help="The report's coordinate system. Default: the zone that the network is in."
        ),
    ] = None,
    geoid: options.GeoidFile = None,
    language: options.Language = None,
    as_json: options.AsJson = False,
) -> int:
    require_html_name(report)
    lines, points = read_baselines(baselines), read_control(control)
    without, free, model = without or [], free or [], point_choices.velocities(velocities)
    unknown = {*without} - {line.id for line in lines} | {*free} - {each.name for each in points}
    unknown |= model.keys() - {name for line in lines for name in (line.start, line.end)}
    if unknown:
        raise InputError(
            Message("There is no line or control point {name!r}.", name=min(unknown)),
            remedy=Remedy("Check the name."),
            code="no_such_name",
        )
    network = Network(
        tuple(replace(line, is_used=line.id not in without) for line in lines),
        tuple(each for each in points if each.name not in free),
        None if epoch is None else _epoch(epoch),
        model or None,
    )
    adjusted = adjustment.adjust(network)
    if report:
        place = adjusted.stations[adjusted.datum].position.to_geodetic()
        projection = Projection(crs or suggest_zone(*place[:2]))
        projection.require_base_frame()
        job_crs = JobCrs(projection, Geoid(geoid) if geoid else None)
        page = network_report(
            baselines.stem, adjusted, job_crs, Speaker(options.report_language(language))
        )
        write_atomically(report, page)
    warn(*diagnosis.warnings(adjusted))
    if as_json:
        print_json(adjustment_document(adjusted))
    else:
        print_adjustment(adjusted, is_judged=False)
        is_tested = adjusted.test or adjusted.free.test
        all_clear = Message("No test fails.") if is_tested else Message("Nothing could be tested.")
        show("", *diagnosis.problems(adjusted) or [all_clear])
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
        raise InputError(
            Message("{text!r} is no epoch.", text=text),
            remedy=Remedy("Write it like 2026.28 or 2026-04-13."),
            code="not_an_epoch",
        )
    return year
