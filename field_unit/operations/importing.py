"""Importing a file into a job, or looking at what that would add."""

from pathlib import Path
from typing import NamedTuple

from drivers.message import Message
from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.reading import read_file
from field_unit.job.importing import addition, store
from field_unit.job.job import Job
from field_unit.survey.line import Label, Line
from field_unit.survey.point import Point


class Imported(NamedTuple):
    """What an import added, or would add."""

    points: list[Point]
    in_file: int  # how many points the file has
    warnings: list[Message]
    lines: list[Line]
    labels: list[Label]
    known: int  # left out, since the job has exactly these


def import_file(
    job: Job, file: Path, options: ReadOptions, *, skip_existing: bool, apply: bool = True
) -> Imported:
    """All of it or none, in one entry of the history."""
    read = read_file(file, options)  # before the job is locked, since a drawing takes a while
    with job.writing():
        calibration = job.calibration() if options.local else None
        incoming, warnings, _ = read.placed(job.crs, options, calibration)
        new = addition(job, incoming, skip_existing=skip_existing)
        if apply:
            store(job, new)
    return Imported(
        list(new.points.values()),
        len(incoming.points),
        [*warnings, *new.warnings],
        list(new.lines.values()),
        list(new.labels.values()),
        new.known,
    )
