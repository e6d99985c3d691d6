"""`field-unit report`."""

from pathlib import Path
from typing import Annotated

import typer

from field_unit.cli.arguments import options
from field_unit.cli.jobs.exporting import Excel, Local, tell_of
from field_unit.exchange.writers.outgoing import WriteOptions
from field_unit.job.job import Job
from field_unit.operations.exporting import Wanted, chosen, export_file

report = typer.Typer()

_File = Annotated[
    Path, typer.Argument(metavar="FILE", help="The file to write: .html to print, or .csv.")
]


@report.command()
def stakeout(
    folder: options.JobFolder,
    file: _File,
    excel: Excel = False,
    local: Local = False,
    language: options.Language = None,
    as_json: options.AsJson = False,
) -> None:
    """Write the stakeout report: a sketch, each stake beside its design, and the frontages."""
    wanted = Wanted(file, WriteOptions(excel=excel, local=local), options.report_language(language))
    _write("stakeout", folder, wanted, as_json=as_json)


@report.command()
def coordinates(
    folder: options.JobFolder,
    file: _File,
    excel: Excel = False,
    local: Local = False,
    language: options.Language = None,
    as_json: options.AsJson = False,
) -> None:
    """Write the coordinate summary table, with the areas of the closed lines."""
    wanted = Wanted(file, WriteOptions(excel=excel, local=local), options.report_language(language))
    _write("coordinates", folder, wanted, as_json=as_json)


def _write(name: str, folder: Path, wanted: Wanted, *, as_json: bool) -> None:
    with Job.open(folder) as job:
        made = export_file(job, chosen(wanted.file, name), wanted)
    tell_of(made, wanted.file, as_json=as_json)
