"""All that leaves a job: its points and lines in a file, its reports, and its photographs."""

from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.writers.formats import FORMATS, Format
from field_unit.exchange.writers.outgoing import Outgoing, WriteOptions
from field_unit.exchange.writers.photographs import write_photographs
from field_unit.exchange.zone import zone_warnings
from field_unit.files.atomic import drafting, write_atomically
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.plane import as_complex, as_grid
from field_unit.geodesy.polyline import Polyline, Vertex
from field_unit.job import lines
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress
from field_unit.operations.transfer import stale_warnings
from field_unit.survey.calibration import Calibration
from field_unit.survey.line import Label, PlacedLine
from field_unit.survey.point import Point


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
        if wanted.file.exists():
            require_not_imported_from(job, wanted.file)
        made = export.make(job, wanted)
        points = job.points()
        doubts = [*zone_warnings(points, job.crs.projection), *stale_warnings(job, points)]
    return made._replace(warnings=[*doubts, *made.warnings])


def require_not_imported_from(job: Job, file: Path) -> None:
    sources = {point.imported.file for point in job.points() if point.imported}
    sources |= {placed.line.drawn.file for placed in lines.placed_lines(job) if placed.line.drawn}
    if file.name in sources:
        raise InputError(
            Message("The job's points were imported from {file}.", file=file),
            remedy=Remedy("Export to another name."),
            code="would_overwrite_import",
        )


def outgoing(job: Job, options: WriteOptions) -> Outgoing:
    """A line that was only just begun is left out."""
    with job.reading():
        points, calibration = job.points(), job.settings.calibration
        drawn = [each for each in lines.placed_lines(job) if len(each.polyline.vertices) > 1]
        local = job.calibration() if options.local else None
        labels = [_label_placed(label, calibration, local) for label in lines.labels(job)]
        if local:
            points = [_point_in(local, point) for point in points]
            drawn = [_line_in(local, each) for each in drawn]
        return Outgoing(job.name, job.crs, job.codes, options, points, drawn, labels)


def _point_in(local: Calibration, point: Point) -> Point:
    """A stake's design goes with it, or the stake would seem to be kilometres out."""
    at, target = local.to_local(point.coordinates), point.target
    if target:
        design, stake = local.to_local(target.design(point.coordinates)), as_complex(at.grid)
        # Not scaled, so that a stake right on its tolerance keeps its verdict.
        grid = as_grid(stake + (as_complex(design.grid) - stake) / local.plane.transformation.scale)
        target = replace(target, start=Coordinates(*grid, *design.heights), end=None)
    return replace(point, coordinates=at, target=target)


def _line_in(local: Calibration, placed: PlacedLine) -> PlacedLine:
    old = placed.polyline
    vertices = [Vertex.at(local.to_local(each.coordinates), each.bulge) for each in old.vertices]
    return replace(placed, polyline=Polyline(vertices, old.is_closed))


def _label_placed(label: Label, own: Calibration | None, local: Calibration | None) -> Label:
    place = local.to_local(label.place(own)) if local else label.place(own)
    return replace(label, easting=place.easting, northing=place.northing)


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
    Export("html", (".html", ".htm"), Message("Compliance report"), _compliance),
    Export("photos", (".zip",), Message("Photographs"), _photographs),
)  # fmt: skip
