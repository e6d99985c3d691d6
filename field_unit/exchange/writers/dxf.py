"""Writes DXF for a draughtsman: points with their symbols and labels, and lines, by code.

Whatever is doubtful is red, and has its marks written beside it. Each entity also carries XDATA
that says what it is, so that reading the drawing back gives the points and lines and nothing else.
"""

import io
from collections.abc import Sequence
from textwrap import wrap
from typing import NamedTuple

from ezdxf import units
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.filemanagement import new

from drivers.message import Message
from field_unit.exchange.heights import ELLIPSOIDAL_Z, NO_Z, Surface, height_warnings, remarks
from field_unit.exchange.writers.dxf_layers import RED, Layers, Own
from field_unit.exchange.writers.lettering import Box, Lettering, text_width
from field_unit.exchange.writers.outgoing import Outgoing, Written, note_of
from field_unit.geodesy.polyline import Polyline
from field_unit.language.speaker import Speaker
from field_unit.survey.line import Label, PlacedLine
from field_unit.survey.point import Point

_APPLICATION, _DECORATION, _LONGEST_XDATA = "FIELD_UNIT", "decoration", 255
_TEXT_HEIGHT, _SYMBOL_REACH = 0.0013, 0.0012  # in metres, on paper
_PITCH, _SMALL = 1.4, 0.75  # of rows, and of remarks and notes, in text heights
_NOTE_WIDTH = 30
_STYLE, _DASHED = "FIELD_UNIT", "DOUBTFUL"


class _Row(NamedTuple):
    """One row of a label."""

    text: str
    layer: str
    size: float = 1.0  # in text heights
    is_red: bool = False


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
    # A file that has texts names its own lines.
    lettered = {label.file for label in outgoing.labels}
    for line in outgoing.lines:
        sheet.label_line(line, with_name=not (line.line.drawn and line.line.drawn.file in lettered))
    sheet.title()
    warnings = height_warnings(outgoing.points, outgoing.surface)
    if sheet.flattened:
        warnings.append(
            Message(
                "{count} of the lines, starting with {first}, lie at Z 0, since each has an arc or "
                "a corner with no height.",
                count=len(sheet.flattened),
                first=sheet.flattened[0],
            )
        )
    return Written(sheet.content(), warnings)


class _Sheet:
    """A drawing in the making."""

    def __init__(self, outgoing: Outgoing) -> None:
        self._outgoing, self._surface = outgoing, outgoing.surface
        self.flattened: list[str] = []  # the lines whose heights could not be kept
        metres_per_unit = outgoing.crs.projection.metres_per_unit
        self._height = _TEXT_HEIGHT * outgoing.options.scale / metres_per_unit
        self._reach = _SYMBOL_REACH * outgoing.options.scale / metres_per_unit
        # Later versions hold UTF-8, which some readers garble; every reader obeys a code page.
        self._drawing = drawing = new("R2000", units=units.M if metres_per_unit == 1 else 0)
        drawing.encoding = "cp1254"
        drawing.header.custom_vars.append("Coordinate system", str(outgoing.system))
        drawing.header.custom_vars.append("Z", f"{self._surface} height in metres")
        drawing.appids.add(_APPLICATION)
        drawing.styles.add(_STYLE, font="arial.ttf")  # CAD's own font has no İ, Ş or Ğ
        drawing.linetypes.add(_DASHED, [3 * self._height, 2 * self._height, -self._height])
        self._space = drawing.modelspace()
        self._layers = Layers(drawing, outgoing.codes, outgoing.options.layers)
        self._lettering = Lettering(self._height)
        self._extent: list[complex] = []
        self._has_heights = any(self._surface.height_of(p) is not None for p in outgoing.points)

    def line(self, placed: PlacedLine) -> None:
        """CAD has polylines with arcs and polylines with heights, but none with both."""
        line, polyline, marks = placed.line, placed.polyline, list(placed.cautions)
        layer_of = self._layers.as_drawn if line.drawn else self._layers.of_code
        style = _style(layer_of(line.code, Own.LINES), is_red=bool(marks))
        style |= {"linetype": _DASHED} if marks else {}
        vertices, heights = polyline.vertices, self._heights(placed)
        entity: DXFGraphic
        if len(set(heights)) > 1:
            corners = [(*each.grid, z) for each, z in zip(vertices, heights, strict=True)]
            entity = self._space.add_polyline3d(corners, close=polyline.is_closed, dxfattribs=style)
        else:
            entity = self._space.add_lwpolyline(
                [(*each.grid, each.bulge) for each in vertices],
                "xyb",
                close=polyline.is_closed,
                dxfattribs=style | {"elevation": heights[0] if heights else 0.0},
            )
        marks += [ELLIPSOIDAL_Z] * (self._surface is Surface.ELLIPSOIDAL) if heights else [NO_Z]
        _tag(entity, "line", line.name, line.code, " ".join(marks))
        places = self._places(polyline)
        self._lettering.keep_line([*places, *places[: polyline.is_closed]])
        self._extent += places

    def imported_text(self, label: Label) -> None:
        place = complex(label.easting, label.northing)
        row = _Row(label.text, self._layers.as_drawn(label.layer, Own.TEXTS))
        _tag(self._text(row, place), "label")
        corner = place + self._size([row])
        self._lettering.keep(Box(place.real, place.imag, corner.real, corner.imag))
        self._extent.append(place)

    def point(self, point: Point) -> None:
        grid, reach = point.coordinates.grid, self._reach
        at = (*grid, self._surface.height_of(point) or 0.0)
        style = _style(self._layers.of_code(point.code, Own.POINTS), is_red=bool(point.doubts))
        marks = " ".join(remarks(point, self._surface))
        _tag(self._space.add_point(at, style), "point", point.name, point.code, marks)
        style |= {"xscale": reach, "yscale": reach, "zscale": reach}
        _tag(self._space.add_blockref(self._layers.block(point.code), at, style), _DECORATION)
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
        rows += self._caution_rows(cautions)
        rows += [_Row(part, own(Own.NOTES), _SMALL) for part in wrap(note_of(point), _NOTE_WIDTH)]
        self._label(complex(*point.coordinates.grid), self._reach, rows, off, height or 0.0)

    def label_line(self, placed: PlacedLine, *, with_name: bool) -> None:
        """A closed line is named in its middle. A doubtful one has its marks halfway along."""
        polyline = placed.polyline
        if polyline.is_closed and with_name:
            places = self._places(polyline)
            name = _Row(placed.line.name, self._layers.own(Own.LINE_NAMES))
            self._label(sum(places) / len(places), 0, [name])
        if (rows := self._caution_rows(placed.cautions)) and polyline.stretches:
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
        first, *_ = self._write(rows, top_left)
        _tag(first, "system", *wrap(str(outgoing.system), _LONGEST_XDATA // 2))
        # R2000 drops the header's custom properties, so the title carries the system.
        system = "local" if outgoing.options.local else str(outgoing.system)
        _tag(self._space[-1], _DECORATION, "system", system)
        low = complex(top_left.real, top_left.imag - size.imag)
        high = complex(max(*xs, top_left.real + size.real), max(ys))
        middle, span = (low + high) / 2, max((high - low).real, (high - low).imag)
        self._space.reset_extents((low.real, low.imag, 0), (high.real, high.imag, 0))
        self._drawing.set_modelspace_vport(1.2 * span + 20, (middle.real, middle.imag))

    def content(self) -> bytes:
        content = io.BytesIO()
        with io.TextIOWrapper(content, "cp1254", "dxfreplace", newline="\n") as stream:
            self._drawing.write(stream)
            stream.flush()
            return content.getvalue()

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

    def _caution_rows(self, cautions: tuple[str, ...]) -> list[_Row]:
        return [_Row(each, self._layers.own(Own.REMARKS, cautions), _SMALL) for each in cautions]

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
        box, is_far, _ = room = self._lettering.room(place, reach, size.real, size.imag)
        self._lettering.take(room, place)
        is_left = box.right < place.real
        self._write([*rows, *switched_off], complex(box.left, box.top), z, size.real * is_left)
        if is_far:
            ends = ((each.real, each.imag, z) for each in (place, box.nearest(place)))
            _tag(self._space.add_line(*ends, {"layer": rows[0].layer, "color": 8}), _DECORATION)

    def _write(
        self, rows: Sequence[_Row], top: complex, z: float = 0.0, width: float = 0.0
    ) -> list[DXFGraphic]:
        """With a width, the rows end together on its right."""
        texts = []
        for row in rows:
            size = self._size([row])
            top -= 1j * size.imag
            lift = (_PITCH - 1) / 2 * row.size * self._height
            start = top + complex(width and width - size.real, lift)
            texts.append(text := self._text(row, start, z))
            _tag(text, _DECORATION)
        return texts

    def _size(self, rows: Sequence[_Row]) -> complex:
        width = max(text_width(row.text) * row.size for row in rows)
        return self._height * complex(width, _PITCH * sum(row.size for row in rows))

    def _text(self, row: _Row, start: complex, z: float = 0.0) -> DXFGraphic:
        style = _style(row.layer, is_red=row.is_red)
        style |= {"style": _STYLE, "insert": (start.real, start.imag, z)}
        height = round(row.size * self._height, 4)
        return self._space.add_text(_literal(row.text), height=height, dxfattribs=style)


def _style(layer: str, *, is_red: bool) -> dict[str, object]:
    return {"layer": layer, "color": RED} if is_red else {"layer": layer}


def _tag(entity: DXFGraphic, *texts: str) -> None:
    entity.set_xdata(_APPLICATION, [(1000, _fitted(text)) for text in texts])


def _fitted(text: str) -> str:
    """A letter outside the code page takes several bytes."""
    while not text.isascii() and len(text.encode("cp1254", "dxfreplace")) > _LONGEST_XDATA:
        text = text[:-1]
    return text[:_LONGEST_XDATA]


def _literal(text: str) -> str:
    """CAD programs read ^, %% and a backslash before U+ as the start of a code."""
    text = text.replace("^", "^ ").replace("\\U+", "\\U+005CU+")
    return text.replace("%", "%%%") if "%%" in text else text
