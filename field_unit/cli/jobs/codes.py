"""`field-unit codes`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, print_table, show, speaker, warn
from field_unit.documents.codes import library_document
from field_unit.exchange.code_sheet import Answer, Heading
from field_unit.job.job import Job
from field_unit.operations.codes import export_codes, import_codes, reset_codes
from field_unit.survey.codes import shipped_library

codes = typer.Typer()


@codes.command("list")
def list_(
    folder: Annotated[
        Path | None,
        typer.Argument(metavar="JOB", help="The job's folder. Default: the shipped library."),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """List the codes."""
    library, is_own = shipped_library(), False
    if folder:
        with Job.open(folder) as job:
            library, is_own = job.codes, bool(job.settings.codes)
    if as_json:
        return print_json(library_document(library, is_own=is_own)["codes"])
    language = speaker().language
    label, layer = Heading[f"LABEL_{language.upper()}"], Heading[f"LAYER_{language.upper()}"]
    return print_table([
        (Heading.CODE, label, Heading.FEATURE, layer, Heading.COLOUR, Heading.SYMBOL,
         Heading.TAPED),
        *(
            (each.code, each.label(language), each.feature, each.layer(language), each.colour,
             each.symbol, Answer.YES if each.is_taped else "")
            for each in library.codes
        ),
    ])  # fmt: skip


@codes.command()
def export(
    folder: options.JobFolder,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")],
    language: options.Language = None,
    as_json: options.AsJson = False,
) -> None:
    """Write the job's library as CSV, to edit in a spreadsheet."""
    with Job.open(folder) as job:
        export_codes(job, file, options.report_language(language))
        _tell(job, [], Message("Wrote {file}.", file=file), as_json=as_json)


@codes.command("import")
def import_(
    folder: options.JobFolder,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to read.")],
    as_json: options.AsJson = False,
) -> None:
    """Make a CSV file or a workbook the job's library, in place of the one that it has."""
    with Job.open(folder) as job:
        warnings = import_codes(job, file)
        done = Message.counted(
            "The job's library now has {count} code.",
            "The job's library now has {count} codes.",
            count=len(job.codes.codes),
        )
        _tell(job, warnings, done, as_json=as_json)


@codes.command()
def reset(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    """Give the job the shipped library again."""
    with Job.open(folder) as job:
        _tell(job, reset_codes(job), Message("The job has the shipped library."), as_json=as_json)


def _tell(job: Job, warnings: Sequence[Message], done: Message, *, as_json: bool) -> None:
    warn(*warnings)
    if as_json:
        print_json(library_document(job.codes, is_own=bool(job.settings.codes), warnings=warnings))
    else:
        show(done)
