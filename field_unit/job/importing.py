"""Taking a file's points, lines and labels into a job: their names, and one entry for them all."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from pathlib import PurePath
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.polyline import Vertex
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from field_unit.job.lines import label_state, labels, line_state, placed_lines
from field_unit.rules.names import MAX_NAME_LENGTH
from field_unit.survey.line import Drawn, Label, Line
from field_unit.survey.point import Point

_ROOM_FOR_A_NUMBER = 8
_NAMED_IN_A_WARNING = 3


class IncomingLine(NamedTuple):
    """A line of a file, which may yet need a name."""

    name: str
    code: str
    is_closed: bool
    drawn: Drawn
    corners: Sequence[str] = ()  # the names of the file's points, if each vertex is one of them


class Incoming(NamedTuple):
    """What a file brings. A point or a line that it does not name has an empty name."""

    file: str
    points: Sequence[Point]
    lines: Sequence[IncomingLine] = ()
    labels: Sequence[Label] = ()


class Addition(NamedTuple):
    """What is new to the job, by the ids that it will have."""

    file: str
    points: dict[int, Point]
    lines: dict[int, Line]
    labels: dict[int, Label]
    known: int  # left out, since the job has exactly these
    warnings: list[Message]


def addition(job: Job, incoming: Incoming, *, skip_existing: bool) -> Addition:
    """Changes nothing. Its ids hold for as long as the transaction does."""
    with job.reading():
        ids, sorter = count(job.ledger.next_subject()), _Sorter(job, incoming, skip_existing)
        points = {next(ids): point for point in sorter.points()}
        lines = {next(ids): line for line in sorter.lines(points)}
        texts = {next(ids): label for label in sorter.labels()}
    return Addition(incoming.file, points, lines, texts, sorter.known, list(sorter.warnings()))


def store(job: Job, new: Addition) -> None:
    if new.lines or new.labels:
        counts = {"points": len(new.points), "lines": len(new.lines), "labels": len(new.labels)}
        what = event("imported_drawing", **counts, file=new.file)
    elif new.points:
        what = event("imported", count=len(new.points), file=new.file)
    else:
        return
    lines = map(line_state, new.lines, new.lines.values())
    texts = map(label_state, new.labels, new.labels.values())
    job.record(Action.IMPORT, what, new.points, others=chain(lines, texts))


class _FreeNames:
    """PARSEL-1, PARSEL-2. None is a plain number, so the surveyor's own series goes on."""

    def __init__(self, taken: Collection[str]) -> None:
        self._taken, self._last = set(taken), Counter[str]()

    def after(self, stem: str, joint: str = "-", first: int = 1) -> str:
        stem = stem[: MAX_NAME_LENGTH - _ROOM_FOR_A_NUMBER] + joint
        number = self._last[stem] + 1 if stem in self._last else first
        while (name := f"{stem}{number}") in self._taken:
            number += 1
        self._last[stem] = number
        self._taken.add(name)
        return name


class _Sorter:
    """Sorts what is new from what the job has, and names it."""

    def __init__(self, job: Job, incoming: Incoming, skip_existing: bool) -> None:
        self._job, self._incoming, self._skip_existing = job, incoming, skip_existing
        self._stem = "".join(filter(str.isprintable, PurePath(incoming.file).stem)).strip() or "N"
        self._renamed: list[tuple[str, str]] = []
        self._passed_over = self.known = 0

    def points(self) -> Iterator[Point]:
        given, in_job = self._incoming.points, self._job.names()
        names = _FreeNames(in_job.union(point.name for point in given))
        has_unnamed = not all(point.name for point in given)
        places = set(map(_point_key, self._job.points())) if has_unnamed else set()
        known, seen, used = set(places), set[object](), set[str]()
        for point in given:
            key = _point_key(point)
            if not point.name:
                self.known += key in known
                if key not in places:
                    places.add(key)
                    yield replace(point, name=names.after(point.code or self._stem))
            elif point.name in in_job:
                if not self._skip_existing:
                    raise _point_exists(self._incoming.file, point)
            elif (point.name, key) not in seen:
                seen.add((point.name, key))
                if point.name in used:
                    self._renamed.append((point.name, name := names.after(point.name, "_", 2)))
                    point = replace(point, name=name)
                used.add(point.name)
                yield point

    def lines(self, points: Mapping[int, Point]) -> Iterator[Line]:
        if not (given := self._incoming.lines):
            return
        known, in_job = set[object](), set[str]()
        for each in placed_lines(self._job):
            line = each.line
            vertices = line.drawn.vertices if line.drawn else each.polyline.vertices
            known.add((line.code, line.is_closed, _course(vertices, is_joined=not line.drawn)))
            in_job.add(line.name)
        names, used = _FreeNames(in_job.union(each.name for each in given)), set(in_job)
        ids = {point.name: id for id, point in points.items()}
        for name, code, is_closed, drawn, corners in given:
            courses = (_course(drawn.vertices, is_joined=each) for each in (False, True))
            if known and any((code, is_closed, course) in known for course in courses):
                self.known += 1
                continue
            if self._skip_existing and name in in_job:
                self._passed_over += 1
                continue
            free = name or names.after(code or self._stem)
            if name in used:
                self._renamed.append((name, free := names.after(name, "_", 2)))
            used.add(free)
            if len(corners) > 1 + is_closed and (joined := _joined(corners, drawn, ids, points)):
                yield Line(free, code, is_closed, points=joined)
            else:
                yield Line(free, code, is_closed, drawn=drawn)

    def labels(self) -> Iterator[Label]:
        known = set(map(_label_key, labels(self._job))) if self._incoming.labels else set()
        for label in self._incoming.labels:
            if _label_key(label) in known:
                self.known += 1
            else:
                yield label

    def warnings(self) -> Iterator[Message]:
        if renamed := self._renamed:
            first = [f"{was} → {now}" for was, now in renamed[:_NAMED_IN_A_WARNING]]
            yield Message.counted(
                "{count} name was in use already, and was given a number: {names}.",
                "{count} names were in use already, and were given a number: {names}.",
                count=len(renamed),
                names=first + ["…"] * (len(renamed) > len(first)),
            )
        if self._passed_over:
            yield Message.counted(
                "{count} line was left out, since the job has another of its name.",
                "{count} lines were left out, since the job has others of their names.",
                count=self._passed_over,
            )


def _joined(
    corners: Sequence[str], drawn: Drawn, ids: Mapping[str, int], points: Mapping[int, Point]
) -> tuple[int, ...]:
    """The line follows its corners, if it is straight and all of them come in with it."""
    found = tuple(ids[name] for name in corners if name in ids)
    places = [record.given.grid for id in found if (record := points[id].imported)]
    is_same = places == [vertex.grid for vertex in drawn.vertices]
    is_plain = not (drawn.rounding or any(vertex.bulge for vertex in drawn.vertices))
    return found if is_same and is_plain and len(set(found)) == len(found) else ()


def _course(vertices: Sequence[Vertex], *, is_joined: bool) -> tuple[object, ...]:
    """A joined line's heights are its points', to which the job's geoid may have added."""
    return tuple(vertex[:2] for vertex in vertices) if is_joined else tuple(vertices)


def _point_key(point: Point) -> tuple[object, ...]:
    return point.code, point.imported.given if point.imported else point.coordinates


def _label_key(label: Label) -> tuple[object, ...]:
    return label.text, label.layer, label.easting, label.northing


def _point_exists(file: str, point: Point) -> InputError:
    if line := point.imported and point.imported.line:
        cause = Message(
            "{file}, line {line}: the job already has a point {name!r}, so nothing was imported.",
            file=file,
            line=line,
            name=point.name,
        )
    else:
        cause = Message(
            "{file}: the job already has a point {name!r}, so nothing was imported.",
            file=file,
            name=point.name,
        )
    remedy = Remedy(
        cli="Rename one, or use --skip-existing.",
        page="Rename one, or choose to skip the names that the job has.",
    )
    return InputError(cause, remedy=remedy, code="point_exists")
