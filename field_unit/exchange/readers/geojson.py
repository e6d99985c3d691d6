"""GeoJSON as RFC 7946 has it, and as it was before: with a `crs`, and on any grid."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, FileVertex, ReadOptions
from field_unit.exchange.heights import Surface
from field_unit.exchange.readers.attributes import attributes
from field_unit.exchange.readers.drawn import (
    MAX_NUMBER,
    MAX_VERTICES,
    Budget,
    too_many_vertices,
)
from field_unit.exchange.readers.features import Features, Shape, not_a_position
from field_unit.exchange.readers.markup import MAX_DEPTH, nested_too_deep
from field_unit.exchange.table import RowError
from field_unit.files.text import MEGABYTE, read_text

MAX_BYTES = 30 * MEGABYTE
# How deep its positions lie in a geometry's coordinates.
_DEPTHS = {
    "Point": 0,
    "MultiPoint": 1,
    "LineString": 1,
    "MultiLineString": 2,
    "Polygon": 2,
    "MultiPolygon": 3,
}
_BETWEEN_DOCUMENTS = re.compile(r"(?:[\s\x1e]+|(?://|```)[^\n]*)*+")

Json = dict[str, object]


def read(path: Path, options: ReadOptions) -> Contents:
    features, systems = Features(path), set[str]()
    documents = _documents(path, read_text(path, MAX_BYTES, options.encoding))
    for collection in (each for each in documents if isinstance(each, dict) and "features" in each):
        about = (collection, collection.get("properties"), collection.get("metadata"))
        features.hear(pair for each in about if isinstance(each, dict) for pair in each.items())
    for number, feature in enumerate(_features(path, documents, systems, 0), start=1):
        properties = feature.get("properties")
        pairs = properties.items() if isinstance(properties, dict) else ()
        if not (said := attributes(pairs)).is_ours:
            features.hear(pairs)
        try:
            shapes = list(_shapes(path, feature.get("geometry"), features.budget, systems, 0))
        except _BadGeometryError as error:
            cause = Message(
                "{file}, feature {number}: {reason} Nothing was imported.",
                file=path.name,
                number=number,
                reason=error.message.cause,
            )
            raise InputError(cause, remedy=error.message.remedy, code=error.code) from error
        features.add(said, shapes)
    contents = features.contents()
    if len(systems) > 1:
        raise InputError(
            Message("{file} names more than one coordinate system.", file=path.name),
            remedy=Remedy("Save it again in one."),
            code="other_system",
        )
    contents.system = systems.pop() if systems else None
    if contents.is_geographic and (features.has_own_z or features.has_others_z):
        contents.surface = Surface.ELLIPSOIDAL
        if features.has_others_z and options.z is None:
            contents.warnings.append(
                Message(
                    "Z was taken as the ellipsoidal height, as GeoJSON's standard says, but many "
                    "programs write the orthometric.",
                    remedy=Remedy(
                        cli="If it is that, undo and import it with --z orthometric.",
                        page="If it is that, choose so.",
                    ),
                )
            )
    return contents


class _BadGeometryError(InputError):
    """A feature's shape makes no sense."""


def _bad(given: object) -> _BadGeometryError:
    error = not_a_position(given)
    return _BadGeometryError(error.message, code=error.code)


def _documents(path: Path, text: str) -> list[object]:
    """One, or one to a line."""
    if text.count("[") + text.count("{") > 4 * MAX_VERTICES:
        raise too_many_vertices(path)
    decoder, documents, at = json.JSONDecoder(parse_int=_whole, strict=False), [], 0
    try:
        while (gap := _BETWEEN_DOCUMENTS.match(text, at)) and gap.end() < len(text):
            document, at = decoder.raw_decode(text, gap.end())
            documents.append(document)
    except RecursionError as error:
        raise nested_too_deep(path) from error
    except json.JSONDecodeError as error:
        raise RowError(
            error.lineno,
            Message("the JSON is damaged or cut short."),
            remedy=Remedy("Ask for the file again, or save it again."),
            code="damaged_file",
        ) from error
    return documents


def _whole(digits: str) -> float:
    return int(digits) if len(digits) < 20 else float(digits)


def _features(path: Path, given: object, systems: set[str], depth: int) -> Iterator[Json]:
    if depth > MAX_DEPTH:
        raise nested_too_deep(path)
    if isinstance(given, list):
        for each in given:
            yield from _features(path, each, systems, depth + 1)
    elif isinstance(given, dict):
        _note_system(given, systems)
        if "features" in given:
            yield from _features(path, given["features"], systems, depth + 1)
        elif "geometry" in given:
            yield given
        elif "coordinates" in given or "geometries" in given:
            yield {"geometry": given}


def _note_system(given: Json, systems: set[str]) -> None:
    match given.get("crs"):
        case {"properties": {"name": str(name)} | {"href": str(name)}} | str(name):
            code = re.search(r"epsg\D(?:.{0,20}\D)?([0-9]{4,6})\b", name[:200], re.IGNORECASE)
            systems.add(f"EPSG:{code[1]}" if code else "EPSG:4326" if "CRS84" in name else name)
        case {"properties": {"code": int() | str() as number}}:
            systems.add(f"EPSG:{number}")


def _shapes(
    path: Path, geometry: object, budget: Budget, systems: set[str], depth: int
) -> Iterator[Shape]:
    if depth > MAX_DEPTH:
        raise nested_too_deep(path)
    if isinstance(geometry, dict):
        _note_system(geometry, systems)
    match geometry:
        case None:
            return
        case {"geometries": list(parts)}:
            for part in parts:
                yield from _shapes(path, part, budget, systems, depth + 1)
        case {"type": str(kind), "coordinates": coordinates} if kind in _DEPTHS:
            is_points, is_ring = kind.endswith("Point"), kind.endswith("Polygon")
            depth_of_parts = _DEPTHS[kind] - (not is_points) - is_ring
            for part in _nested(coordinates, depth_of_parts) if coordinates else ():
                for at, run in enumerate(_nested(part, is_ring)):
                    positions = [run] if is_points else list(_nested(run, 1))
                    budget.spend(len(positions))
                    yield Shape([_vertex(position) for position in positions], is_ring, at > 0)
        case _:
            raise _bad(geometry)


def _nested(given: object, depth: int) -> Iterator[object]:
    if not depth:
        yield given
    elif isinstance(given, list):
        for each in given:
            yield from _nested(each, depth - 1)
    else:
        raise _bad(given)


def _vertex(position: object) -> FileVertex:
    match position:
        case [x, y] | [x, y, None, *_]:
            return FileVertex(_number(x, position), _number(y, position))
        case [x, y, z, *_]:
            return FileVertex(_number(x, position), _number(y, position), _number(z, position))
    raise _bad(position)


def _number(given: object, position: object) -> float:
    """Some services quote their numbers."""
    if isinstance(given, str) and re.fullmatch(r"-?[0-9]+(\.[0-9]*)?", given):
        given = float(given)
    if isinstance(given, bool) or not isinstance(given, int | float) or not abs(given) < MAX_NUMBER:
        raise _bad(position)
    return float(given)
