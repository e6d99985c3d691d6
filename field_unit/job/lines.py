"""A job's lines and labels: finding them, and where they lie."""

from collections.abc import Iterable

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.format.stored import JOINED_LINE_MARK, LABEL, LINE
from field_unit.job.job import Job
from field_unit.job.ledger import State, value_of
from field_unit.rules.names import clean_line_name
from field_unit.survey.line import Label, Line, PlacedLine, placed
from field_unit.survey.point import Standing


def lines_since(job: Job, entry: int = 0) -> dict[int, Line]:
    """By id, in the order stored, deleted ones included."""
    with job.reading():
        return {state.subject: value_of(LINE, state) for state in job.ledger.current(LINE, entry)}


def labels_since(job: Job, entry: int = 0) -> dict[int, Label]:
    with job.reading():
        return {state.subject: value_of(LABEL, state) for state in job.ledger.current(LABEL, entry)}


def joined_lines(job: Job) -> dict[int, Line]:
    """Those in use that run through the job's points, found without reading any drawing."""
    with job.reading():
        states = job.ledger.current_containing(JOINED_LINE_MARK, LINE)
        return {state.subject: value_of(LINE, state) for state in states if state.name}


def line_names(job: Job) -> set[str]:
    with job.reading():
        return job.ledger.current_names(LINE)


def find_line(job: Job, name: str) -> tuple[int, Line] | None:
    with job.reading():
        state = job.ledger.current_named(LINE, clean_line_name(name))
    return (state.subject, value_of(LINE, state)) if state else None


def get_line(job: Job, name: str) -> tuple[int, Line]:
    if found := find_line(job, name):
        return found
    raise InputError(
        Message("The job has no line {name!r}.", name=name),
        remedy=Remedy(cli="`field-unit lines list` shows its names.", page="Check the name."),
        code="no_such_line",
    )


def place(job: Job, line: Line) -> PlacedLine:
    with job.reading():
        return placed(line, {id: job.point(id) for id in line.points}, job.settings.calibration)


def placed_lines(job: Job) -> list[PlacedLine]:
    """All that are in use. One that was only just begun may have fewer than two vertices."""
    with job.reading():
        lines = [line for line in lines_since(job).values() if line.standing is Standing.ACTIVE]
        points = job.all_points() if any(line.points for line in lines) else {}
        calibration = job.settings.calibration
    return [placed(line, points, calibration) for line in lines]


def labels(job: Job) -> list[Label]:
    return [label for label in labels_since(job).values() if label.standing is Standing.ACTIVE]


def line_state(line_id: int, line: Line) -> State:
    name = line.name if line.standing is Standing.ACTIVE else None
    return State(line_id, LINE.name, name, LINE.write(line))


def line_states(lines: Iterable[tuple[int, Line]]) -> list[State]:
    return [line_state(line_id, line) for line_id, line in lines]


def label_state(label_id: int, label: Label) -> State:
    return State(label_id, LABEL.name, None, LABEL.write(label))
