"""`field-unit points export`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.terminal import output
from field_unit.cli.terminal.output import print_json, warn
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.documents.points import point_document
from field_unit.exchange.heights import Surface
from field_unit.exchange.writers.outgoing import (
    GREATEST_SCALE,
    LEAST_SCALE,
    USUAL_SCALE,
    WriteOptions,
)
from field_unit.job.job import Job
from field_unit.operations.exporting import Exported, Wanted, chosen, export_file, suffixes

Excel = Annotated[
    bool, typer.Option("--excel", help="Write CSV or TXT as a Turkish Excel reads it.")
]
Local = Annotated[
    bool, typer.Option("--local", help="The file is in the local system that `calibrate` fitted.")
]
_File = Annotated[
    Path, typer.Argument(metavar="FILE", help=f"The file to write: {', '.join(suffixes())}.")
]
_Scale = Annotated[
    int,
    typer.Option(
        min=LEAST_SCALE,
        max=GREATEST_SCALE,
        help="Size a DXF's texts and symbols for a map of 1:N.",
    ),
]


def export(
    folder: options.JobFolder,
    file: _File,
    z: Annotated[
        Surface | None, typer.Option(help="Which height to write as Z in NCN and DXF.")
    ] = None,
    excel: Excel = False,
    local: Local = False,
    layers: Annotated[
        Literal["en", "tr"] | None,
        typer.Option(help="The language of a DXF's layer names. Default: --language, or English."),
    ] = None,
    scale: _Scale = USUAL_SCALE,
    flat: Annotated[
        bool, typer.Option("--flat", help="Draw a DXF's lines in plan only, with no heights.")
    ] = False,
    language: options.Language = None,
    as_json: options.AsJson = False,
) -> None:
    """Export the points and lines, in the format that the file's suffix names.

    A .html file is the compliance report, and a .zip file holds the photographs.
    """
    how = WriteOptions(z, excel, local, layers or language or "en", scale, flat)
    with Job.open(folder) as job, progress_bar(Message("Making the report")) as progress:
        wanted = Wanted(file, how, options.report_language(language), progress)
        made = export_file(job, chosen(file), wanted)
    tell_of(made, file, as_json=as_json)


def tell_of(made: Exported, file: Path, *, as_json: bool) -> None:
    warn(*made.warnings)
    if as_json:
        print_json([point_document(point) for point in made.points])
    elif made.lines:
        points = Message.counted("{count} point", "{count} points", count=len(made.points))
        lines = Message.counted("{count} line", "{count} lines", count=made.lines)
        output.show(
            Message(
                "Wrote {file} with {points} and {lines}.", file=file, points=points, lines=lines
            )
        )
    else:
        output.show(
            Message.counted(
                "Wrote {file} with {count} point.",
                "Wrote {file} with {count} points.",
                count=len(made.points),
                file=file,
            )
        )
