"""`field-unit points import`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.arguments.tables import Columns, HeightOfZ
from field_unit.cli.terminal.output import Words, print_json, print_table, show, warn
from field_unit.cli.terminal.views import print_points
from field_unit.documents.points import point_document
from field_unit.exchange.columns import parse_columns
from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.units import Unit
from field_unit.job.job import Job
from field_unit.operations.importing import Imported, Preview, import_file, preview_file

_PREVIEWED_POINTS = 8


def import_(
    folder: options.JobFolder,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to read.")],
    preview: Annotated[
        bool,
        typer.Option("--preview", help="Store nothing: show its layers, columns and first points."),
    ] = False,
    layers: Annotated[
        list[str] | None,
        typer.Option("--layer", metavar="NAME", help="Take only this layer. It may be repeated."),
    ] = None,
    columns: Columns = None,
    z: HeightOfZ = None,
    crs: Annotated[
        str | None,
        typer.Option(
            "--crs", metavar="CRS", help="The file's system, such as TM30, to convert from."
        ),
    ] = None,
    unit: Annotated[
        Unit | None, typer.Option(help="The file's unit, whatever it says itself.")
    ] = None,
    swap_yx: options.SwapYx = False,
    encoding: Annotated[
        str | None, typer.Option(help="The file's encoding, if it is not Unicode or Windows-1254.")
    ] = None,
    skip_existing: Annotated[
        bool, typer.Option("--skip-existing", help="Leave out names that the job already has.")
    ] = False,
    local: Annotated[
        bool,
        typer.Option("--local", help="The file is in the local system that `calibrate` fitted."),
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Import points and lines: CSV, NCN, CKS, xlsx, GSI, DXF, KML, GeoJSON or LandXML."""
    how = ReadOptions(
        z,
        swap_yx,
        encoding,
        local,
        crs,
        unit,
        tuple(layers) if layers else None,
        parse_columns(columns) if columns else None,
    )
    with Job.open(folder) as job:
        system = job.crs.projection
        if preview:
            seen = preview_file(job, file, how, skip_existing=skip_existing)
            if not as_json:
                _print_choices(seen)
            if isinstance(done := seen.outcome, InputError):
                raise done
        else:
            done = import_file(job, file, how, skip_existing=skip_existing)
    warn(*done.warnings)
    if as_json:
        print_json([point_document(point) for point in done.points])
    elif preview:
        if done.points:
            print_points(done.points[:_PREVIEWED_POINTS])
        show(_would_add(done, str(system)))
    else:
        show(*_summary(done, str(system)))


def _print_choices(seen: Preview) -> None:
    if seen.format:
        show(Message("Format: {format}", format=seen.format), "")
    if seen.layers:
        headings = (
            Message.within("column", "Layer"),
            Message.within("column", "Points"),
            Message.within("column", "Lines"),
            Message.within("column", "Texts"),
            "",
        )
        layers: list[list[Words]] = [
            [*map(_shown, layer[:4]), Message("switched off") if layer.is_hidden else ""]
            for layer in seen.layers
        ]
        print_table([headings, *layers], right=(1, 2, 3))
        show("")
    if sample := seen.sample:
        # As --columns takes them.
        kinds = [column.value if column else "-" for column in sample.columns]
        rows = [sample.headings] * any(sample.headings) + sample.rows
        print_table([kinds, *(list(map(_shown, cells)) for cells in rows)])
        show("")


def _shown(cell: object) -> str:
    """A file's text must not steer the terminal."""
    return "".join(each if each.isprintable() else " " for each in str(cell))


def _would_add(done: Imported, system: str) -> Message:
    return Message(
        "Nothing was stored. It would add, in {system}: points {points}, lines {lines}, "
        "texts {labels}.",
        system=system,
        points=len(done.points),
        lines=len(done.lines),
        labels=len(done.labels),
    )


def _summary(done: Imported, system: str) -> Iterator[Message]:
    given = [point.imported.given for point in done.points if point.imported]
    if done.in_file:
        yield Message(
            "Imported {added} of {in_file} points: {orthometric} with an orthometric height, "
            "{ellipsoidal} with an ellipsoidal one.",
            added=len(done.points),
            in_file=done.in_file,
            orthometric=sum(each.orthometric_height is not None for each in given),
            ellipsoidal=sum(each.ellipsoidal_height is not None for each in given),
        )
    if done.lines:
        yield Message.counted(
            "Imported {count} line.", "Imported {count} lines.", count=len(done.lines)
        )
    if done.labels:
        yield Message.counted(
            "Imported {count} text.", "Imported {count} texts.", count=len(done.labels)
        )
    if done.known:
        yield Message("Left out {count} that the job already has exactly.", count=done.known)
    yield Message("The coordinates are in {system}.", system=system)
