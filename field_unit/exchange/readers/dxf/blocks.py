"""Block references: a point's symbol becomes the point, and any other block is exploded."""

from collections.abc import Iterator, Sequence
from math import hypot
from pathlib import Path
from typing import NamedTuple

from ezdxf.math import BoundingBox2d, Matrix44

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import FileLine, FilePoint
from field_unit.exchange.readers.attributes import Attributes, attributes
from field_unit.exchange.readers.drawn import MAX_VERTICES, Budget, too_many_vertices
from field_unit.exchange.readers.dxf.drawing import Block, Drawing
from field_unit.exchange.readers.dxf.figures import Figure, Insert, Text
from field_unit.exchange.readers.dxf.naming import is_measure
from field_unit.exchange.readers.dxf.transforms import (
    moved_line,
    moved_point,
    moved_text,
    placements,
)

MAX_DEPTH = 16
# How far a symbol reaches from its point, in metres: any; one drawn about it; one with a name.
_SMALL, _CENTRED, _NAMED = 1.5, 7.5, 25.0
_MAX_SYMBOL_FIGURES = 1000


class _Outline(NamedTuple):
    """A block about its base point, with the blocks in it."""

    box: BoundingBox2d  # of its points and lines
    figures: int
    depth: int
    has_other_points: bool  # away from its base point


class Blocks:
    """Turns a drawing's references into the figures that they stand for."""

    def __init__(self, path: Path, drawing: Drawing, metre: float, budget: Budget) -> None:
        self._path, self._drawing, self._metre = path, drawing, metre
        self._outlines: dict[str, _Outline] = {}
        self._budget = budget
        self.symbols: list[FilePoint] = []

    def exploded(self, insert: Insert, outer: Matrix44 | None = None) -> Iterator[Figure]:
        """Its symbols go to `symbols`, since a POINT may stand at the same place."""
        block = self._drawing.blocks.get(insert.block.upper())
        if block is None or block.is_external:
            if block or not insert.attributes:
                self._drawing.model.unread[f"INSERT {insert.block}"] += 1
                return
            block = Block()
        outer, outline = outer or Matrix44(), self._outline(insert.block, ())
        copies = insert.counts[0] * insert.counts[1]
        self._budget.spend(copies)
        said = attributes((tag, text.words) for tag, text in insert.attributes)
        point, labels = _named_point(insert, said), [text for _, text in insert.attributes]
        if said.parcel and not said.name:  # a parcel's label, which marks no point
            labels = [labels[0]._replace(words=said.parcel)]
        matrices = [matrix @ outer for matrix in placements(insert, block.base)]
        if self._is_symbol(outline, matrices[0], is_named=bool(point.name)):
            if said.parcel and not said.name:
                yield moved_text(labels[0], outer)
                return
            for matrix in matrices:
                x, y, z = matrix.transform(block.base)
                self._drawing.model.unread.update(() if round(z, 9) else said.unread_heights)
                self.symbols.append(point._replace(easting=x, northing=y, z=round(z, 9) or point.z))
            return
        if copies * outline.figures > 20 * MAX_VERTICES:  # even if most of them are in symbols
            raise too_many_vertices(self._path)
        yield from (moved_text(text, outer) for text in labels)
        self._drawing.model.unread.update(block.unread)
        for matrix in matrices:
            yield from self._copy(block.figures, matrix, insert.layer)

    def _copy(self, figures: Sequence[Figure], matrix: Matrix44, layer: str) -> Iterator[Figure]:
        is_frozen = layer.upper() in self._drawing.frozen  # which hides the whole block
        for figure in figures:
            if is_frozen or figure.layer == "0":
                figure = figure._replace(layer=layer)
            match figure:
                case Insert():
                    yield from self.exploded(figure, matrix)
                case FileLine():
                    self._budget.spend(len((line := moved_line(figure, matrix)).vertices))
                    yield line
                case FilePoint():
                    self._budget.spend(1)
                    yield moved_point(figure, matrix)
                case Text():
                    self._budget.spend(1)
                    yield moved_text(figure, matrix)

    def _is_symbol(self, outline: _Outline, matrix: Matrix44, is_named: bool) -> bool:
        if outline.has_other_points or outline.figures > _MAX_SYMBOL_FIGURES:
            return False
        if not outline.box.has_data:
            return is_named or not outline.figures
        (west, south), (east, north) = outline.box.extmin, outline.box.extmax
        across, up = (
            max(-west, east) * matrix.ux.magnitude,
            max(-south, north) * matrix.uy.magnitude,
        )
        is_centred = (
            abs(west + east) < (east - west) / 2 or abs(south + north) < (north - south) / 2
        )
        reach = _NAMED if is_named else _CENTRED if is_centred else _SMALL
        return bool(max(across, up) <= reach * self._metre)

    def _outline(self, name: str, within: tuple[str, ...]) -> _Outline:
        key = name.upper()
        if key not in self._outlines:
            if key in within or len(within) > MAX_DEPTH:
                raise self._too_deep(name)
            block = self._drawing.blocks.get(key) or Block()
            self._outlines[key] = self._measured(block, (*within, key))
        if self._outlines[key].depth > MAX_DEPTH:
            raise self._too_deep(name)
        return self._outlines[key]

    def _measured(self, block: Block, within: tuple[str, ...]) -> _Outline:
        box, count, depth, has_other_points = BoundingBox2d(), 0, 1, False
        x, y, _ = block.base
        for figure in block.figures:
            count += 1
            match figure:
                case FileLine():
                    box.extend((v.easting - x, v.northing - y) for v in figure.vertices)
                case FilePoint():
                    box.extend([(figure.easting - x, figure.northing - y)])
                    has_other_points |= hypot(figure.easting - x, figure.northing - y) > 1e-6
                case Insert():
                    inner = self._outline(figure.block, within)
                    count += figure.counts[0] * figure.counts[1] * inner.figures
                    depth = max(depth, inner.depth + 1)
                    matrix = next(placements(figure._replace(counts=(1, 1)), (0.0, 0.0, 0.0)))
                    corners = inner.box.rect_vertices() if inner.box.has_data else [(0.0, 0.0)]
                    box.extend((at.x - x, at.y - y) for at in matrix.transform_vertices(corners))
                    is_aside = hypot(figure.place[0] - x, figure.place[1] - y) > 1e-6
                    has_other_points |= inner.has_other_points or figure.counts != (1, 1)
                    has_other_points |= is_aside and bool(figure.attributes)
        return _Outline(box, count, depth, has_other_points)

    def _too_deep(self, name: str) -> InputError:
        return InputError(
            Message(
                "{file}: the block {name!r} holds itself, or blocks more than {most} deep.",
                file=self._path.name,
                name=name[:64],
                most=MAX_DEPTH,
            ),
            remedy=Remedy("Explode it in the CAD program, and save again."),
            code="nested_too_deep",
        )


def _named_point(insert: Insert, said: Attributes) -> FilePoint:
    """A lone attribute is its name, whatever its tag."""
    words = [text.words for _, text in insert.attributes]
    others = [each for each in words if each and each != said.code and not is_measure(each)]
    name = said.name or (others[0] if len(others) == 1 and said.z is None else None)
    is_telling = insert.layer == "0" and not insert.block.startswith("*")
    code = said.code or (insert.block if is_telling else "")
    return FilePoint(name, 0.0, 0.0, said.z or 0.0, code, insert.layer, insert.line)
