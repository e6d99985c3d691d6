"""`field-unit points`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.jobs.exporting import export
from field_unit.cli.jobs.importing import import_
from field_unit.cli.jobs.point_views import print_detail
from field_unit.cli.terminal import output
from field_unit.cli.terminal.output import print_json, warn
from field_unit.cli.terminal.views import print_points
from field_unit.documents.points import detail_document, point_document
from field_unit.files.atomic import write_atomically
from field_unit.job import edits
from field_unit.job.job import Job
from field_unit.job.naming import next_name_in
from field_unit.operations.points import edit_point, look_up
from field_unit.operations.transfer import stale_warnings
from field_unit.rules import names
from field_unit.rules.book import PointClass

points = typer.Typer()

_FileToWrite = Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")]
_NewName = Annotated[
    str | None, typer.Option("--name", metavar="NAME", help="The point's new name.")
]
_Occupation = Annotated[
    int | None, typer.Option(metavar="N", help="Which occupation, if the point has several.")
]


@points.command("list")
def list_(
    folder: options.JobFolder,
    everything: Annotated[
        bool, typer.Option("--all", help="List deleted and superseded points too.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """List the points."""
    with Job.open(folder) as job:
        found = job.all_points().values() if everything else job.points()
        warn(*stale_warnings(job, job.points() if everything else found))
    if as_json:
        print_json([point_document(point) for point in found])
    else:
        print_points(found)


@points.command()
def show(
    folder: options.JobFolder, name: options.PointName, as_json: options.AsJson = False
) -> None:
    """Show a point with its occupations, checks and history."""
    with Job.open(folder) as job:
        point, history, warnings = look_up(job, name)
    warn(*warnings)
    if as_json:
        print_json(detail_document(point, history, warnings))
    else:
        print_detail(point, history)


@points.command()
def edit(
    folder: options.JobFolder,
    name: options.PointName,
    new_name: _NewName = None,
    code: Annotated[str | None, typer.Option(help="The point's new code.")] = None,
    antenna_height: Annotated[
        float | None, options.length_option("The antenna height as it really was, in metres.")
    ] = None,
    occupation: _Occupation = None,
) -> None:
    """Correct a point's name, code or antenna height."""
    with Job.open(folder) as job:
        point, warnings = edit_point(
            job,
            name,
            new_name=new_name,
            code=code,
            antenna_height=antenna_height,
            occupation=occupation,
        )
    warn(*warnings)
    print_points([point])


@points.command()
def delete(folder: options.JobFolder, name: options.PointName) -> None:
    """Take a point out of use. Its evidence stays in the job."""
    with Job.open(folder) as job:
        edits.delete_point(job, name)
    output.show(Message("Deleted {name}; `field-unit undo` brings it back.", name=name))


@points.command()
def restore(folder: options.JobFolder, name: options.PointName, new_name: _NewName = None) -> None:
    """Bring back a deleted or superseded point."""
    with Job.open(folder) as job:
        print_points([edits.restore_point(job, name, new_name)])


@points.command("next-name")
def next_name(
    folder: options.JobFolder,
    point_class: Annotated[
        PointClass, typer.Option("--class", case_sensitive=False, help="The point's class.")
    ] = PointClass.DETAIL,
    position: Annotated[
        str | None,
        typer.Option(
            metavar="LAT,LON", help="Where a C1 to C3 point is, since its name holds its map sheet."
        ),
    ] = None,
) -> None:
    """Suggest the next name of a class, as article 9 forms them."""
    sheet = names.map_sheet(*options.numbers(position, Message("LAT,LON"), 2)) if position else None
    with Job.open(folder) as job:
        print(next_name_in(job, point_class, sheet))


@points.command()
def evidence(
    folder: options.JobFolder,
    name: options.PointName,
    file: _FileToWrite,
    occupation: _Occupation = None,
) -> None:
    """Save an occupation's receiver bytes, for any other program to check."""
    if file.exists():
        raise InputError(
            Message("{file} already exists.", file=file),
            remedy=Remedy("Choose a new name."),
            code="file_exists",
        )
    with Job.open(folder) as job:
        _, point = job.get(name)
        kept = job.evidence(point.occupations[edits.occupation_index(point, occupation)])
    write_atomically(file, kept.raw)
    output.show(
        Message(
            "Wrote {file}; the occupation is its last {epochs} epochs.",
            file=file,
            epochs=kept.outputs,
        )
    )


points.command("import")(import_)
points.command()(export)
