"""Writes DXF for a draughtsman: points with their symbols and labels, and lines, by code.

Whatever is doubtful is red, and has its marks written beside it. Each entity also carries XDATA
that says what it is, so that reading the drawing back gives the points and lines and nothing else.
"""

from collections.abc import Sequence
from textwrap import wrap
from typing import NamedTuple

from ezdxf import units
from ezdxf.filemanagement import new

from drivers.message import Message, Remedy
from field_unit.exchange.heights import ELLIPSOIDAL_Z, NO_Z, Surface, height_warnings
from field_unit.exchange.marks import point_marks, rounding_marks
from field_unit.exchange.writers.dxf_entities import DECORATION, LONGEST_XDATA, Entities, Pen
from field_unit.exchange.writers.dxf_layers import GREY, RED, Layers, Own
from field_unit.exchange.writers.lettering import Box, Lettering, text_width
from field_unit.exchange.writers.outgoing import Outgoing, Written, note_of
from field_unit.geodesy.polyline import Polyline
from field_unit.language.speaker import Speaker
from field_unit.survey.line import Label, PlacedLine
from field_unit.survey.point import Point

_TEXT_HEIGHT, _SYMBOL_REACH = 0.0013, 0.0012  # in metres, on paper
_PITCH, _SMALL = 1.4, 0.75  # of rows, and of remarks and notes, in text heights
_NOTE_WIDTH = 30
_DASHED = "DOUBTFUL"


class _Row(NamedTuple):
    """One row of a label."""

    text: str
    layer: str
    size: float = 1.0  # in text heights
    is_red: bool = False
    role: Sequence[str] = DECORATION


def dxf(outgoing: Outgoing) -> Written:
    sheet = _Sheet(outgoing)
    for line in outgoing.lines:
        sheet.line(line)
    for label in outgoing.labels:
        sheet.imported_text(label)
    for point in outgoing.points:
        sheet.point(point)
    for point in outgoing.points:
        sheet.label_point(point)
    written = {label.text for label in outgoing.labels}
    for each in outgoing.lines:
        sheet.label_line(each, with_name=each.line.has_own_name and each.line.name not in written)
    sheet.title()
    warnings = height_warnings(outgoing.points, outgoing.surface)
    if sheet.flattened:
        warnings.append(
            Message(
                "Z is 0 for {count} of the lines, starting with {first}: a line with an arc, or "
                "with a corner that has no height, cannot slope.",
                count=len(sheet.flattened),
                first=sheet.flattened[0],
            )
        )
    if sheet.overprinted:
        warnings.append(
            Message(
                "{count} of the labels found no free room at 1:{scale}.",
                count=sheet.overprinted,
                scale=outgoing.options.scale,
                remedy=Remedy(
                    cli="A smaller --scale makes them smaller.",
                    page="Size the texts for a larger scale.",
                ),
            )
        )
    return Written(sheet.entities.whole_drawing(), warnings)


class _Sheet:
    """A drawing in the making."""

    def __init__(self, outgoing: Outgoing) -> None:
        self._outgoing, self._surface = outgoing, outgoing.surface
        self.flattened: list[str] = []  # the lines whose heights could not be kept
        self.overprinted = 0
        metres_per_unit = outgoing.crs.projection.metres_per_unit
        self._height = _TEXT_HEIGHT * outgoing.options.scale / metres_per_unit
        self._reach = _SYMBOL_REACH * outgoing.options.scale / metres_per_unit
        # Later versions hold UTF-8, which some readers garble; every reader obeys a code page.
        self._drawing = drawing = new("R2000", units=units.M if metres_per_unit == 1 else 0)
        drawing.linetypes.add(_DASHED, [3 * self._height, 2 * self._height, -self._height])
        self.entities = Entities(drawing)
        self._layers = Layers(drawing, outgoing.codes, outgoing.options.layers)
        self._lettering = Lettering(self._height)
        self._extent: list[complex] = []
        self._has_heights = any(self._surface.height_of(p) is not None for p in outgoing.points)

    def line(self, placed: PlacedLine) -> None:
        """CAD has polylines with arcs and polylines with heights, but none with both."""
        line, polyline, marks = placed.line, placed.polyline, list(placed.cautions)
        layer = (self._layers.as_drawn if line.drawn else self._layers.of_code)(
            line.code, Own.LINES
        )
        pen = Pen(layer, RED, _DASHED) if marks else Pen(layer)
        vertices, heights, is_closed = polyline.vertices, self._heights(placed), polyline.is_closed
        marks += [ELLIPSOIDAL_Z] * (self._surface is Surface.ELLIPSOIDAL) if heights else [NO_Z]
        marks += rounding_marks(placed.rounding)
        role = "line", line.name, line.code, " ".join(marks)
        if len(set(heights)) > 1:
            corners = [(*each.grid, z) for each, z in zip(vertices, heights, strict=True)]
            self.entities.sloping_line(corners, pen, role, is_closed=is_closed)
        else:
            corners = [(*each.grid, each.bulge) for each in vertices]
            self.entities.level_line(
                corners, max(heights, default=0), pen, role, is_closed=is_closed
            )
        places = self._places(polyline)
        self._lettering.keep_line([*places, *places[: polyline.is_closed]])
        self._extent += places

    def imported_text(self, label: Label) -> None:
        place = complex(label.easting, label.northing)
        row = _Row(label.text, self._layers.as_drawn(label.layer, Own.TEXTS), role=("label",))
        self._text(row, place, 0.0)
        corner = place + self._size([row])
        self._lettering.keep(Box(place.real, place.imag, corner.real, corner.imag))
        self._extent.append(place)

    def point(self, point: Point) -> None:
        grid, reach = point.coordinates.grid, self._reach
        at = (*grid, self._surface.height_of(point) or 0.0)
        pen = Pen(self._layers.of_code(point.code, Own.POINTS), RED if point.doubts else None)
        marks = " ".join(point_marks(point, self._surface))
        self.entities.point(at, pen, ("point", point.name, point.code, marks))
        self.entities.symbol(self._layers.block(point.code), at, reach, pen)
        self._lettering.keep_symbol(complex(*grid), reach)
        self._extent.append(complex(*grid))

    def label_point(self, point: Point) -> None:
        own, cautions, height = self._layers.own, point.cautions, self._surface.height_of(point)
        rows = [_Row(point.name, own(Own.NAMES), is_red=bool(cautions))]
        off = [_Row(point.code, own(Own.CODES), _SMALL)] if point.code else []
        if height is None and self._has_heights:
            rows.append(_Row(NO_Z, own(Own.REMARKS), _SMALL))
        elif height is None:
            off.append(_Row(NO_Z, own(Own.Z_REMARKS), _SMALL))
        elif self._surface is Surface.ELLIPSOIDAL:
            rows.append(_Row(f"h {height:z.2f}", own(Own.ELLIPSOIDAL_HEIGHTS)))
            off.append(_Row(ELLIPSOIDAL_Z, own(Own.Z_REMARKS), _SMALL))
        else:
            rows.append(_Row(f"{height:z.2f}", own(Own.HEIGHTS)))
        rows += self._caution_rows(cautions, point.rounding)
        if note := note_of(point):
            rows += [_Row(part, own(Own.NOTES), _SMALL) for part in wrap(note, _NOTE_WIDTH)]
        self._label(complex(*point.coordinates.grid), self._reach, rows, off, height or 0.0)

    def label_line(self, placed: PlacedLine, *, with_name: bool) -> None:
        """A closed line is named in its middle. A doubtful one has its marks halfway along."""
        polyline = placed.polyline
        if polyline.is_closed and with_name:
            places = self._places(polyline)
            name = _Row(placed.line.name, self._layers.own(Own.LINE_NAMES))
            self._label(sum(places) / len(places), 0, [name])
        if (rows := self._caution_rows(placed.cautions, placed.rounding)) and polyline.stretches:
            segment = polyline.stretch_at(polyline.length / 2).segment
            self._label(complex(*segment.place(segment.length / 2)), self._height / 4, rows)

    def title(self) -> None:
        """Beneath the drawing, which then opens on all that it holds."""
        if not self._extent:
            return
        outgoing, say = self._outgoing, Speaker(self._outgoing.options.layers).say
        told = [
            Message("{job}: {system}", job=outgoing.name, system=outgoing.system),
            Message("Z is the {surface} height.", surface=self._surface)
            if self._has_heights
            else Message("The points have no heights: Z is 0."),
            Message("Lettered for 1:{scale}.", scale=outgoing.options.scale),
        ]
        rows = [_Row(say(each), self._layers.own(Own.TITLE), 1.5) for each in told]
        if count := sum(bool(point.doubts) for point in outgoing.points):
            doubts = Message("{count} of the points are doubtful, and drawn in red.", count=count)
            rows.append(_Row(say(doubts), self._layers.own(Own.REMARKS), 1.5))
        xs, ys = [each.real for each in self._extent], [each.imag for each in self._extent]
        top_left, size = complex(min(xs), min(ys) - 14 * self._height), self._size(rows)
        # An R2000 header has no place for the system, which a reader must not have to guess.
        system = "system", *wrap(str(outgoing.system), LONGEST_XDATA // 2)
        rows[0] = rows[0]._replace(role=system)
        self._write(rows, top_left)
        low = complex(top_left.real, top_left.imag - size.imag)
        high = complex(max(*xs, top_left.real + size.real), max(ys))
        middle, span = (low + high) / 2, max((high - low).real, (high - low).imag)
        self._drawing.modelspace().reset_extents((low.real, low.imag, 0), (high.real, high.imag, 0))
        self._drawing.set_modelspace_vport(1.2 * span + 20, (middle.real, middle.imag))

    def _heights(self, placed: PlacedLine) -> list[float]:
        """One for each vertex, or none if the line cannot have them all."""
        vertices, is_ellipsoidal = placed.polyline.vertices, self._surface is Surface.ELLIPSOIDAL
        each = (v.ellipsoidal_height if is_ellipsoidal else v.orthometric_height for v in vertices)
        heights = [] if self._outgoing.options.flat else [z for z in each if z is not None]
        can_slope = not any(vertex.bulge for vertex in vertices)
        if len(heights) == len(vertices) and (can_slope or len(set(heights)) == 1):
            return heights
        self.flattened += [placed.line.name] if heights else []
        return []

    def _places(self, polyline: Polyline) -> list[complex]:
        return [complex(v.easting, v.northing) for v in polyline.flattened(self._height / 4)]

    def _caution_rows(self, cautions: tuple[str, ...], rounding: float | None) -> list[_Row]:
        marks = *cautions, *rounding_marks(rounding)
        return [_Row(each, self._layers.own(Own.REMARKS, cautions), _SMALL) for each in marks]

    def _label(
        self,
        place: complex,
        reach: float,
        rows: Sequence[_Row],
        switched_off: Sequence[_Row] = (),
        z: float = 0.0,
    ) -> None:
        """Rows that are switched off go beneath the others, and are given no room."""
        size = self._size(rows)
        box, is_far, is_free = room = self._lettering.room(place, reach, size.real, size.imag)
        self._lettering.take(room, place)
        self.overprinted += not is_free
        is_left = box.right < place.real
        self._write([*rows, *switched_off], complex(box.left, box.top), z, size.real * is_left)
        if is_far:
            start, end = ((each.real, each.imag, z) for each in (place, box.nearest(place)))
            self.entities.leader(start, end, Pen(rows[0].layer, GREY))

    def _write(self, rows: Sequence[_Row], top: complex, z: float = 0.0, width: float = 0) -> None:
        """With a width, the rows end together on its right."""
        for row in rows:
            height = row.size * self._height
            top -= 1j * _PITCH * height
            indent = width and width - height * text_width(row.text)
            self._text(row, top + complex(indent, (_PITCH - 1) / 2 * height), z)

    def _size(self, rows: Sequence[_Row]) -> complex:
        width = max(text_width(row.text) * row.size for row in rows)
        return self._height * complex(width, _PITCH * sum(row.size for row in rows))

    def _text(self, row: _Row, start: complex, z: float) -> None:
        at, pen = (start.real, start.imag, z), Pen(row.layer, RED if row.is_red else None)
        self.entities.text(row.text, at, row.size * self._height, pen, row.role)
