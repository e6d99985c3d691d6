"""LandXML's points, parcels, alignments and plan features, held to the file's own figures."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.asides import Asides
from field_unit.exchange.contents import Contents, FileLine, FilePoint, FileVertex, ReadOptions
from field_unit.exchange.file_heights import repeats_ellipsoidal, without_repeated_heights
from field_unit.exchange.height_words import mentions_geoid, names_ellipsoid
from field_unit.exchange.heights import Surface
from field_unit.exchange.listing import some
from field_unit.exchange.numbers import is_number, parse_number
from field_unit.exchange.readers.drawn import (
    SAME_ON_GRID,
    Budget,
    one_line,
    part_names,
    polyline_of,
    tidied,
    unread_warnings,
)
from field_unit.exchange.readers.landxml.geometry import (
    JOINED,
    Corner,
    Geometry,
    UnreadError,
    figure,
    position,
)
from field_unit.exchange.readers.markup import Element, elements
from field_unit.exchange.units import Unit
from field_unit.files.text import MEGABYTE, read_bytes

MAX_BYTES = 50 * MEGABYTE
_FIGURES = ("Parcel", "Alignment", "PlanFeature")
_WANTED = {"Metric", "Imperial", "CoordinateSystem", "Project", "CgPoint", *_FIGURES}
_UNREAD = ("Surface", "PipeNetwork", "Profile", "CrossSects", "ObservationGroup", "StaEquation")
_FOOT, _US_FOOT = Unit.FOOT.metres, Unit.US_FOOT.metres
_METRES = {
    "millimeter": 0.001,
    "centimeter": 0.01,
    "meter": 1.0,
    "kilometer": 1000.0,
    "inch": 0.0254,
    "foot": _FOOT,
    "feet": _FOOT,
    "ussurveyfoot": _US_FOOT,
    "mile": 5280 * _FOOT,
}
_SQUARE_METRES = {"squareMeter": 1.0, "hectare": 1e4, "squareFoot": _FOOT**2, "acre": 4046.8564224}
_MOST_CHECKED = 2000  # vertices of a parcel whose area is checked


def read(path: Path, options: ReadOptions) -> Contents:
    found: dict[str, list[Element]] = {tag: [] for tag in _WANTED}
    unread = Counter[str]()
    for each in elements(path, read_bytes(path, MAX_BYTES), options.encoding, _WANTED, _UNREAD):
        if each.tag in _WANTED:
            found[each.tag].append(each)
        else:
            unread[each.tag] += 1
    units = next((each.attributes for each in (*found["Metric"], *found["Imperial"])), {})
    contents, budget = Contents(), Budget(path)
    contents.metres_per_unit = _metres(path, units.get("linearUnit"))
    contents.system = next(map(_system, found["CoordinateSystem"]), None)
    budget.spend(len(found["CgPoint"]))
    contents.points = list(_points(found["CgPoint"], unread))
    # A point that has coordinates comes before one of its name that only refers to it.
    by_name = sorted(found["CgPoint"], key=lambda point: bool(point.text))
    geometry = Geometry({each.attributes.get("name", ""): each for each in by_name}, budget)
    area_unit = _SQUARE_METRES.get(units.get("areaUnit", ""), 0.0)
    area_unit /= (contents.metres_per_unit or 1.0) ** 2
    _add_figures(contents, [each for tag in _FIGURES for each in found[tag]], geometry, area_unit)
    if of_heights := _metres(path, units.get("elevationUnit")):
        _scale_heights(contents, of_heights / (contents.metres_per_unit or 1.0))
    _add_surface(contents, found["CoordinateSystem"])
    about = (each.attributes for each in (*found["Project"], *found["CoordinateSystem"]))
    contents.asides = list(Asides(each.get(key, "") for each in about for key in ("name", "desc")))
    contents.warnings += unread_warnings(unread)
    return contents


def _add_surface(contents: Contents, systems: Sequence[Element]) -> None:
    """Where the points' Z is their ellipsoidal height, so is that of the lines between them."""
    keys = ("verticalDatum", "verticalCoordinateSystemName")
    vertical = " ; ".join(each.attributes.get(key, "") for each in systems for key in keys)
    with_both = [point for point in contents.points if point.z and point.ellipsoidal_height]
    if with_both:
        is_ellipsoidal = all(map(repeats_ellipsoidal, with_both))
        contents.surface = Surface.ELLIPSOIDAL if is_ellipsoidal else Surface.ORTHOMETRIC
    elif names_ellipsoid(vertical):
        contents.surface = Surface.ELLIPSOIDAL
    elif mentions_geoid(vertical):
        contents.surface = Surface.ORTHOMETRIC
    contents.points = without_repeated_heights(contents.points, contents.warnings)


def _metres(path: Path, unit: str | None) -> float | None:
    if unit and unit.lower() not in _METRES:
        raise InputError(
            Message("{file} gives its unit as {unit}.", file=path.name, unit=repr(unit[:40])),
            remedy=Remedy("Save it again in metres."),
            code="unit_unclear",
        )
    return _METRES[unit.lower()] if unit else None


def _system(element: Element) -> str | None:
    said = element.attributes
    if (code := said.get("epsgCode", "").upper().removeprefix("EPSG:").strip()).strip("0"):
        return f"EPSG:{code}"
    keys = ("horizontalCoordinateSystemName", "name", "desc", "horizontalDatum")
    words = dict.fromkeys(said[key] for key in keys if said.get(key))
    return said.get("ogcWktCode") or ", ".join(words) or None


def _group(element: Element) -> str:
    return one_line(element.parent.attributes.get("name", "")) if element.parent else ""


def _points(points: Sequence[Element], unread: Counter[str]) -> Iterator[FilePoint]:
    """One with no coordinates only lists another in a group."""
    for point in points:
        said = {key: one_line(value) for key, value in point.attributes.items()}
        if point.text:
            code, words = said.get("code", ""), said.get("desc", "")
            yield FilePoint(
                said.get("name") or said.get("oID") or None,
                *position(point)[:3],
                code or words,
                _group(point),
                point.line,
                parse_number(h) if is_number(h := said.get("ellipsoidHeight", "")) else None,
                note=words[:200] if code and words != code else "",
            )
        elif "pntRef" not in said:
            unread[point.tag] += 1


def _add_figures(
    contents: Contents, figures: Sequence[Element], geometry: Geometry, area_unit: float
) -> None:
    left_out, differing, stationed = [], [], []
    for each in figures:
        name = one_line(each.attributes.get("name", "")) or None
        try:
            runs = [run for shape in each.all("CoordGeom") for run in geometry.runs(shape)]
        except UnreadError as error:
            left_out.append(f"{name or each.tag} ({error})")
            continue
        names = part_names(name, len(runs))
        lines = [_line(each, part, run) for part, run in zip(names, runs, strict=True)]
        contents.lines += (lines := [line for line in lines if len(line.vertices) > 1])
        if lines and (difference := _difference(each, lines, area_unit)):
            differing.append(f"{name or each.tag} ({difference[0]:.2f} ≠ {difference[1]:.2f})")
        if lines and (start := figure(each, "staStart")):
            stationed.append(f"{name or each.tag} ({start:.3f})")
    if left_out:
        contents.warnings.append(
            Message(
                "These were left out, since a part of each could not be worked out: {names}.",
                names=some(left_out),
                remedy=Remedy("Save them as polylines in a DXF."),
            )
        )
    if differing:
        contents.warnings.append(
            Message(
                "The area or length of these, from their coordinates, is not what the file "
                "states: {names}.",
                names=some(differing),
                remedy=Remedy("Ask the office before staking them."),
            )
        )
    if stationed:
        contents.warnings.append(
            Message(
                "Chainage here begins at 0, but the file begins these at another: {names}.",
                names=some(stationed),
            )
        )


def _line(element: Element, name: str | None, run: list[Corner]) -> FileLine:
    is_closed = len(run) > 2 and abs(run[0].at - run[-1].at) <= JOINED
    run = run[:-1] if is_closed else run
    vertices, is_closed = tidied([each.vertex for each in run], is_closed, SAME_ON_GRID)
    corners = [each.name for each in run if each.name]
    return FileLine(
        name,
        vertices,
        is_closed,
        one_line(element.attributes.get("code", "")),
        _group(element) or f"{element.tag}s",
        corners if len(corners) == len(vertices) else (),
    )


def _difference(
    element: Element, lines: Sequence[FileLine], area_unit: float
) -> tuple[float, float] | None:
    """The computed figure and the stated one, if rounding cannot explain them."""
    length, area = figure(element, "length"), figure(element, "area")
    if not (length or area) or sum(len(line.vertices) for line in lines) > _MOST_CHECKED:
        return None
    shapes = list(map(polyline_of, lines))
    if length and abs((computed := sum(shape.length for shape in shapes)) - length) > 5 * JOINED:
        return computed, length
    if area and area_unit:
        largest, *others = sorted((shape.area or 0.0 for shape in shapes), reverse=True)
        decimals = len(element.attributes["area"].partition(".")[2])
        slack = area / 1000 + 10.0**-decimals
        totals = [(largest + sign * sum(others)) / area_unit for sign in (1, -1)]  # parts, or holes
        if all(abs(total - area) > slack for total in totals):
            return totals[0], area
    return None


def _scale_heights(contents: Contents, scale: float) -> None:
    def scaled(vertex: FileVertex) -> FileVertex:
        return vertex._replace(z=vertex.z and vertex.z * scale)

    contents.points = [
        p._replace(
            z=p.z and p.z * scale,
            ellipsoidal_height=p.ellipsoidal_height and p.ellipsoidal_height * scale,
        )
        for p in contents.points
    ]
    contents.lines = [e._replace(vertices=[*map(scaled, e.vertices)]) for e in contents.lines]
