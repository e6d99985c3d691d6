"""`field-unit lines`."""

from collections.abc import Sequence
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import (
    Words,
    metres,
    print_json,
    print_table,
    say,
    show,
    speaker,
)
from field_unit.cli.terminal.views import COORDINATES, POINT, STATUS, print_points
from field_unit.documents.lines import line_document
from field_unit.documents.points import point_document
from field_unit.job import line_edits
from field_unit.job.job import Job
from field_unit.job.lines import get_line, place, placed_lines
from field_unit.survey.line import PlacedLine

lines = typer.Typer()

_Name = Annotated[str, typer.Argument(metavar="NAME", help="The line's name.")]
_Code = Annotated[str | None, typer.Option(help="What the line is, such as wall or kerb.")]
_Arcs = Annotated[
    list[str] | None,
    typer.Option(
        "--arc", metavar="POINT", help="An arc runs through it, from the point before to the next."
    ),
]


@lines.command("list")
def list_(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    """List the lines, with their lengths and areas on the grid."""
    with Job.open(folder) as job:
        found = placed_lines(job)
    if as_json:
        print_json(list(map(line_document, found)))
    else:
        _print_lines(found)


@lines.command("show")
def show_(folder: options.JobFolder, name: _Name, as_json: options.AsJson = False) -> None:
    """Show a line with its corners."""
    with Job.open(folder) as job:
        line = place(job, get_line(job, name)[1])
    _print_line(line, as_json)
    if not as_json:
        rows: list[Sequence[Words]] = [(POINT, *COORDINATES, Message("H (ortho.)"), "")]
        for at, vertex in enumerate(line.polyline.vertices):
            lengths = map(metres, (*vertex.grid, *vertex.coordinates.heights))
            rows.append((line.corner_name(at), *lengths, Message("arc") if vertex.bulge else ""))
        show("")
        print_table(rows, right=range(1, 5))


@lines.command()
def add(
    folder: options.JobFolder,
    name: _Name,
    points: Annotated[list[str], typer.Argument(metavar="POINT", help="Its points, in order.")],
    closed: Annotated[
        bool, typer.Option("--closed", help="It runs on to its first point.")
    ] = False,
    code: _Code = None,
    arcs: _Arcs = None,
    as_json: options.AsJson = False,
) -> None:
    """Join points into a line, which then follows them."""
    with Job.open(folder) as job:
        line = line_edits.add_line(
            job, name, points, is_closed=closed, code=code, on_arcs=arcs or ()
        )
    _print_line(line, as_json)


@lines.command()
def join(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    """Make lines of the points that have a line's code, or one that ends in a number."""
    with Job.open(folder) as job:
        made = line_edits.join_by_codes(job)
    if as_json:
        print_json(list(map(line_document, made)))
    else:
        _print_lines(made)


@lines.command()
def end(folder: options.JobFolder, name: _Name, as_json: options.AsJson = False) -> None:
    """End a line that is being surveyed."""
    with Job.open(folder) as job:
        _print_line(line_edits.edit_line(job, name, is_open=False), as_json)


@lines.command()
def close(folder: options.JobFolder, name: _Name, as_json: options.AsJson = False) -> None:
    """Close a line on its first point, and end it."""
    with Job.open(folder) as job:
        _print_line(line_edits.edit_line(job, name, is_closed=True), as_json)


@lines.command()
def edit(
    folder: options.JobFolder,
    name: _Name,
    points: Annotated[
        list[str] | None, typer.Argument(metavar="POINT", help="Its points, if they change.")
    ] = None,
    new_name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="The line's new name.")
    ] = None,
    code: _Code = None,
    arcs: _Arcs = None,
    straight: Annotated[bool, typer.Option("--straight", help="Take its arcs away.")] = False,
    reopen: Annotated[
        bool, typer.Option("--reopen", help="Open a closed line again, to take more points.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Correct a line's name, code, points or arcs."""
    with Job.open(folder) as job:
        line = line_edits.edit_line(
            job,
            name,
            new_name=new_name,
            code=code,
            is_closed=False if reopen else None,
            is_open=reopen or None,
            points=points or None,
            on_arcs=arcs or (() if straight else None),
        )
    _print_line(line, as_json)


@lines.command()
def corners(folder: options.JobFolder, name: _Name, as_json: options.AsJson = False) -> None:
    """Make points of a drawn line's corners, to compute or tape from."""
    with Job.open(folder) as job:
        made = line_edits.corners_as_points(job, name)
    if as_json:
        print_json(list(map(point_document, made)))
    else:
        print_points(made)


@lines.command()
def delete(
    folder: options.JobFolder,
    names: Annotated[list[str], typer.Argument(metavar="NAME", help="The lines' names.")],
) -> None:
    """Take lines out of use. Their points stay."""
    with Job.open(folder) as job:
        line_edits.delete_lines(job, names)
    show(Message("Deleted {name}; `field-unit undo` brings it back.", name=names))


@lines.command("remove-drawing")
def remove_drawing(
    folder: options.JobFolder,
    file: Annotated[str, typer.Argument(metavar="FILE", help="The name that it was imported by.")],
    layers: Annotated[
        list[str] | None, typer.Option("--layer", metavar="NAME", help="Only this layer of it.")
    ] = None,
) -> None:
    """Take an imported file's lines and labels out of use. Its points stay."""
    with Job.open(folder) as job:
        count = line_edits.remove_drawing(job, file, layers or ())
    show(
        Message(
            "Removed {count} lines and labels; `field-unit undo` brings them back.", count=count
        )
    )


def _print_line(line: PlacedLine, as_json: bool) -> None:
    if as_json:
        print_json(line_document(line))
    else:
        _print_lines([line])


def _print_lines(found: Sequence[PlacedLine]) -> None:
    rows: list[Sequence[Words]] = [(
        Message.within("column", "Line"), Message.within("column", "Code"),
        Message.within("column", "Corners"), Message.within("column", "Length"),
        Message.within("column", "Area"), Message.within("column", "File"), STATUS,
    )]  # fmt: skip
    for each in found:
        line, polyline, area = each.line, each.polyline, each.polyline.area
        figures = (
            str(len(polyline.vertices)),
            metres(polyline.length),
            f"{area:.2f}" if area else "",
        )
        states = [say(Message("being surveyed"))] * line.is_open
        states += [say(Message("crosses itself"))] * (polyline.is_closed and area is None)
        status = ", ".join([*states, *map(speaker().shout, each.doubts)])
        rows.append((line.name, line.code, *figures, line.drawn.file if line.drawn else "", status))
    print_table(rows, right=range(2, 5))
