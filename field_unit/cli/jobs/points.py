"""`field-unit points`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.jobs.adding import add, compute
from field_unit.cli.jobs.exporting import export
from field_unit.cli.jobs.importing import import_
from field_unit.cli.jobs.photos import photo
from field_unit.cli.jobs.point_views import print_detail
from field_unit.cli.terminal import output
from field_unit.cli.terminal.output import print_json, warn
from field_unit.cli.terminal.views import print_points
from field_unit.documents.points import (
    detail_document,
    edited_document,
    listed_document,
    point_document,
)
from field_unit.files.atomic import write_atomically
from field_unit.job import edits
from field_unit.job.job import Job
from field_unit.job.moving import move_points
from field_unit.job.naming import next_name_in
from field_unit.job.ranges import listed
from field_unit.operations.points import edit_point, edit_range, look_up
from field_unit.operations.transfer import stale_warnings
from field_unit.rules.book import PointClass
from field_unit.rules.names import map_sheet
from field_unit.survey.point import Standing

points = typer.Typer()

_FileToWrite = Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")]
_NewName = Annotated[
    str | None, typer.Option("--name", metavar="NAME", help="The point's new name.")
]
_Names = Annotated[list[str], typer.Argument(metavar="NAME", help="The points' names.")]
_Through = Annotated[
    str | None,
    typer.Option(metavar="LAST", help="Also take this point, and all that were stored in between."),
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
        in_use = job.points()
        found = job.all_points().values() if everything else in_use
        warn(*stale_warnings(job, in_use))
        stale = job.names_out_of_date(in_use)
    if as_json:
        print_json([
            listed_document(p, is_out_of_date=p.name in stale and p.standing is Standing.ACTIVE)
            for p in found
        ])  # fmt: skip
    else:
        print_points(found, stale)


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


points.command()(add)
points.command()(compute)


@points.command()
def edit(
    folder: options.JobFolder,
    name: options.PointName,
    through: _Through = None,
    new_name: _NewName = None,
    code: Annotated[str | None, typer.Option(help="The point's new code.")] = None,
    note: Annotated[
        str | None, typer.Option(help="The point's note. An empty one removes it.")
    ] = None,
    antenna_height: Annotated[
        float | None, options.length_option("The antenna height as it really was, in metres.")
    ] = None,
    occupation: _Occupation = None,
    as_json: options.AsJson = False,
) -> None:
    """Correct the name, code, note or antenna height of a point, or of a range in one step."""
    wanted = edits.Correction(code, note, antenna_height, occupation)
    if through is not None and new_name is not None:
        raise InputError(
            Message("A range of points cannot take one name."),
            remedy=Remedy(cli="Leave out --name or --through."),
            code="conflicting_options",
        )
    with Job.open(folder) as job:
        if through is None:
            point, warnings = edit_point(job, name, wanted, new_name)
            edited = [point]
        else:
            edited, warnings = edit_range(job, name, through, wanted)
    warn(*warnings)
    if not as_json:
        print_points(edited)
    elif through is None:
        print_json(edited_document(edited[0], warnings))
    else:
        print_json([point_document(point) for point in edited])


@points.command()
def delete(folder: options.JobFolder, names: _Names, through: _Through = None) -> None:
    """Take points out of use. Their evidence stays in the job."""
    with Job.open(folder) as job:
        deleted, warnings = edits.delete_points(job, names, through)
    warn(*warnings)
    output.show(
        Message.counted(
            "Deleted {name}; `field-unit undo` brings it back.",
            "Deleted {name}; `field-unit undo` brings them back.",
            count=len(deleted),
            name=listed([point.name for point in deleted.values()]),
        )
    )


@points.command()
def move(
    folder: options.JobFolder,
    other_folder: Annotated[Path, typer.Argument(metavar="OTHER", help="The job that they go to.")],
    names: _Names,
    through: _Through = None,
    as_json: options.AsJson = False,
) -> None:
    """Move points to another job, with their evidence, notes, photographs and lines."""
    with Job.open(folder) as job, Job.open(other_folder) as other:
        moved, lines, warnings = move_points(job, other, names, through)
    warn(*warnings)
    if as_json:
        return print_json([point_document(point) for point in moved])
    print_points(moved)
    if lines:
        output.show(Message("These lines went with them: {names}.", names=listed(lines)))
    return output.show(
        Message.counted(
            "Moved {count} point to {job}.",
            "Moved {count} points to {job}.",
            count=len(moved),
            job=other_folder,
        )
    )


points.command()(photo)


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
    sheet = map_sheet(*options.numbers(position, Message("LAT,LON"), 2)) if position else None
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
