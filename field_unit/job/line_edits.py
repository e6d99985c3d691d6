"""Making and changing a job's lines. Each change is one history entry."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.plane import distance
from field_unit.job import lines
from field_unit.job.format.stored import POINT
from field_unit.job.history import Action, Event, event
from field_unit.job.job import Job
from field_unit.job.ledger import State
from field_unit.rules.names import (
    MAX_NAME_LENGTH,
    TextKind,
    clean_line_name,
    clean_name,
    clean_text,
)
from field_unit.survey.codes import Feature
from field_unit.survey.line import Line, PlacedLine
from field_unit.survey.point import ImportRecord, Point, Standing

MAX_LINE_POINTS = 5000
_SAME_CORNER = 2.0


def add_line(
    job: Job,
    name: str | None,
    points: Sequence[str],
    *,
    is_closed: bool = False,
    code: str | None = None,
    on_arcs: Collection[str] = (),
) -> PlacedLine:
    """With no code it takes the one that all its points share, and with no name a free one."""
    with job.writing():
        line = _through(job, Line("", "", is_closed), points, on_arcs)
        shared = {job.point(id).code for id in line.points}
        code = (shared.pop() if len(shared) == 1 else "") if code is None else code
        code = clean_text(code, TextKind.CODE)
        name = free_line_name(code, lines.line_names(job)) if name is None else _free(job, name)
        line = _sound(replace(line, name=name, code=code))
        _record(job, event("line_added", name=name), {job.ledger.next_subject(): line})
        return lines.place(job, line)


def edit_line(
    job: Job,
    name: str,
    *,
    new_name: str | None = None,
    code: str | None = None,
    is_closed: bool | None = None,
    is_open: bool | None = None,
    points: Sequence[str] | None = None,
    on_arcs: Collection[str] | None = None,
) -> PlacedLine:
    """What is not given stays. Closing a line also ends it."""
    with job.writing():
        line_id, old = lines.get_line(job, name)
        line = old if is_closed is None else replace(old, is_closed=is_closed)
        if points is not None or on_arcs is not None or is_open:
            _require_joined(old)
        if points is not None or on_arcs is not None:
            was = lines.place(job, old)
            names = [point.name for point in was.points] if points is None else points
            arcs = [e.name for e in was.on_arcs if e.name in names] if on_arcs is None else on_arcs
            line = _through(job, line, names, arcs)
        line = replace(
            line,
            name=old.name if new_name in (None, old.name) else _free(job, new_name or ""),
            code=old.code if code is None else clean_text(code, TextKind.CODE),
            is_open=(old.is_open if is_open is None else is_open) and not line.is_closed,
        )
        placed = lines.place(job, line)
        if line.is_closed and not old.is_closed and len(placed.polyline.vertices) < 3:
            raise _too_few(line)
        if line != old:
            _record(job, _change(old, _sound(line) if points else line), {line_id: line})
        return placed


def delete_lines(job: Job, names: Sequence[str]) -> None:
    """Their points stay."""
    with job.writing():
        found = dict(lines.get_line(job, name) for name in names)
        what = event("lines_deleted", names=[line.name for line in found.values()])
        _record(job, what, {id: replace(e, standing=Standing.DELETED) for id, e in found.items()})


def remove_drawing(job: Job, file: str, layers: Collection[str] = ()) -> int:
    """Takes a file's lines and labels out of use, or those of some layers. Gives their number."""

    def states() -> Iterator[State]:
        for id, line in lines.lines_since(job).items():
            if line.drawn and is_meant(line.drawn.file, line.code, line.standing):
                yield lines.line_state(id, replace(line, standing=Standing.DELETED))
        for id, label in lines.labels_since(job).items():
            if is_meant(label.file, label.layer, label.standing):
                yield lines.label_state(id, replace(label, standing=Standing.DELETED))

    def is_meant(its_file: str, layer: str, standing: Standing) -> bool:
        return its_file == file and (layer in layers or not layers) and standing is Standing.ACTIVE

    with job.writing():
        if not (removed := list(states())):
            raise InputError(
                Message("The job has no such lines from {file}.", file=file),
                remedy=Remedy(cli="`field-unit lines list` shows its lines' files and layers."),
                code="no_such_line",
            )
        what = event("drawing_removed", count=len(removed), file=file)
        job.record(Action.LINE, what, {}, others=removed)
    return len(removed)


def join_by_codes(job: Job) -> list[PlacedLine]:
    """Makes lines of the points that are on none yet, in the order stored.

    Points join if they have one code, and that is a line's or ends in a number, as wall1 does.
    """
    with job.writing():
        library, names = job.codes, lines.line_names(job)
        taken = {id for line in lines.joined_lines(job).values() for id in line.points}
        by_code: dict[str, list[int]] = {}
        for id, point in job.all_points().items():
            if point.standing is Standing.ACTIVE and id not in taken and not point.target:
                by_code.setdefault(point.code, []).append(id)
        made = []
        for text, ids in by_code.items():
            code = library.find(text)
            is_numbered = text[-1:].isdecimal() and not text.isdecimal()
            if len(ids) > 1 and (code.feature is Feature.LINE if code else is_numbered):
                made.append(_sound(Line(free_line_name(text, names), text, points=tuple(ids))))
                names.add(made[-1].name)
        if made:
            numbered = dict(enumerate(made, start=job.ledger.next_subject()))
            _record(job, event("lines_joined", count=len(made)), numbered)
        return [lines.place(job, line) for line in made]


def require_extendable(job: Job, name: str) -> None:
    """Whether a measured point can go on the line of that name, which need not exist yet."""
    if found := lines.find_line(job, name):
        line = _require_joined(found[1])
        _sound(replace(line, points=(*line.points, 0)))
        if line.is_closed:
            raise InputError(
                Message("The line {name} is closed.", name=line.name),
                remedy=Remedy("Start another, or open it again."),
                code="line_is_closed",
            )


def extended(job: Job, name: str, code: str, point_id: int, *, is_on_arc: bool) -> dict[int, Line]:
    """The line with a point that is about to be stored. Its first point begins it."""
    new_id = max(job.ledger.next_subject(), point_id + 1)
    line_id, line = lines.find_line(job, name) or (new_id, Line(clean_line_name(name), code))
    if line.drawn or line.is_closed:
        return {}  # if it was closed meanwhile, the point is still worth storing
    on_arcs = (*line.on_arcs, point_id) if is_on_arc else line.on_arcs
    return {line_id: replace(line, points=(*line.points, point_id), on_arcs=on_arcs, is_open=True)}


def handed_over(job: Job, old_id: int, new_id: int) -> dict[int, Line]:
    """The lines through a point that is replaced, with its heir in its place."""

    def swapped(ids: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(new_id if id == old_id else id for id in ids)

    return {
        line_id: replace(line, points=swapped(line.points), on_arcs=swapped(line.on_arcs))
        for line_id, line in through(job, old_id).items()
    }


def through(job: Job, point_id: int) -> dict[int, Line]:
    return {id: line for id, line in lines.joined_lines(job).items() if point_id in line.points}


def deleted_corner(job: Job, new: Point) -> tuple[int, Point] | None:
    """A line's point that was deleted, if this one has its name and is at about its place."""
    for point_id in reversed(job.ledger.once_named(POINT, new.name)):
        old = job.point(point_id)
        is_near = distance(old.coordinates.grid, new.coordinates.grid) <= _SAME_CORNER
        if old.name == new.name and is_near and through(job, point_id):
            return point_id, old
    return None


def corners_as_points(job: Job, name: str) -> list[Point]:
    """A drawn line's corners, named LINE:N, to compute or tape from. Those that exist stay."""
    with job.writing():
        line = lines.place(job, lines.get_line(job, name)[1])
        if not (drawn := line.line.drawn):
            return []
        taken, settings, made = job.names(), job.settings, []
        for at, vertex in enumerate(drawn.vertices[:MAX_LINE_POINTS]):
            if (corner := clean_name(line.corner_name(at))) not in taken:
                given = vertex.coordinates
                source = ImportRecord(
                    drawn.file, 0, given, is_local=drawn.is_local, rounding=drawn.rounding
                )
                made.append(
                    job.located(Point(corner, line.line.code, given, imported=source), settings)
                )
        if made:
            what = event("corners_added", name=line.line.name)
            job.record(Action.ADD, what, dict(enumerate(made, start=job.ledger.next_subject())))
    return made


def line_for(job: Job, code: str, *, is_new: bool) -> str | None:
    """The line that a point of this code goes on: the open one last added to, or a new one."""
    with job.reading():
        known = job.codes.find(code)
        if known is None or known.feature is not Feature.LINE:
            return None
        open_ones = [e for e in lines.joined_lines(job).values() if e.is_open and e.code == code]
        if open_ones and not is_new:
            return max(open_ones, key=lambda line: line.points[-1]).name
        return free_line_name(code, lines.line_names(job))


def free_line_name(code: str, taken: Collection[str]) -> str:
    stem = code[: MAX_NAME_LENGTH - 8] or "L"
    return next(name for number in count(1) if (name := f"{stem}-{number}") not in taken)


def _through(job: Job, line: Line, names: Sequence[str], on_arcs: Collection[str]) -> Line:
    """A last point that repeats the first closes it."""
    ids = [job.get(name)[0] for name in names[: MAX_LINE_POINTS + 1]]
    is_ring = len(ids) > 3 and ids[0] == ids[-1]
    arcs = {job.get(name)[0]: name for name in on_arcs}
    is_closed = line.is_closed or is_ring
    for name in (name for id, name in arcs.items() if id not in (ids if is_closed else ids[1:-1])):
        raise InputError(
            Message("An arc cannot run through {name}.", name=name),
            remedy=Remedy("Name a point of the line that has another on each side of it."),
            code="bad_arc",
        )
    for name in (name for name, (a, b) in zip(names, pairwise(ids), strict=False) if a == b):
        raise InputError(
            Message("{name} follows itself on the line.", name=name),
            remedy=Remedy("Name it once."),
            code="bad_corners",
        )
    points = tuple(ids[:-1] if is_ring else ids)
    return replace(line, points=points, on_arcs=tuple(arcs), is_closed=is_closed)


def _sound(line: Line) -> Line:
    if len(line.points) > MAX_LINE_POINTS:
        raise InputError(
            Message("A line runs through at most {most} points.", most=MAX_LINE_POINTS),
            remedy=Remedy("Start another."),
            code="too_many_points",
        )
    if len(set(line.points)) < 2 + line.is_closed:
        raise _too_few(line)
    return line


def _too_few(line: Line) -> InputError:
    return InputError(
        Message("A closed line needs three points.")
        if line.is_closed
        else Message("A line needs two points."),
        remedy=Remedy("Give it more."),
        code="bad_corners",
    )


def _require_joined(line: Line) -> Line:
    if line.drawn:
        raise InputError(
            Message("{name} was drawn by {file}.", name=line.name, file=line.drawn.file),
            remedy=Remedy("Make a new line through the job's points."),
            code="line_is_drawn",
        )
    return line


def _free(job: Job, name: str) -> str:
    if lines.find_line(job, name):
        raise InputError(
            Message("The job already has a line {name!r}.", name=name),
            remedy=Remedy("Give another name."),
            code="line_exists",
        )
    return clean_line_name(name)


def _change(old: Line, new: Line) -> Event:
    if new == replace(old, is_open=False):
        return event("line_ended", name=old.name)
    if new == replace(old, is_open=False, is_closed=True):
        return event("line_closed", name=old.name)
    return event("line_edited", name=old.name)


def _record(job: Job, what: Event, changed: dict[int, Line]) -> None:
    job.record(Action.LINE, what, {}, others=lines.line_states(changed.items()))
