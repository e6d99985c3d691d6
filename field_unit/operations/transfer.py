"""Backing a job up, and warning that what leaves it is out of date."""

import sqlite3
from collections.abc import Collection
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from drivers.message import Message
from field_unit.files.atomic import drafting
from field_unit.job.database import FILE_NAME, translated_errors
from field_unit.job.job import Job
from field_unit.survey.point import Point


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
