"""`field-unit job`."""

from collections import Counter
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, print_table, warn

job = typer.Typer()


@job.command()
def new(
    folder: options.JobFolder,
    crs: Annotated[str, typer.Option(metavar="SYSTEM", help=options.CRS_HELP)],
    geoid: options.GeoidFile = None,
    datum_shift: options.Shift = None,
    as_json: options.AsJson = False,
) -> None:
    """Create a job in a folder."""
    from field_unit.job.job import Job

    Job.create(folder, crs, options.datum_shift(datum_shift), geoid)
    show(folder, as_json)


@job.command("set")
def set_(
    folder: options.JobFolder,
    geoid: options.GeoidFile = None,
    no_geoid: Annotated[bool, typer.Option("--no-geoid", help="Stop using a geoid.")] = False,
    datum_shift: options.Shift = None,
    tolerance: Annotated[
        float | None, options.length_option("How far a stake may be from its design, in metres.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Change the stakeout tolerance; or the geoid or the datum shift, which moves the points."""
    from field_unit.job.staking import set_tolerance
    from field_unit.operations.jobs import change_job

    is_moved = geoid or no_geoid or datum_shift
    if (geoid and no_geoid) or (not is_moved and tolerance is None):
        raise InputError(
            Message("Say what to change."),
            remedy=Remedy(cli="Give --geoid, --no-geoid, --datum-shift or --tolerance."),
            code="conflicting_options" if geoid else "missing_option",
        )
    shift = options.datum_shift(datum_shift or None)
    with options.open_job(folder) as opened, opened.writing():
        if tolerance is not None:
            set_tolerance(opened, tolerance)
        if is_moved:
            change_job(opened, geoid=geoid, drop_geoid=no_geoid, datum_shift=shift)
    show(folder, as_json)


@job.command()
def show(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    """Show the job's settings, and the traverse points that await a second occupation."""
    from field_unit.cli.terminal.projections import datum_warning, system_row
    from field_unit.cli.terminal.views import print_second_occupation
    from field_unit.documents.jobs import job_document

    with options.open_job(folder) as opened, opened.reading():
        crs, points, fingerprint = opened.crs, opened.points(), opened.fingerprint
        tolerance = opened.settings.stake_tolerance
    warn(datum_warning(crs.projection))
    if as_json:
        print_json(job_document(crs, points, fingerprint, tolerance))
        return
    geoid = crs.geoid.name if crs.geoid else Message("none, so heights are ellipsoidal")
    counts = [
        Message("{count} {verdict}", count=count, verdict=verdict)
        for verdict, count in Counter(point.verdict for point in points).items()
    ]
    counted = Message("{counts}", counts=counts) if counts else Message.within("points", "none")
    print_table([
        (Message.within("row", "Job"), str(folder)),
        system_row(crs.projection),
        (Message.within("row", "Geoid"), geoid),
        (Message.within("row", "Stakeout tolerance"), f"{tolerance:.3f} m"),
        (Message.within("row", "Points"), counted),
    ])  # fmt: skip
    for point in points:
        print_second_occupation(point)


@job.command()
def use(
    folder: options.JobFolder, config: options.ConfigFile = None, as_json: options.AsJson = False
) -> None:
    """Make it the running unit's job, for static logs and a base's marks."""
    from field_unit.cli.unit.status import print_status
    from field_unit.controller.unit.client import ask
    from field_unit.controller.unit.paths import UnitPaths
    from field_unit.controller.unit.protocol import UseJob

    with options.open_job(folder):
        command = UseJob(job=folder.resolve())
    print_status(ask(UnitPaths.of(config), command.model_dump_json()), as_json=as_json)
