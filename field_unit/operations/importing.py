"""Importing a file into a job, or looking at what that would add."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message
from field_unit.exchange.contents import ReadOptions, Sample
from field_unit.exchange.layers import Layer, layers_of
from field_unit.exchange.reading import ReadFile, read_file
from field_unit.job.importing import Addition, addition, store
from field_unit.job.job import Job
from field_unit.survey.line import Label, Line, PlacedLine, placed
from field_unit.survey.point import Point


class Imported(NamedTuple):
    """What an import added, or would add."""

    points: list[Point]
    in_file: int  # how many points the file has
    warnings: list[Message]
    lines: list[Line]
    labels: list[Label]
    known: int  # left out, since the job has exactly these
    is_z_assumed: bool


class Drawing(NamedTuple):
    """A file's lines and labels, where they would lie on the job's grid."""

    lines: list[PlacedLine]
    labels: list[Label]


class Preview(NamedTuple):
    """What an import would add, or why it is refused, with all that the user can choose among."""

    format: str | None
    layers: list[Layer]
    sample: Sample | None
    outcome: Imported | InputError
    drawing: Drawing


@contextmanager
def _without_collecting() -> Iterator[None]:
    """An import keeps all that it makes, and searching that for cycles costs a third more."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collecting()
def import_file(
    job: Job, file: Path, options: ReadOptions, *, skip_existing: bool, apply: bool = True
) -> Imported:
    """All of it or none, in one entry of the history."""
    read = read_file(file, options)  # before the job is locked, since a drawing takes a while
    with job.writing() if apply else job.reading():
        imported, new = _imported(job, read, options, skip_existing)
        if apply:
            store(job, new)
    return imported


@_without_collecting()
def preview_file(job: Job, file: Path, options: ReadOptions, *, skip_existing: bool) -> Preview:
    nothing = Drawing([], [])
    try:
        read = read_file(file, options)
    except InputError as error:
        return Preview(None, [], None, error, nothing)
    choices = read.format, layers_of(read.contents), read.contents.sample
    with job.reading():
        calibration = job.settings.calibration
        try:
            imported, new = _imported(job, read, options, skip_existing)
        except InputError as error:
            return Preview(*choices, error, nothing)
    lines = [placed(line, new.points, calibration) for line in imported.lines]
    labels = [
        replace(label, **label.place(calibration).grid._asdict()) if label.is_local else label
        for label in imported.labels
    ]
    return Preview(*choices, imported, Drawing(lines, labels))


def _imported(
    job: Job, read: ReadFile, options: ReadOptions, skip_existing: bool
) -> tuple[Imported, Addition]:
    calibration = job.calibration() if options.local else None
    incoming, warnings, is_z_assumed = read.placed(job.crs, options, calibration)
    new = addition(job, incoming, skip_existing=skip_existing)
    imported = Imported(
        list(new.points.values()),
        len(incoming.points),
        [*warnings, *new.warnings],
        list(new.lines.values()),
        list(new.labels.values()),
        new.known,
        is_z_assumed,
    )
    return imported, new
