"""Exporting a job's points, and backing the job up."""

import sqlite3
from collections.abc import Collection
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.heights import Surface
from field_unit.exchange.writing import Export, export_points
from field_unit.exchange.zone import zone_warnings
from field_unit.files.atomic import drafting, write_atomically
from field_unit.job.database import FILE_NAME, translated_errors
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress
from field_unit.survey.point import Point

_GEOGRAPHIC = (".geojson", ".json", ".kml")
_REPORTS = (".html", ".htm")


class Exported(NamedTuple):
    """The points as they stand in an exported file."""

    points: list[Point]
    warnings: list[Message]


def export_file(
    job: Job,
    file: Path,
    z: Surface | None,
    *,
    for_excel: bool,
    local: bool,
    language: str = "en",
    on_progress: OnProgress = lambda _: None,
) -> Exported:
    """The file's suffix chooses the format. Only the report is slow enough to tell its progress."""
    with job.reading():
        report = None
        if file.suffix.lower() in _REPORTS and not local:
            from field_unit.reports.compliance import compliance_report

            # First, since it reads the points while its audit's workers are already at work.
            report = Export(compliance_report(job, language, on_progress))
        points, projection = job.points(), job.crs.projection
        _require_not_imported_from(file, points)
        warnings = [*zone_warnings(points, projection), *stale_warnings(job, points)]
        points = _in_local_system(job, points, file.suffix) if local else points
        system = "local, by site calibration" if local else str(projection)
        export = report or export_points(
            points, file.suffix, projection, z=z, for_excel=for_excel, system=system
        )
    write_atomically(file, export.content)
    return Exported(points, [*warnings, *export.warnings])


def _require_not_imported_from(file: Path, points: Collection[Point]) -> None:
    if file.exists() and any(p.imported and p.imported.file == file.name for p in points):
        raise InputError(
            Message("The job's points were imported from {file}.", file=file),
            remedy=Remedy("Export to another name."),
            code="would_overwrite_import",
        )


def _in_local_system(job: Job, points: Collection[Point], suffix: str) -> list[Point]:
    if suffix.lower() in (*_GEOGRAPHIC, *_REPORTS):
        raise InputError(
            Message("A {suffix} file cannot hold local coordinates.", suffix=suffix),
            remedy=Remedy("Choose another format."),
            code="format_has_no_local_coordinates",
        )
    calibration = job.calibration()
    return [replace(point, coordinates=calibration.to_local(point.coordinates)) for point in points]


def stale_warnings(job: Job, points: Collection[Point]) -> list[Message]:
    return [
        Message("Some of the points are out of date. {reason}", reason=reason)
        for reason in job.out_of_date(points)
    ]


def back_up(folder: Path, archive: Path) -> None:
    """The database is copied by SQLite itself, so that it is whole even while points are stored."""
    name = folder.resolve().name
    with (
        drafting(archive) as file,
        ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3, strict_timestamps=False) as zipped,
    ):
        with TemporaryDirectory(dir=archive.parent) as scratch, translated_errors():
            copy = Path(scratch) / FILE_NAME
            with (
                closing(sqlite3.connect(folder / FILE_NAME)) as live,
                closing(sqlite3.connect(copy)) as kept,
            ):
                live.backup(kept)
            zipped.write(copy, f"{name}/{FILE_NAME}")
        for path in sorted(folder.rglob("*")):
            is_transient = path.name.startswith((".", FILE_NAME)) or path.is_symlink()
            is_transient |= path.parent != folder and path.parent.name.startswith(".")
            if path.is_file() and not is_transient:
                zipped.write(path, name / path.relative_to(folder))
