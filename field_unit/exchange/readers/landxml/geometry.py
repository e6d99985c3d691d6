"""A CoordGeom's straights, curves and spirals as runs of vertices. Northing always comes first."""

from cmath import phase, rect
from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import asin, ceil, inf, pi, tan, tau
from typing import NamedTuple

from drivers.message import Message, Remedy
from field_unit.exchange.contents import FileVertex
from field_unit.exchange.readers.drawn import MAX_NUMBER, Budget
from field_unit.exchange.readers.features import not_a_position
from field_unit.exchange.readers.markup import Element
from field_unit.exchange.table import RowError

JOINED = 0.01  # in the file's unit: how near one element's end is to the start of the next
_SPIRAL_STEP, _MOST_STEPS = 2.0, 500
_MOST_REFERENCES = 8


class UnreadError(Exception):
    """An element whose course cannot be worked out. It is never drawn as a straight."""


class Corner(NamedTuple):
    """A vertex, and the name of the point that it refers to."""

    vertex: FileVertex
    name: str | None = None

    @property
    def at(self) -> complex:
        return complex(self.vertex.easting, self.vertex.northing)

    def bent(self, bulge: float) -> "Corner":
        return Corner(self.vertex._replace(bulge=bulge), self.name)


def numbers(element: Element) -> list[float]:
    try:
        found = [float(word.replace(",", ".")) for word in element.text.split()]
    except ValueError:
        found = [inf]
    if not all(abs(each) < MAX_NUMBER for each in found):
        raise _not_a_position(element)
    return found


def position(element: Element) -> FileVertex:
    if len(found := numbers(element)) not in (2, 3):
        raise _not_a_position(element)
    return FileVertex(found[1], found[0], *found[2:])


def _not_a_position(element: Element) -> RowError:
    error = not_a_position(element.text[:60])
    return RowError(element.line, error.message, code=error.code)


def figure(element: Element, attribute: str) -> float | None:
    """A number that the file states beside the coordinates. A spiral's radius may be INF."""
    try:
        value = float(element.attributes.get(attribute, "").replace(",", "."))
    except ValueError:
        return None
    return value if value == value else None


class Geometry:
    """Draws figures, whose places are given outright or by the name of a point."""

    def __init__(self, points: Mapping[str, Element], budget: Budget) -> None:
        self._points, self._budget = points, budget

    def runs(self, geometry: Element) -> Iterator[list[Corner]]:
        """A gap between two elements ends a run, and is not bridged."""
        run: list[Corner] = []
        for element in geometry.children:
            if element.tag == "Feature" or not (piece := self._piece(element)):
                continue
            self._budget.spend(len(piece) - 1)
            if run and abs(piece[-1].at - run[-1].at) <= JOINED < abs(piece[0].at - run[-1].at):
                piece = _reversed(piece)
            if run and abs(piece[0].at - run[-1].at) > JOINED:
                yield run
                run = []
            run[-1:] = piece
        if run:
            yield run

    def _piece(self, element: Element) -> list[Corner]:
        if element.tag == "Chain":
            return [self._named(name, element) for name in element.text.split()]
        if element.tag == "IrregularLine":
            ends = (element.all(tag) for tag in ("Start", "End"))
            start, end = ([self._corner(each) for each in found] for found in ends)
            return [*start, *_listed(element), *end]
        start_end = [self._corner(each) for tag in ("Start", "End") for each in element.all(tag)]
        match element.tag, start_end:
            case "Line", [_, _]:
                return start_end
            case "Curve", [first, last]:
                return self._curve(element, first, last)
            case "Spiral", [first, last]:
                return self._spiral(element, first, last)
        raise UnreadError(element.tag)

    def _curve(self, curve: Element, start: Corner, end: Corner) -> list[Corner]:
        side, chord = _side(curve), abs(end.at - start.at)
        radius, length = abs(figure(curve, "radius") or 0.0), figure(curve, "length")
        if given := curve.first("Center"):
            centre = self._corner(given).at
            radius = abs(start.at - centre)
            if not radius or abs(abs(end.at - centre) - radius) > max(5 * JOINED, radius / 1000):
                raise UnreadError(curve.tag)
            turn = side * phase((end.at - centre) / (start.at - centre)) % tau
            if chord <= JOINED and length != 0 and (length or tau * radius) > pi * radius:
                opposite = 2 * centre - start.at
                across = FileVertex(opposite.real, opposite.imag, start.vertex.z, side)
                return [start.bent(side), Corner(across), end]
        elif 0 < chord <= 2 * radius + JOINED:
            turn = 2 * asin(min(chord / 2 / radius, 1.0))
            turn = tau - turn if length and length > pi * radius else turn
        else:
            raise UnreadError(curve.tag)
        return [start.bent(side * tan(turn / 4) if chord > JOINED else 0.0), end]

    def _spiral(self, spiral: Element, start: Corner, end: Corner) -> list[Corner]:
        """A clothoid as short arcs, so that its length is kept. It must reach its own end."""
        length, towards, side = figure(spiral, "length"), spiral.first("PI"), _side(spiral)
        is_clothoid = spiral.attributes.get("spiType", "clothoid") == "clothoid"
        if not (is_clothoid and towards and length and 0 < length < 1e5):
            raise UnreadError(spiral.tag)
        radii = (abs(figure(spiral, each) or inf) for each in ("radiusStart", "radiusEnd"))
        first, last = (side / max(radius, 1.0) for radius in radii)
        steps = min(ceil(length / _SPIRAL_STEP), _MOST_STEPS)
        step, growth = length / steps, (last - first) / length
        at, heading, corners = start.at, phase(self._corner(towards).at - start.at), []
        for count in range(steps):
            curvature = first + growth * step * count
            turn = curvature * step + growth * step**2 / 2
            z = _between(start.vertex.z, end.vertex.z, count / steps)
            corners.append(Corner(FileVertex(at.real, at.imag, z, tan(turn / 4))))
            chord = step * (1 - turn**2 / 24)
            at += rect(chord, heading + curvature * step / 2 + growth * step**2 / 6)
            heading += turn
        if abs(at - end.at) > JOINED:
            raise UnreadError(spiral.tag)
        return [*corners, end]

    def _corner(self, element: Element) -> Corner:
        if name := element.attributes.get("pntRef"):
            return Corner(position(element), name) if element.text else self._named(name, element)
        return Corner(position(element))

    def _named(self, name: str, user: Element) -> Corner:
        wanted = name
        for _ in range(_MOST_REFERENCES):
            if (point := self._points.get(wanted)) is None:
                break
            if point.text:
                return Corner(position(point), wanted)
            wanted = point.attributes.get("pntRef", "")
        raise RowError(
            user.line,
            Message("it refers to a point {name!r}, which the file does not give.", name=name[:64]),
            remedy=Remedy("Save the file again with its points."),
            code="no_such_point",
        )


def _side(element: Element) -> float:
    """1 for one that turns to the left."""
    if (rotation := element.attributes.get("rot", "").lower()) not in ("cw", "ccw"):
        raise UnreadError(element.tag)
    return 1.0 if rotation == "ccw" else -1.0


def _between(first: float | None, last: float | None, share: float) -> float | None:
    return None if first is None or last is None else first + (last - first) * share


def _listed(line: Element) -> Iterator[Corner]:
    for tag, size in (("PntList2D", 2), ("PntList3D", 3)):
        for element in line.all(tag):
            if len(found := numbers(element)) % size:
                raise _not_a_position(element)
            for at in range(0, len(found), size):
                yield Corner(FileVertex(found[at + 1], found[at], *found[at + 2 : at + size]))


def _reversed(piece: list[Corner]) -> list[Corner]:
    turned = [a.bent(-b.vertex.bulge or 0.0) for a, b in pairwise(reversed(piece))]
    return [*turned, piece[0].bent(0.0)]
