"""`field-unit job`."""

from collections import Counter
from dataclasses import replace
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, print_table, warn
from field_unit.cli.terminal.views import print_second_occupation
from field_unit.cli.unit.status import print_status
from field_unit.controller.unit.client import ask
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import UseJob
from field_unit.geodesy.datum import DatumShift
from field_unit.geodesy.projection import Projection
from field_unit.job.edits import change_settings
from field_unit.job.job import Job
from field_unit.job.settings import keep_geoid

job = typer.Typer(help="Create a job, show it, change its settings, or give it to the unit.")


@job.command()
def new(
    folder: options.JobFolder,
    crs: Annotated[str, typer.Option(metavar="SYSTEM", help=options.CRS_HELP)],
    geoid: options.GeoidFile = None,
    datum_shift: options.Shift = None,
    as_json: options.AsJson = False,
) -> None:
    """Create a job in a folder."""
    Job.create(folder, crs, read_shift(datum_shift), geoid)
    show(folder, as_json)


@job.command("set")
def set_(
    folder: options.JobFolder,
    geoid: options.GeoidFile = None,
    no_geoid: Annotated[bool, typer.Option("--no-geoid", help="Stop using a geoid.")] = False,
    datum_shift: options.Shift = None,
    as_json: options.AsJson = False,
) -> None:
    """Change the geoid or the datum shift, and work out every point again."""
    if (geoid and no_geoid) or not (geoid or no_geoid or datum_shift):
        raise InputError("Say what to change: give --geoid, --no-geoid or --datum-shift.")
    with Job.open(folder) as opened:
        settings = opened.settings
        if geoid or no_geoid:
            settings = replace(settings, geoid=keep_geoid(geoid, folder) if geoid else None)
        if datum_shift:
            settings = replace(settings, datum_shift=read_shift(datum_shift))
        change_settings(opened, settings)
    show(folder, as_json)


@job.command()
def show(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    """Show the job's settings, and the traverse points that await a second occupation."""
    with Job.open(folder) as opened, opened.reading():
        frame, points, fingerprint = opened.crs, opened.points(), opened.fingerprint
    projection, geoid = frame.projection, frame.geoid.name if frame.geoid else None
    verdicts = Counter(point.verdict for point in points)
    warn(datum_warning(projection))
    if as_json:
        print_json({
            "crs": projection.definition,
            "crs_name": projection.name,
            "unit": projection.unit,
            "datum_shift": projection.datum_shift,
            "geoid": geoid,
            "points": verdicts,
            "fingerprint": fingerprint,
        })  # fmt: skip
        return
    counts = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items())
    print_table([
        ("Job", str(folder)),
        ("System", f"{projection}, unit: {projection.unit}"),
        ("Geoid", geoid or "none, so heights are ellipsoidal"),
        ("Points", counts or "none"),
    ])  # fmt: skip
    for point in points:
        print_second_occupation(point)


@job.command()
def use(
    folder: options.JobFolder, config: options.ConfigFile = None, as_json: options.AsJson = False
) -> None:
    """Make it the running unit's job, for static logs and a base's marks."""
    with Job.open(folder):
        command = UseJob(job=folder.resolve())
    print_status(ask(UnitPaths.of(config), command.model_dump_json()), as_json=as_json)


def read_shift(text: str | None) -> DatumShift | None:
    if text is None:
        return None
    return DatumShift(*options.numbers(text, "TX,TY,TZ or TX,TY,TZ,RX,RY,RZ,S", 3, 7))


def datum_warning(projection: Projection) -> str | None:
    if projection.datum_shift:
        return (
            f"Grid coordinates come through your datum shift ({projection.datum_shift}) and are "
            "only as good as it is."
        )
    if not projection.reaches_base_frame:
        return (
            f"{projection.name} is on another datum than GNSS positions: points can be imported, "
            "but measuring needs your area's own --datum-shift."
        )
    return None
