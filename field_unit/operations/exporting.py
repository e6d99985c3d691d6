"""All that leaves a job: its points and lines in a file, its reports, and its photographs."""

from collections.abc import Callable, Collection
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.writers.formats import FORMATS, Format
from field_unit.exchange.writers.outgoing import Outgoing, WriteOptions, outgoing
from field_unit.exchange.writers.photographs import write_photographs
from field_unit.exchange.zone import zone_warnings
from field_unit.files.atomic import drafting, write_atomically
from field_unit.job import lines
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress
from field_unit.operations.transfer import stale_warnings
from field_unit.survey.line import PlacedLine
from field_unit.survey.point import Point

_PAGE = (".html", ".htm")


class Exported(NamedTuple):
    """The points as they stand in an exported file."""

    points: list[Point]
    warnings: list[Message]
    lines: int = 0


class Wanted(NamedTuple):
    """A file to make, and how."""

    file: Path
    options: WriteOptions
    language: str = "en"  # of a report
    on_progress: OnProgress = lambda _: None  # only the compliance report is slow enough to tell


class Export(NamedTuple):
    """Something that can be made of a job."""

    name: str  # as the page asks for it
    suffixes: tuple[str, ...]
    title: Message
    make: Callable[[Job, Wanted], Exported]
    options: tuple[str, ...] = ()  # the fields of `WriteOptions` that it heeds
    report: str | None = None  # its `report` command; without one, `points export` makes it


def chosen(file: Path, report: str | None = None) -> Export:
    """By the file's suffix."""
    for export in EXPORTS:
        if export.report == report and file.suffix.lower() in export.suffixes:
            return export
    raise InputError(
        Message("There is no export format {suffix!r}.", suffix=file.suffix),
        remedy=Remedy(
            cli="End the file's name in one of {suffixes}.",
            page="Choose one from the list.",
            suffixes=suffixes(report),
        ),
        code="no_such_format",
    )


def suffixes(report: str | None = None) -> list[str]:
    return [export.suffixes[0] for export in EXPORTS if export.report == report]


def export_file(job: Job, export: Export, wanted: Wanted) -> Exported:
    if wanted.options.local and "local" not in export.options:
        raise InputError(
            Message("A {suffix} file cannot hold local coordinates.", suffix=wanted.file.suffix),
            remedy=Remedy("Choose another format."),
            code="format_has_no_local_coordinates",
        )
    with job.reading():
        if export.suffixes != _PAGE and wanted.file.exists():
            _require_not_imported_from(job, wanted.file)
        made = export.make(job, wanted)
        points = job.points()
        doubts = [*zone_warnings(points, job.crs.projection), *stale_warnings(job, points)]
    return made._replace(warnings=[*doubts, *made.warnings])


def _require_not_imported_from(job: Job, file: Path) -> None:
    sources = {point.imported.file for point in job.points() if point.imported}
    sources |= {placed.line.drawn.file for placed in lines.placed_lines(job) if placed.line.drawn}
    if file.name in sources:
        raise InputError(
            Message("The job's points were imported from {file}.", file=file),
            remedy=Remedy("Export to another name."),
            code="would_overwrite_import",
        )


def _in_format(form: Format) -> Export:
    def make(job: Job, wanted: Wanted) -> Exported:
        going = outgoing(job, wanted.options)
        content, warnings = form.write(going)
        write_atomically(wanted.file, content)
        left_out = [] if form.holds_lines or not going.lines else [_lines_left_out(going.lines)]
        told = [*warnings, *left_out, *_coarse_warnings(going)]
        return Exported(list(going.points), told, len(going.lines) * form.holds_lines)

    return Export(form.suffixes[0][1:], form.suffixes, form.title, make, form.options)


def _lines_left_out(left: Collection[PlacedLine]) -> Message:
    return Message.counted(
        "This format holds no lines, so the job's {count} line is left out.",
        "This format holds no lines, so the job's {count} lines are left out.",
        count=len(left),
        remedy=Remedy(
            "For lines, choose one of {suffixes}.",
            suffixes=[form.suffixes[0] for form in FORMATS if form.holds_lines],
        ),
    )


def _coarse_warnings(going: Outgoing) -> list[Message]:
    """Written to the millimetre, they would pass for better than they are."""
    sources = [*(each.imported for each in going.points), *(e.line.drawn for e in going.lines)]
    coarse = {source.file: source.rounding for source in sources if source and source.rounding}
    return [
        Message(
            "What came from {file} is rounded to about {rounding:.2g} m, too coarse to stake.",
            file=file,
            rounding=rounding,
        )
        for file, rounding in coarse.items()
    ]


def _compliance(job: Job, wanted: Wanted) -> Exported:
    from field_unit.reports.compliance import compliance_report

    write_atomically(wanted.file, compliance_report(job, wanted.language, wanted.on_progress))
    return Exported(job.points(), [])


def _report(name: str, kind: str) -> Callable[[Job, Wanted], Exported]:
    """`kind` is page or table. Reports are slow to load, so each is found by its name."""

    def make(job: Job, wanted: Wanted) -> Exported:
        lay_out = getattr(import_module(f"field_unit.reports.{name}"), f"{name}_{kind}")
        write_atomically(wanted.file, lay_out(job, wanted.options, wanted.language))
        points = outgoing(job, wanted.options).points if wanted.options.local else job.points()
        return Exported([point for point in points if point.target or name != "stakeout"], [])

    return make


def _photographs(job: Job, wanted: Wanted) -> Exported:
    points = [point for point in job.points() if point.photos]
    if not points:
        raise InputError(
            Message("The job has no photographs."),
            remedy=Remedy("Add one to a point first."),
            code="no_photographs",
        )
    with drafting(wanted.file) as file:
        write_photographs(file, points, job.ledger.attachment, for_excel=wanted.options.excel)
    return Exported(points, [])


EXPORTS = (
    *map(_in_format, FORMATS),
    Export("stakeout-html", _PAGE, Message("Stakeout report"),
           _report("stakeout", "page"), ("local",), "stakeout"),
    Export("stakeout-csv", (".csv",), Message("Stakeout report as CSV"),
           _report("stakeout", "table"), ("excel", "local"), "stakeout"),
    Export("coordinates-html", _PAGE, Message("Coordinate summary table"),
           _report("coordinates", "page"), ("local",), "coordinates"),
    Export("coordinates-csv", (".csv",), Message("Coordinate summary table as CSV"),
           _report("coordinates", "table"), ("excel", "local"), "coordinates"),
    Export("html", _PAGE, Message("Compliance report"), _compliance),
    Export("photos", (".zip",), Message("Photographs"), _photographs),
)  # fmt: skip
