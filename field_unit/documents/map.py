"""What the map draws, as short rows, so that a phone can keep up with thousands of them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from typing_extensions import TypedDict

from field_unit.geodesy.polyline import Polyline
from field_unit.job.map_changes import MapChanges
from field_unit.survey.codes import Code, CodeLibrary, Colour, Feature, shipped_library
from field_unit.survey.line import Label, Line, PlacedLine, placed
from field_unit.survey.point import Origin, Point, Standing, Verdict
from field_unit.survey.stakeout import Staked
from field_unit.survey.symbols import Symbol

_Gone = tuple[int]
_Vertices = list[float]  # the easting, northing and bulge of each in turn


class PointExtras(TypedDict, total=False):
    """What only some points have. `due` is when a second occupation may begin, under `rule`."""

    is_ellipsoidal: bool
    pole: float
    is_stake: bool
    stake: Staked
    due: datetime
    rule: str


class LineExtras(TypedDict, total=False):
    """A drawn line has its `file`. A joined one has the ids of its points, and no vertices."""

    is_closed: bool
    is_open: bool
    file: str
    points: Sequence[int]
    on_arcs: Sequence[int]


PointRow = tuple[int, str, str, float, float, float | None, Verdict, Origin, PointExtras]
LineRow = tuple[int, str, str, _Vertices, LineExtras]
LabelRow = tuple[int, str, str, float, float, str]


class CodeStyle(TypedDict):
    """A code of the library, and how it is drawn."""

    code: str
    labels: dict[str, str]  # by language
    feature: Feature
    colour: Colour
    symbol: Symbol


class SketchDocument(TypedDict):
    """Points, lines and labels. One that has gone out of use has only its id.

    A point is its id, name, code, easting, northing, height, verdict, origin and the rest. A line
    is its id, name, code, vertices and the rest. A label is its id, text, layer, easting, northing
    and file. `styles` has the library's code for each text that the rows give as a code or layer.
    """

    points: list[PointRow | _Gone]
    lines: list[LineRow | _Gone]
    labels: list[LabelRow | _Gone]
    styles: dict[str, CodeStyle]


class MapDocument(SketchDocument):
    """What has changed, up to the history entry `entry`. With a `library`, it is the whole job."""

    entry: int
    library: list[CodeStyle] | None
    out_of_date: list[int]  # all such points, changed or not


class SymbolStroke(TypedDict):
    """One stroke of a symbol, which reaches at most 1 from its point."""

    vertices: _Vertices
    is_closed: bool


def map_document(changes: MapChanges) -> MapDocument:
    def line_row(id: int, line: Line) -> LineRow:
        polyline = placed(line, {}, changes.calibration).polyline if line.drawn else None
        return _line_row(id, line, polyline)

    def label_row(id: int, label: Label) -> LabelRow:
        return id, label.text, label.layer, *label.place(changes.calibration).grid, label.file

    points, lines, labels = changes.points, changes.lines, changes.labels
    return {
        "entry": changes.entry,
        "library": list(map(_style, changes.library.codes)) if changes.is_whole else None,
        "out_of_date": changes.out_of_date,
        "points": [_point_row(id, e) if _is_in_use(e) else (id,) for id, e in points.items()],
        "lines": [line_row(id, e) if _is_in_use(e) else (id,) for id, e in lines.items()],
        "labels": [label_row(id, e) if _is_in_use(e) else (id,) for id, e in labels.items()],
        "styles": _styles([*points.values(), *lines.values()], changes.library),
    }


def sketch_document(
    points: Sequence[Point],
    lines: Sequence[PlacedLine],
    labels: Sequence[Label],
    library: CodeLibrary | None = None,
) -> SketchDocument:
    """Of things that are not in a job yet."""
    return {
        "points": [_point_row(id, point) for id, point in enumerate(points)],
        "lines": [_line_row(id, each.line, each.polyline) for id, each in enumerate(lines)],
        "labels": [
            (id, e.text, e.layer, e.easting, e.northing, e.file) for id, e in enumerate(labels)
        ],
        "styles": _styles([*points, *(each.line for each in lines)], library or shipped_library()),
    }


def symbols_document() -> Mapping[Symbol, list[SymbolStroke]]:
    return {
        symbol: [{"vertices": _flat(each), "is_closed": each.is_closed} for each in symbol.strokes]
        for symbol in Symbol
    }


def _is_in_use(subject: Point | Line | Label) -> bool:
    return subject.standing is Standing.ACTIVE


def _point_row(id: int, point: Point) -> PointRow:
    at, more = point.coordinates, PointExtras()
    height = at.ellipsoidal_height if at.orthometric_height is None else at.orthometric_height
    if height is not None and at.orthometric_height is None:
        more["is_ellipsoidal"] = True
    if point.occupations:
        more["pole"] = point.occupations[-1].setup.antenna.measured_height
    if point.target:
        more["is_stake"] = True
    if staked := point.staked:
        more["stake"] = staked
    if (due := point.second_occupation_from) and point.occupations:
        more["due"], more["rule"] = due, point.occupations[0].setup.rule
    easting, northing = round(at.easting, 4), round(at.northing, 4)
    height = height and round(height, 4)
    return id, point.name, point.code, easting, northing, height, point.verdict, point.origin, more


def _line_row(id: int, line: Line, polyline: Polyline | None) -> LineRow:
    more = LineExtras()
    if line.is_closed:
        more["is_closed"] = True
    if line.drawn:
        more["file"] = line.drawn.file
    elif polyline is None:
        more |= {"is_open": line.is_open, "points": line.points, "on_arcs": line.on_arcs}
    return id, line.name, line.code, _flat(polyline) if polyline else [], more


def _flat(polyline: Polyline) -> _Vertices:
    corners = ((round(v[0], 3), round(v[1], 3), v.bulge or 0) for v in polyline.vertices)
    return [number for corner in corners for number in corner]


def _styles(coded: Iterable[Point | Line], library: CodeLibrary) -> dict[str, CodeStyle]:
    texts = {each.code for each in coded}
    return {text: _style(code) for text in texts if (code := library.find(text))}


def _style(code: Code) -> CodeStyle:
    return {
        "code": code.code,
        "labels": {"tr": code.label_tr, "en": code.label_en},
        "feature": code.feature,
        "colour": code.colour,
        "symbol": code.symbol,
    }
