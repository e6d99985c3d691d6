"""A DXF's points, lines and texts, and what it says of its unit and its system."""

import re
from collections.abc import Iterator, Sequence
from math import dist
from pathlib import Path
from statistics import median
from typing import TypeVar

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.asides import Asides
from field_unit.exchange.contents import Contents, FileLine, FilePoint, FileText, ReadOptions
from field_unit.exchange.heights import ELLIPSOIDAL_Z, NO_Z, Surface
from field_unit.exchange.listing import some
from field_unit.exchange.marks import has_doubts, rounding_in
from field_unit.exchange.readers.drawn import (
    HOLE,
    MAX_NUMBER,
    SAME_ON_GRID,
    Budget,
    hole_warnings,
    join_own_lines,
    tidied,
    unread_warnings,
)
from field_unit.exchange.readers.dxf.drawing import Drawing, gathered
from field_unit.exchange.readers.dxf.figures import Figure, Insert, Text, fields_of, vector
from field_unit.exchange.readers.dxf.naming import name_all
from field_unit.exchange.readers.dxf.records import records
from field_unit.exchange.units import Unit
from field_unit.files.text import MEGABYTE, read_bytes

MAX_BYTES = 50 * MEGABYTE
# By $INSUNITS, in metres.
_UNITS = {
    "1": 0.0254,
    "2": Unit.FOOT.metres,
    "4": 0.001,
    "5": 0.01,
    "6": 1.0,
    "14": 0.1,
    "21": Unit.US_FOOT.metres,
}
_BEYOND_ANY_GRID = 5e7  # in metres or feet
_DEGREES_IN_A_METRE = 1e-5
_OWN_LOCAL = "local, by site calibration"
_OWN_PLAIN_LAYER = re.compile(r"POINTS(_.+)?")

Layered = TypeVar("Layered", FilePoint, FileLine, Text)


def read(path: Path, options: ReadOptions) -> Contents:
    drawing = gathered(path, records(path, read_bytes(path, MAX_BYTES), options.encoding))
    if drawing.own_system == _OWN_LOCAL and not (options.local or options.crs):
        raise InputError(
            Message("{file} is in the local system of a site calibration.", file=path.name),
            remedy=Remedy(cli="Add --local.", page="Read it as local coordinates."),
            code="other_system",
        )
    contents = Contents(metres_per_unit=_UNITS.get(drawing.header.get("$INSUNITS", "")))
    places = _some_places(drawing.model.figures)
    contents.is_geographic = not options.local and _are_degrees(places)
    metre = 1.0  # in the drawing's numbers, for judging what is small and what is near
    if contents.is_geographic:
        metre, contents.metres_per_unit = _DEGREES_IN_A_METRE, None
    elif options.unit:
        metre = 1 / options.unit.metres
    elif places and median(max(map(abs, place)) for place in places) > _BEYOND_ANY_GRID:
        metre = 1 / (contents.metres_per_unit or 1.0)
    contents.hidden_layers = {drawing.layers[key] for key in drawing.off | drawing.frozen}
    _add_figures(contents, path, drawing, metre)
    _add_own(contents, drawing, metre)
    _add_system(contents, drawing)
    contents.warnings += _warnings(drawing)
    return contents


def _some_places(figures: Sequence[Figure]) -> list[tuple[float, float]]:
    places = []
    for figure in figures[:: len(figures) // 200 + 1]:
        if isinstance(figure, FileLine):
            places += [vertex[:2] for vertex in figure.vertices[:3]]
        elif isinstance(figure, Insert):
            places.append(figure.place[:2])
        else:
            places.append((figure.easting, figure.northing))
    return places


def _are_degrees(places: Sequence[tuple[float, float]]) -> bool:
    """No site is a quarter of a metre across, and lies so far from its origin."""
    if len(set(places)) < 2:
        return False
    xs, ys = zip(*places, strict=True)
    is_small = max(max(xs) - min(xs), max(ys) - min(ys)) < 0.25
    return bool(is_small and 1 < abs(xs[0]) <= 180 and 1 < abs(ys[0]) <= 90)


def _add_figures(contents: Contents, path: Path, drawing: Drawing, metre: float) -> None:
    figures: list[Figure] = [each for each in drawing.model.figures if not isinstance(each, Insert)]
    symbols: list[FilePoint] = []
    if inserts := [figure for figure in drawing.model.figures if isinstance(figure, Insert)]:
        from field_unit.exchange.readers.dxf.blocks import Blocks  # ezdxf is slow to load

        budget = Budget(path)
        budget.spend(sum(len(f.vertices) if isinstance(f, FileLine) else 1 for f in figures))
        blocks = Blocks(path, drawing, metre, budget)
        figures += (figure for insert in inserts for figure in blocks.exploded(insert))
        symbols = blocks.symbols
    points = [_spelled(drawing, f) for f in figures if isinstance(f, FilePoint)]
    contents.points = _merged(points, [_spelled(drawing, symbol) for symbol in symbols], metre)
    lines = (_tidy(_spelled(drawing, f), metre) for f in figures if isinstance(f, FileLine))
    drawn = [line for line in lines if len(line.vertices) > 1]
    contents.lines = _without_repeated_rings([line for line in drawn if line.code != HOLE])
    texts = [_spelled(drawing, f) for f in figures if isinstance(f, Text) and f.words]
    contents.asides = list(Asides([*drawing.asides, *(text.words for text in texts)]))
    left = name_all(contents, texts, metre)
    # Only now, so that no hole takes a parcel's number.
    holes = [line for line in drawn if line.code == HOLE]
    holes = [each._replace(name=each.name or f"{HOLE} {n}") for n, each in enumerate(holes, 1)]
    contents.lines += holes
    contents.warnings += hole_warnings(holes)
    contents.texts = [FileText(*text[:3], text.layer) for text in (*left, *drawing.own_texts)]


def _spelled(drawing: Drawing, figure: Layered) -> Layered:
    """A layer has one spelling, though entities may give it in any case."""
    name = drawing.layers.setdefault(figure.layer.upper(), figure.layer)
    return figure if name == figure.layer else figure._replace(layer=name)


def _tidy(line: FileLine, metre: float) -> FileLine:
    vertices, is_closed = tidied(line.vertices, line.is_closed, SAME_ON_GRID * metre)
    return FileLine(line.name, vertices, is_closed, line.code, line.layer)


def _without_repeated_rings(lines: list[FileLine]) -> list[FileLine]:
    """A parcel is often drawn twice on its layer: as an outline, and as a fill."""
    seen, kept = set[object](), []
    for line in lines:
        if line.is_closed:
            arcs = round(sum(abs(vertex.bulge) for vertex in line.vertices), 9)
            key = line.name, line.layer, arcs, frozenset(vertex[:3] for vertex in line.vertices)
            if key in seen:
                continue
            seen.add(key)
        kept.append(line)
    return kept


def _merged(points: list[FilePoint], symbols: list[FilePoint], metre: float) -> list[FilePoint]:
    """A symbol and the POINT beneath it are one point, and so is a POINT that was drawn twice."""
    merged: list[FilePoint] = []
    at_place: dict[tuple[int, int], int] = {}
    for count, point in enumerate((*points, *symbols)):
        if not abs(point.easting) + abs(point.northing) < 2 * MAX_NUMBER:
            merged.append(point)
            continue
        place = round(1000 * point.easting / metre), round(1000 * point.northing / metre)
        if (at := at_place.setdefault(place, len(merged))) < len(merged):
            first = merged[at]
            is_level = not (first.z and point.z) or abs(first.z - point.z) < 0.001 * metre
            is_alike = count >= len(points) or first.layer == point.layer
            if is_level and is_alike and not (first.name and point.name not in (None, first.name)):
                name, code = first.name or point.name, first.code or point.code
                merged[at] = first._replace(name=name, code=code, z=first.z or point.z)
                continue
        merged.append(point)
    return merged


def _add_own(contents: Contents, drawing: Drawing, metre: float) -> None:
    contents.points += (
        point._replace(layer="")
        if not point.code and _OWN_PLAIN_LAYER.fullmatch(point.layer)
        else point
        for point in drawing.own_points
    )
    marked = {}
    for line, marks in drawing.own_lines:
        marked[len(contents.lines)] = has_doubts(marks)
        contents.lines.append(_tidy(line, metre)._replace(rounding=rounding_in(marks)))
    join_own_lines(contents, marked)
    said = [*(point.remarks for point in drawing.own_points), *(m for _, m in drawing.own_lines)]
    if any(ELLIPSOIDAL_Z in marks for marks in said):
        contents.surface = Surface.ELLIPSOIDAL
    elif any(NO_Z not in marks for marks in said):
        contents.surface = Surface.ORTHOMETRIC


def _add_system(contents: Contents, drawing: Drawing) -> None:
    contents.system = None if drawing.own_system == _OWN_LOCAL else drawing.own_system
    if contents.is_geographic:
        contents.warnings.append(
            Message("The drawing's coordinates are degrees, and were read as WGS 84.")
        )
    if drawing.geodata is None:
        return
    tags = drawing.geodata.tags
    definition = "".join(value.removesuffix("\n") for code, value in tags if code in (301, 303))
    code = re.search(r'<Alias id="([0-9]{4,6})" type="CoordinateSystem"', definition)
    name = re.search(r'CoordinateSystem id="([^"]{1,100})"', definition)
    system = f"EPSG:{code[1]}" if code else name[1] if name else definition.strip()
    try:
        fields = fields_of(tags)
        is_on_grid = dist(vector(fields, 10)[:2], vector(fields, 11)[:2]) < 0.01
        is_on_grid |= fields.get(70, "").strip() == "2"
    except (KeyError, ValueError):
        is_on_grid = True
    if is_on_grid:
        contents.system = system or contents.system
    else:
        contents.warnings.append(
            Message(
                "The drawing has coordinates of its own, and its geolocation in {system} was not "
                "applied.",
                system=system[:100],
                remedy=Remedy("Move it to the grid's coordinates in the CAD program."),
            )
        )


def _warnings(drawing: Drawing) -> Iterator[Message]:
    again = Remedy("Ask for the file again, or save it again from the CAD program.")
    if drawing.is_cut_short:
        yield Message("The file is cut short, so the end of the drawing is missing.", remedy=again)
    if damaged := drawing.damaged:
        yield Message.counted(
            "{count} damaged entity was left out, with its line in the file: {entities}.",
            "{count} damaged entities were left out, with their lines in the file: {entities}.",
            count=len(damaged),
            entities=some([f"{each.kind[:40]} ({each.line or '-'})" for each in damaged]),
            remedy=again,
        )
    yield from unread_warnings(drawing.model.unread)
    if drawing.on_paper:
        yield Message.counted(
            "{count} entity is in paper space, and was left out.",
            "{count} entities are in paper space, and were left out.",
            count=drawing.on_paper,
        )
