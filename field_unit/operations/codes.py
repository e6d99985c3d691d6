"""A job's own library of codes. Points keep their codes as text, whatever the library says."""

from dataclasses import replace
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.code_sheet import code_sheet, read_code_sheet
from field_unit.files.atomic import write_atomically
from field_unit.job import lines
from field_unit.job.format.stored import CODES, as_text
from field_unit.job.history import Action, Event, event
from field_unit.job.job import Job
from field_unit.survey.codes import CodeLibrary, shipped_library

_LISTED = 10


def export_codes(job: Job, file: Path, language: str) -> None:
    if file.suffix.lower() != ".csv":
        raise InputError(
            Message("There is no export format {suffix!r}.", suffix=file.suffix),
            remedy=Remedy("End the file's name in .csv."),
            code="no_such_format",
        )
    write_atomically(file, code_sheet(job.codes, language))


def import_codes(job: Job, file: Path) -> list[Message]:
    """The file takes the place of the whole library. Gives the warnings."""
    library, warnings = read_code_sheet(file)
    name = file.name.encode(errors="replace").decode()
    what = event("codes_imported", count=len(library.codes), file=name)
    return [*warnings, *_set(job, library, what)]


def reset_codes(job: Job) -> list[Message]:
    return _set(job, None, event("codes_reset"))


def carry_over(source: Job, target: Job) -> None:
    """A new job inherits the library of the one before it, if that had its own."""
    if source.settings.codes:
        _set(target, source.codes, event("codes_inherited", job=source.name))


def _set(job: Job, library: CodeLibrary | None, what: Event) -> list[Message]:
    with job.writing():
        before, settings = job.codes, job.settings
        digest = job.ledger.attach(as_text(CODES.write(library)).encode()) if library else None
        if digest != settings.codes:
            job.record(Action.SETTINGS, what, {}, replace(settings, codes=digest))
        return _lost(job, before, library or shipped_library())


def _lost(job: Job, before: CodeLibrary, after: CodeLibrary) -> list[Message]:
    used = {point.code for point in job.points()}
    used |= {line.code for line in lines.joined_lines(job).values()}
    lost = sorted(code for code in used if before.find(code) and not after.find(code))
    warning = Message(
        "The job uses codes that are no longer in its library, and are now drawn plainly: {codes}.",
        codes=[*lost[:_LISTED], *["…"] * (len(lost) > _LISTED)],
    )
    return [warning] * bool(lost)
