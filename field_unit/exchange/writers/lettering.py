"""Finds room for labels on a drawing, so that they overprint neither each other nor what is drawn.

Each label tries the places around its point, nearest first, and takes the first that is free. Where
none is, it crosses a line rather than a text. Places are complex numbers, x + iy.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise, product
from math import ceil, inf
from typing import NamedTuple

# Beside the point before above or below it, as draughtsmen letter.
_WAYS = (1 + 1j, 1 - 1j, 1, -1 + 1j, -1 - 1j, -1, 1j, -1j)
_STEPS_OUT = (0, 2, 4.5, 7.5)  # in text heights
_CELL = 6  # in text heights
_CROWD = 24  # a cell with this much in it counts as full, so that a heap of points stays quick
_LONGEST_WALK = 2000  # cells along one segment
_A_STEP_OUT, _ON_A_LINE, _MISLEADING, _ON_A_TEXT = 1.0, 1.5, 3.0, 10.0  # what each costs

_Cell = tuple[int, int]


class Box(NamedTuple):
    """An upright rectangle."""

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, place: complex, reach: float) -> "Box":
        return cls(place.real - reach, place.imag - reach, place.real + reach, place.imag + reach)

    def holds(self, place: complex) -> bool:
        return self.left <= place.real <= self.right and self.bottom <= place.imag <= self.top

    def nearest(self, place: complex) -> complex:
        (left, bottom, right, top), x, y = self, place.real, place.imag
        return complex(min(max(x, left), right), min(max(y, bottom), top))

    def is_crossed(self, start: complex, end: complex) -> bool:
        left, bottom, right, top = self
        if max(start.real, end.real) < left or min(start.real, end.real) > right:
            return False
        if max(start.imag, end.imag) < bottom or min(start.imag, end.imag) > top:
            return False
        way = end - start
        sides = [
            way.real * (y - start.imag) - way.imag * (x - start.real)
            for x in (left, right)
            for y in (bottom, top)
        ]
        return min(sides) <= 0 <= max(sides)


class Room(NamedTuple):
    """Where a label goes."""

    box: Box
    is_far: bool  # so that it needs a leader to its point
    is_free: bool  # of other texts and of symbols, and inside the frame


def text_width(text: str) -> float:
    """In heights of a capital, and a little over what a sans-serif face such as Arial takes."""
    return sum(map(_letter_width, text))


@cache
def _letter_width(letter: str) -> float:
    if letter in " .,:;/-()'|!iıIİjlft":
        return 0.5
    if letter in "mwMW%@→":
        return 1.35
    return 1.05 if letter.isupper() else 0.85


class Lettering:
    """What a drawing holds so far. Keep all symbols and lines before placing any label."""

    def __init__(self, text_height: float, frame: Box | None = None) -> None:
        self._height, self._cell, self._frame = text_height, _CELL * text_height, frame
        self._boxes: defaultdict[_Cell, list[Box]] = defaultdict(list)
        self._points: defaultdict[_Cell, list[complex]] = defaultdict(list)
        self._segments: defaultdict[_Cell, list[tuple[complex, complex]]] = defaultdict(list)

    def keep(self, box: Box) -> None:
        for cell in self._cells(box):
            if len(kept := self._boxes[cell]) < _CROWD:
                kept.append(box)

    def keep_line(self, places: Sequence[complex]) -> None:
        for start, end in pairwise(places):
            steps = min(max(1, ceil(2 * abs(end - start) / self._cell)), _LONGEST_WALK)
            along = (start + (end - start) * step / steps for step in range(steps + 1))
            for cell in {(int(p.real // self._cell), int(p.imag // self._cell)) for p in along}:
                if len(kept := self._segments[cell]) < _CROWD:
                    kept.append((start, end))

    def keep_symbol(self, place: complex, reach: float) -> None:
        self.keep(Box.around(place, reach))
        for cell in self._cells(Box.around(place, 0)):
            if len(kept := self._points[cell]) < _CROWD:
                kept.append(place)

    def room(self, point: complex, reach: float, width: float, height: float) -> Room:
        """Beside a point whose symbol has that reach. With none, the point itself comes first."""
        least, best = inf, None
        for steps, box in self._candidates(point, reach, complex(width, height) / 2):
            cost = steps * _A_STEP_OUT
            if cost >= least:
                break
            is_inside = self._is_inside(box)
            is_free = is_inside and self._is_free(box)
            cost += _ON_A_TEXT * (2 - is_inside - is_free)
            if is_free and cost < least:
                cost += _ON_A_LINE * self._is_on_a_line(box)
            if is_free and cost < least:
                misleads = self._leader_crosses if steps else self._is_nearer_another
                cost += _MISLEADING * misleads(point, box)
            if cost < least:
                least, best = cost, Room(box, steps > 0, is_free)
        assert best
        return best

    def take(self, room: Room, point: complex) -> None:
        self.keep(room.box)
        if room.is_far:
            self.keep_line([point, room.box.nearest(point)])

    def _candidates(self, point: complex, reach: float, half: complex) -> Iterator[tuple[int, Box]]:
        ways = _WAYS if reach else (0, *_WAYS)
        for (steps, out), way in product(enumerate(_STEPS_OUT), ways):
            gap = reach + (out + 0.1) * self._height
            across, up = way.real * (gap + half.real), way.imag * (gap + half.imag)
            if way.real and way.imag:  # a corner label is level with its symbol's middle
                up -= way.imag * reach
            x, y = point.real + across, point.imag + up
            yield steps, Box(x - half.real, y - half.imag, x + half.real, y + half.imag)

    def _is_free(self, box: Box) -> bool:
        left, bottom, right, top = box
        for cell in self._cells(box):
            kept = self._boxes.get(cell, ())
            if len(kept) == _CROWD:
                return False
            for other in kept:
                if other[0] < right and left < other[2] and other[1] < top and bottom < other[3]:
                    return False
        return True

    def _is_on_a_line(self, box: Box) -> bool:
        near = (ends for cell in self._cells(box) for ends in self._segments.get(cell, ()))
        return any(box.is_crossed(*ends) for ends in near)

    def _is_nearer_another(self, point: complex, box: Box) -> bool:
        """It would then be read as that one's."""
        own = abs(box.nearest(point) - point) + self._height / 2
        around = Box(box.left - own, box.bottom - own, box.right + own, box.top + own)
        near = (each for cell in self._cells(around) for each in self._points.get(cell, ()))
        others = (each for each in near if abs(each - point) > self._height / 2)
        return any(abs(box.nearest(each) - each) < own for each in others)

    def _leader_crosses(self, point: complex, box: Box) -> bool:
        end = box.nearest(point)
        cells = self._cells(Box.around((point + end) / 2, abs(end - point) / 2))
        near = (each for cell in cells for each in self._boxes.get(cell, ()))
        return any(each.is_crossed(point, end) and not each.holds(point) for each in near)

    def _is_inside(self, box: Box) -> bool:
        corners = complex(box.left, box.bottom), complex(box.right, box.top)
        return self._frame is None or all(map(self._frame.holds, corners))

    def _cells(self, box: Box) -> Iterable[_Cell]:
        size = self._cell
        return product(
            range(int(box.left // size), int(box.right // size) + 1),
            range(int(box.bottom // size), int(box.top // size) + 1),
        )
