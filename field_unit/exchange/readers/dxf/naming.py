"""Which of a drawing's texts name its points and its parcels.

DXF ties no text to a point. A program that labels points puts every label at the same offset, so
that offset is sought first, and holds however close the points are. Any other text names a point
only if no second point is about as near: no name is better than a neighbour's.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import product
from math import ceil, floor, hypot, log2
from operator import attrgetter
from typing import NamedTuple

from field_unit.exchange.contents import Contents, FileLine, FilePoint
from field_unit.exchange.readers.drawn import encloses, polyline_of
from field_unit.exchange.readers.dxf.figures import Text
from field_unit.files.text import fold

_MEASURE = re.compile(
    r"\(?(?:[a-z]{1,4} ?[=:] ?|(?:[hzx+]|kot|el\.?) ?(?=[-0-9]))?"
    r"[-+±]?(?:[0-9.,]*[.,][0-9]+ ?(?:m[2²]?|°|g)?|[0-9]+ ?m[2²])\)?",
    re.IGNORECASE,
)
_PARCEL = re.compile(r"[0-9]+ ?[/_-] ?[0-9]+")
_LONGEST_POINT_NAME, _LONGEST_PARCEL_NAME = 20, 40
_CLEARLY_FURTHER = 1.5
_CROWD, _SAMPLES, _MOST_GROUPS = 300, 12, 60  # these bound the work on a pile of points

Cell = tuple[int, int]


class _Role(IntEnum):
    """What a text may be to a point. The surest name comes first."""

    NAME = 0
    NUMBERED = 1
    WORD = 2
    CODE = 3
    HEIGHT = 4


def is_measure(words: str) -> bool:
    """A height, a length or an area."""
    return bool(_MEASURE.fullmatch(words[:40]))


def name_all(contents: Contents, texts: Sequence[Text], metre: float) -> list[Text]:
    """Names the points and the closed lines, and returns the texts that are left.

    What is switched off must not take a name from what is shown, nor give one to its parcels.
    """
    hidden = contents.hidden_layers
    points = [point for point in contents.points if point.layer not in hidden]
    lines = [line for line in contents.lines if line.layer not in hidden]
    left = _name(points, lines, [text for text in texts if text.layer not in hidden], metre)
    if hidden:
        off = [text for text in texts if text.layer in hidden]
        off = _name(points, [], off, metre)
        other_points = [point for point in contents.points if point.layer in hidden]
        other_lines = [line for line in contents.lines if line.layer in hidden]
        unused = _name(other_points, other_lines, [*left, *off], metre)
        left += (text for text in unused if text.layer in hidden)
        points, lines = points + other_points, lines + other_lines
    contents.points, contents.lines = points, lines
    return left


def _name(
    points: list[FilePoint], lines: list[FileLine], whole: Sequence[Text], metre: float
) -> list[Text]:
    if not whole:
        return []
    texts, rings = list(map(_without_measure, whole)), _Rings(lines, metre)
    used = _Labelling(points, texts, rings, metre).run() if points else set()
    inside: dict[int, list[int]] = defaultdict(list)
    for at, text in enumerate(texts):
        if at in used or len(text.words) > _LONGEST_PARCEL_NAME or is_measure(text.words):
            continue
        if (ring := rings.around(text)) is not None and not _is_at_corner(text, lines[ring], metre):
            inside[ring].append(at)
    for ring, found in inside.items():
        numbers = [at for at in found if _PARCEL.fullmatch(texts[at].words)]
        by_layer = [at for at in found if "parsel" in _folded(texts[at].layer)]
        for chosen in (numbers, [at for at in by_layer if texts[at].words.isdigit()], found):
            if len(chosen) == 1 and not lines[ring].name:
                lines[ring] = lines[ring]._replace(name=texts[chosen[0]].words)
                used.add(chosen[0])
    return [text for at, text in enumerate(whole) if at not in used]


def _without_measure(text: Text) -> Text:
    """One label may hold a name and then a height or an area."""
    first, _, rest = text.words.partition(" ")
    is_both = rest and is_measure(rest) and not is_measure(text.words) and re.search("[0-9]", first)
    return text._replace(words=first) if is_both else text


_folded = lru_cache(maxsize=1024)(fold)


def _reach(text: Text, metre: float) -> float:
    """A label to the left of its point has its own length between them."""
    return max(text.height * (2.5 + 0.4 * min(len(text.words), 5)), 1.5 * metre)


def _is_at_corner(text: Text, line: FileLine, metre: float) -> bool:
    if len(line.vertices) > _CROWD:
        return False
    nearest = min(
        hypot(v.easting - text.easting, v.northing - text.northing) for v in line.vertices
    )
    return nearest < min(_reach(text, metre), _from_middle(text, line) / 2)


def _from_middle(text: Text, line: FileLine) -> float:
    some = line.vertices[:: len(line.vertices) // _CROWD + 1]
    easting, northing = (sum(vertex[axis] or 0.0 for vertex in some) / len(some) for axis in (0, 1))
    return hypot(easting - text.easting, northing - text.northing)


@lru_cache(maxsize=1024)
def _role_of_layer(layer: str) -> _Role | None:
    words = " ".join(map(fold, re.split(r"[-_ .]", layer)))
    if re.search(r"kot|elev|height|yukseklik|\bz\b", words):
        return _Role.HEIGHT
    if re.search(r"kod|code|desc", words):
        return _Role.CODE
    if re.search(r"(nokta|nok|kose|point|pnt|pt) ?(ad|no|num|isim|name|id)|^names?$", words):
        return _Role.NAME
    return None


def _role(text: Text) -> _Role | None:
    by_layer = _role_of_layer(text.layer)
    if by_layer is _Role.NAME:
        return by_layer
    if is_measure(text.words):
        return _Role.HEIGHT
    if by_layer:
        return by_layer
    if re.fullmatch(r"(ada|parsel)+(no|numarasi|adi)", _folded(text.layer)):
        return None
    if len(text.words) > _LONGEST_POINT_NAME or re.search(r"\S{3} \S", text.words):
        return None
    return _Role.NUMBERED if re.search(r"[0-9]", text.words) else _Role.WORD


class _Labelling:
    """Pairs texts with points, a layer and a role at a time."""

    def __init__(
        self, points: list[FilePoint], texts: Sequence[Text], rings: "_Rings", metre: float
    ) -> None:
        self._points, self._texts, self._rings, self._metre = points, texts, rings, metre
        self._grids: dict[float, dict[Cell, list[int]]] = {}
        self._used: set[int] = set()

    def run(self) -> set[int]:
        groups: dict[tuple[_Role, str], list[int]] = defaultdict(list)
        for at, text in enumerate(self._texts):
            if (role := _role(text)) is not None:
                groups[role, text.layer].append(at)
        largest = sorted(groups, key=lambda key: -len(groups[key]))[:_MOST_GROUPS]
        in_step = {key: self._in_step(groups[key]) for key in largest}
        taken = {text for pairs in in_step.values() for text, _ in pairs}
        for role in _Role:
            keys = [key for key in groups if key[0] is role]
            for key in keys:
                self._apply(role, in_step.get(key, []), is_sure=True)
            loose = [at for key in keys for at in groups[key] if at not in taken]
            self._apply(role, self._nearest(loose), is_sure=False)
        return self._used

    def _apply(self, role: _Role, pairs: Sequence[tuple[int, int]], is_sure: bool) -> None:
        if role is _Role.NUMBERED and pairs and all(self._is_height(*pair) for pair in pairs):
            role = _Role.HEIGHT
        uses = Counter(self._texts[at].words for at, _ in pairs)
        for at, index in pairs:
            words, point = self._texts[at].words, self._points[index]
            if role is _Role.HEIGHT:
                if not _shows(words, point.z):
                    continue
            elif words == point.name:
                pass
            elif role <= _Role.NUMBERED or (role is _Role.WORD and uses[words] == 1):
                if not point.name:
                    self._points[index] = point._replace(name=words)
                elif role is _Role.WORD and is_sure and not point.code:
                    self._points[index] = point._replace(code=words)
                else:
                    continue
            elif not point.code and (is_sure or role is _Role.CODE):
                self._points[index] = point._replace(code=words)
            else:
                continue
            self._used.add(at)

    def _is_height(self, at: int, index: int) -> bool:
        """A height in whole metres looks like a point's number."""
        return self._texts[at].words == f"{self._points[index].z or None}".removesuffix(".0")

    def _in_step(self, group: Sequence[int]) -> list[tuple[int, int]]:
        """The pairs at the offset that most of these texts have from a point, if there is one."""
        step = 0.002 * self._metre
        offsets: Counter[Cell] = Counter()
        for text in _samples([self._texts[at] for at in group]):
            reach = _reach(text, self._metre) * (2 if len(group) > 2 else 1)
            for _, index in self._near(text, reach, 20 * _CROWD):
                point = self._points[index]
                east, north = text.easting - point.easting, text.northing - point.northing
                offsets[round(east / step), round(north / step)] += 1
        best: list[tuple[int, int]] = []
        for east, north in sorted(offsets, key=lambda key: (-offsets[key], hypot(*key), key))[:3]:
            pairs = []
            for at in group:
                text = self._texts[at]
                back = text._replace(
                    easting=text.easting - east * step, northing=text.northing - north * step
                )
                if len(found := self._near(back, 2 * step, _CROWD)) == 1:
                    pairs.append((at, found[0][1]))
            best = max(best, pairs, key=len)
            if len(best) == len(group):
                break
        if len(best) < max(min(len(group), 3), 2, len(group) / 4):
            return []
        return [(at, index) for at, index in best if not self._is_a_parcels(at, index)]

    def _nearest(self, group: Sequence[int]) -> list[tuple[int, int]]:
        claims: dict[int, list[tuple[float, int]]] = defaultdict(list)
        for at in group:
            reach = _reach(self._texts[at], self._metre)
            found = self._near(self._texts[at], reach * _CLEARLY_FURTHER, _CROWD)
            if _has_clear_first(found) and found[0][0] <= reach:
                distance, index = found[0]
                if not self._is_a_parcels(at, index):
                    claims[index].append((distance, at))
        ranked = ((sorted(rivals), index) for index, rivals in claims.items())
        return [(rivals[0][1], index) for rivals, index in ranked if _has_clear_first(rivals)]

    def _is_a_parcels(self, at: int, index: int) -> bool:
        """A small parcel's number is within reach of its corners, but nearer to its middle."""
        text, point = self._texts[at], self._points[index]
        away = hypot(text.easting - point.easting, text.northing - point.northing)
        if away < 1.5 * text.height or (ring := self._rings.around(text)) is None:
            return False
        return _from_middle(text, self._rings.lines[ring]) < away * 0.8

    def _near(self, text: Text, reach: float, most: int) -> list[tuple[float, int]]:
        """Distances and points, the nearest first. None at all if there are too many to look at."""
        size = 4.0 ** ceil(log2(2 * min(reach, 1000 * self._metre)) / 2)
        if size not in self._grids:
            self._grids[size] = defaultdict(list)
            for index, point in enumerate(self._points):
                cell = floor(point.easting / size), floor(point.northing / size)
                self._grids[size][cell].append(index)
        x, y, grid = text.easting, text.northing, self._grids[size]
        half = min(reach, size / 2)
        cells = [grid[c] for c in _cells(x - half, y - half, x + half, y + half, size) if c in grid]
        if sum(map(len, cells)) > most:
            return []
        points = self._points
        found = ((hypot(points[i][1] - x, points[i][2] - y), i) for cell in cells for i in cell)
        return sorted(each for each in found if each[0] <= reach)


def _samples(texts: Sequence[Text]) -> set[Text]:
    """On a regular grid, only the outermost tell a point's own label from its neighbour's."""
    outermost = (
        end(texts, key=key)
        for end in (min, max)
        for key in (attrgetter("easting", "northing"), attrgetter("northing", "easting"))
    )
    return {*texts[:: len(texts) // _SAMPLES + 1], *outermost}


def _has_clear_first(ranked: Sequence[tuple[float, int]]) -> bool:
    return len(ranked) == 1 or (len(ranked) > 1 and ranked[1][0] > ranked[0][0] * _CLEARLY_FURTHER)


def _shows(words: str, z: float | None) -> bool:
    """Whether the label only repeats the point's height."""
    found = re.search(r"-?[0-9]+(?:[.,]([0-9]+))?", words[:40])
    if not z or found is None:
        return False
    return bool(abs(float(found[0].replace(",", ".")) - z) <= 10.0 ** -len(found[1] or ""))


def _cells(west: float, south: float, east: float, north: float, size: float) -> Iterator[Cell]:
    columns = range(floor(west / size), floor(east / size) + 1)
    return product(columns, range(floor(south / size), floor(north / size) + 1))


class _Ring(NamedTuple):
    extent: float
    line: int
    box: tuple[float, float, float, float]
    corners: list[tuple[float, float]]


class _Rings:
    """The closed lines, each in the grid whose cells are about its size."""

    _MOST_CORNERS = 2000  # more are a contour or a shore, and no parcel

    def __init__(self, lines: Sequence[FileLine], metre: float) -> None:
        self.lines = lines
        self._grids: dict[float, dict[Cell, list[_Ring]]] = defaultdict(lambda: defaultdict(list))
        for index, line in enumerate(lines):
            if not line.is_closed or len(line.vertices) > self._MOST_CORNERS:
                continue
            corners = [(vertex.easting, vertex.northing) for vertex in line.vertices]
            if any(vertex.bulge for vertex in line.vertices):
                arcs = polyline_of(line)
                coarsely = max(0.1 * metre, arcs.length / 2000)
                corners = [(each.easting, each.northing) for each in arcs.flattened(coarsely)]
            xs, ys = zip(*corners, strict=True)
            box = west, south, east, north = min(xs), min(ys), max(xs), max(ys)
            ring = _Ring((east - west) * (north - south), index, box, corners)
            size = 4.0 ** ceil(log2(max(east - west, north - south, metre)) / 2)
            for cell in _cells(*box, size):
                self._grids[size][cell].append(ring)

    def around(self, text: Text) -> int | None:
        """The smallest. A parcel's number may stand in its building, so layers count first."""
        x, y, layer = text.easting, text.northing, _folded(text.layer)
        boxed: list[_Ring] = []
        for size, grid in self._grids.items():
            if len(rings := grid.get((floor(x / size), floor(y / size)), ())) > _CROWD:
                return None
            boxed += (r for r in rings if r.box[0] <= x <= r.box[2] and r.box[1] <= y <= r.box[3])
        is_number = bool(_PARCEL.fullmatch(text.words))

        def rank(ring: _Ring) -> tuple[bool, float]:
            own = _folded(self.lines[ring.line].layer)
            is_parcel = bool(re.search("parsel|parcel", own)) and (is_number or "parsel" in layer)
            return not (is_parcel or (own != "0" and layer.startswith(own))), ring.extent

        likeliest = sorted(boxed, key=rank)[:8]
        return next((ring.line for ring in likeliest if encloses(ring.corners, x, y)), None)
