"""What a field controller's export, such as Emlid's, says of its points in columns of its own."""

from collections.abc import Sequence
from functools import lru_cache

from drivers.message import Message, Remedy
from field_unit.exchange.columns import Column, Layout
from field_unit.exchange.contents import Contents, FilePoint
from field_unit.exchange.height_words import heads_kind_of_height, mentions_geoid, names_ellipsoid
from field_unit.exchange.heights import Surface
from field_unit.exchange.listing import some
from field_unit.exchange.marks import rounding_marks
from field_unit.exchange.numbers import is_number, parse_number
from field_unit.exchange.system_words import says_local
from field_unit.exchange.table import Row, Table
from field_unit.exchange.units import Unit
from field_unit.files.text import fold
from field_unit.survey.point import Verdict

_SYSTEM = (
    "csname", "crs", "coordinatesystem", "koordinatsistemi", "datum", "projeksiyon", "projection",
    "epsg", "dom", "dilim", "utmzone", "system", "sistem", "sistemi", "koordinatsistem", "srs",
    "epsgcode", "epsgkodu", "dilimno", "dilimortameridyeni", "yataydatum", "horizontaldatum",
)  # fmt: skip
_SOLUTION = (
    "solutionstatus", "solution", "solutiontype", "status", "fix", "fixtype", "cozum", "cozumtipi",
    "cozumdurumu", "durum",
)  # fmt: skip
_UNIT = ("antennaheightunits",)
_ROUNDING, _OWN_REPORT = ("rounding",), {"rounding", "system", "kind", "area", "perimeter"}
_NOT_FIXED = ("float", "single", "autonomous", "dgps", "dgnss", "sbas", "otonom", "yuzer", "tekil")
_REACHVIEW_2 = {"collectionstart", "solutionstatus", "lateralrms"}
_NAMED_POINTS = 5


def places(table: Table) -> set[int]:
    own = _OWN_REPORT if _is_own_report(table) else ()
    return {*_places(table, (*_SYSTEM, *_SOLUTION, *_UNIT, *own)), *kind_of_height(table)}


def kind_of_height(table: Table) -> list[int]:
    """The columns that say, row by row, what Z is."""
    return [at for at, heading in enumerate(table.headings or ()) if heads_kind_of_height(heading)]


def amended(layouts: list[Layout], table: Table) -> list[Layout]:
    """ReachView 2 had no geoids, and called the ellipsoidal height its elevation."""
    layout = layouts[0]
    is_old = _REACHVIEW_2.issubset(map(fold, table.headings or ()))
    if is_old and Column.HEIGHT in layout and Column.ELLIPSOIDAL not in layout:
        layout[Column.ELLIPSOIDAL] = layout.pop(Column.HEIGHT)
    return layouts


def system(table: Table) -> list[str]:
    """Each that its rows name. A bare number means nothing without its heading."""
    headings = table.headings or []
    named = ((at, _cell(row, at)) for at in _places(table, _SYSTEM) for row in table.rows)
    return [
        f"{headings[at]} {text}"
        if text[0].isdigit() or says_local(f"{headings[at]} {text}")
        else text
        for at, text in dict.fromkeys(named)
        if text
    ]


def height_unit(table: Table) -> Unit | None:
    """A project in feet has its antenna's height in feet too."""
    cells = (fold(_cell(table.rows[0], at)) for at in _places(table, _UNIT))
    return Unit.FOOT if any("ft" in cell for cell in cells) else None


def marked(
    points: list[FilePoint], rows: Sequence[Row], table: Table, contents: Contents
) -> list[FilePoint]:
    """A point measured without a fix may be metres out, and must not look like the rest."""
    for at in kind_of_height(table):
        points = [_on_surface(p, _cell(row, at)) for p, row in zip(points, rows, strict=True)]
    for at in _places(table, _ROUNDING) if _is_own_report(table) else ():
        points = [_rounded(p, _cell(row, at)) for p, row in zip(points, rows, strict=True)]
    doubtful = []
    for at in _places(table, _SOLUTION):
        for index, (point, row) in enumerate(zip(points, rows, strict=True)):
            folded = fold(solution := _cell(row, at))
            if any(word in folded for word in _NOT_FIXED):
                remarks = (*point.remarks, Verdict.NON_COMPLIANT.upper())
                note = "; ".join(filter(None, (solution, point.note)))
                points[index] = point._replace(remarks=remarks, note=note)
                doubtful.append(f"{point.name or point.line} ({solution})")
    if doubtful:
        contents.warnings.append(
            Message.counted(
                "{count} point was measured without a fix, and is marked non-compliant: {names}.",
                "{count} points were measured without a fix, and are marked non-compliant: "
                "{names}.",
                count=len(doubtful),
                names=some(doubtful, _NAMED_POINTS),
                remedy=Remedy("Measure again before you rely on that."),
            )
        )
    return points


def _on_surface(point: FilePoint, kind: str) -> FilePoint:
    if point.z is None or not (surface := _surface(kind)):
        return point
    if surface is Surface.ELLIPSOIDAL:
        return point._replace(z=None, ellipsoidal_height=point.ellipsoidal_height or point.z)
    return point._replace(z=None, orthometric_height=point.orthometric_height or point.z)


@lru_cache(maxsize=64)
def _surface(kind: str) -> Surface | None:
    if kind == "h" or names_ellipsoid(kind):
        return Surface.ELLIPSOIDAL
    return Surface.ORTHOMETRIC if kind == "H" or mentions_geoid(kind) else None


def _is_own_report(table: Table) -> bool:
    return _OWN_REPORT.issubset(table.headings or ())


def _rounded(point: FilePoint, cell: str) -> FilePoint:
    marks = rounding_marks(parse_number(cell) if is_number(cell) else None)
    return point._replace(remarks=(*point.remarks, *marks))


def _places(table: Table, headings: Sequence[str]) -> list[int]:
    return [at for at, heading in enumerate(table.headings or ()) if fold(heading) in headings]


def _cell(row: Row, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""
