"""`field-unit points export`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.terminal import output
from field_unit.cli.terminal.output import print_json, warn
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.documents.points import point_document
from field_unit.exchange.heights import Surface
from field_unit.job.job import Job
from field_unit.operations.transfer import export_file

_FileToWrite = Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")]
_Local = Annotated[
    bool, typer.Option("--local", help="The file is in the local system that `calibrate` fitted.")
]


def export(
    folder: options.JobFolder,
    file: _FileToWrite,
    z: Annotated[
        Surface | None, typer.Option(help="Which height to write as Z in NCN and DXF.")
    ] = None,
    excel: Annotated[
        bool, typer.Option("--excel", help="Write CSV or TXT as a Turkish Excel reads it.")
    ] = False,
    local: _Local = False,
    language: options.Language = None,
    as_json: options.AsJson = False,
) -> None:
    """Export to .csv, .txt, .ncn, .dxf, .geojson or .kml, or the compliance report to .html."""
    wanted = options.report_language(language)
    with Job.open(folder) as job, progress_bar(Message("Making the report")) as progress:
        written, warnings = export_file(
            job, file, z, for_excel=excel, local=local, language=wanted, on_progress=progress
        )
    warn(*warnings)
    if as_json:
        print_json([point_document(point) for point in written])
    else:
        output.show(
            Message.counted(
                "Wrote {file} with {count} point.",
                "Wrote {file} with {count} points.",
                count=len(written),
                file=file,
            )
        )
