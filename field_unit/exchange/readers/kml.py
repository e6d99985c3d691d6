"""KML: placemarks, with their folders as layers. Links are followed only within a KMZ."""

import re
from collections.abc import Iterator
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, FileVertex, ReadOptions
from field_unit.exchange.heights import Surface
from field_unit.exchange.readers.attributes import Attributes, attributes
from field_unit.exchange.readers.drawn import MAX_NUMBER, Budget, one_line
from field_unit.exchange.readers.features import Features, Shape, not_a_position
from field_unit.exchange.readers.markup import Element, elements
from field_unit.exchange.table import RowError
from field_unit.files.packing import CutShortError, Source, sources, unreadable
from field_unit.files.text import MEGABYTE, too_large

MAX_BYTES = 30 * MEGABYTE
_UNREAD = ("GroundOverlay", "PhotoOverlay", "Model")
_LOOKS = ("Style", "StyleMap", "Schema", "LookAt", "Camera", "ScreenOverlay", "Tour")
_LONGEST_DESCRIPTION = 5000
_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>", re.IGNORECASE)
_TAG = re.compile(r"<[^<>]*>")


def read(path: Path, options: ReadOptions) -> Contents:
    features, heard = Features(path), dict[int, Element]()
    for each in _elements(path, options.encoding):
        if each.tag == "Placemark":
            _hear_holders(each, features, heard)
            features.add(_said(each, features), list(_shapes(each, features.budget)), each.line)
        elif each.tag not in _LOOKS:
            features.unread[each.tag] += 1
    contents = features.contents()
    if features.has_own_z or features.has_others_z:
        contents.surface = Surface.ORTHOMETRIC
        if options.z is None:
            contents.warnings.append(
                Message(
                    "KML's altitude is above the sea by a global geoid, and was taken as the "
                    "orthometric height, which it may miss by a metre or more.",
                    remedy=Remedy(
                        cli="If it is ellipsoidal, import it with --z ellipsoidal instead.",
                        page="If it is ellipsoidal, choose so.",
                    ),
                )
            )
    return contents


def _elements(path: Path, encoding: str | None) -> Iterator[Element]:
    """Of the file, or of a KMZ's doc.kml and each member that it links to."""
    members = {source.path: source for source in sources(path)}
    main = min(members, key=lambda each: (each.name != "doc.kml", len(each.parts)))
    waiting, left = [members.pop(main)], MAX_BYTES
    for source in waiting:
        left -= len(data := _bytes(source, left, path))
        wanted, hollow = ("Placemark", "NetworkLink"), {*_UNREAD, *_LOOKS}
        for each in elements(path, data, encoding, wanted, hollow):
            links = each.within() if each.tag == "NetworkLink" else ()
            href = next((unquote(link.text) for link in links if link.tag == "href"), "")
            if href and (linked := members.pop(source.path.parent / href, None)):
                waiting.append(linked)
            else:
                yield each


def _bytes(source: Source, most: int, path: Path) -> bytes:
    data = bytearray()
    try:
        for chunk in source.chunks():
            data += chunk
            if len(data) > most:
                raise too_large(path, MAX_BYTES)
    except CutShortError as error:
        raise unreadable(path, error.message) from error
    return bytes(data)


def _hear_holders(placemark: Element, features: Features, heard: dict[int, Element]) -> None:
    """What the folders and the document around it are called, and say of themselves."""
    holder = placemark.parent
    while holder and id(holder) not in heard:
        features.asides.hear(_TAG.sub(" ", holder.text_of(tag)) for tag in ("name", "description"))
        heard[id(holder)] = holder
        holder = holder.parent


def _said(placemark: Element, features: Features) -> Attributes:
    """GIS programs put a feature's properties in its description, as a table."""
    description = placemark.text_of("description")[:_LONGEST_DESCRIPTION]
    table = [(unescape(key), unescape(value)) for key, value in _TABLE_ROW.findall(description)]
    pairs = [*table, *_extended_data(placemark)]
    if not (said := attributes(pairs)).is_ours:
        features.hear(pairs)
        features.asides.hear([] if table else [_TAG.sub(" ", description)])
    is_note = not (table or said.is_ours or said.note)
    return said._replace(
        name=one_line(placemark.text_of("name")) or said.name,
        layer=said.layer or _folder(placemark),
        note=one_line(unescape(_TAG.sub(" ", description))) if is_note else said.note,
    )


def _extended_data(placemark: Element) -> Iterator[tuple[str, str]]:
    for data in placemark.all("ExtendedData"):
        for each in data.within():
            if each.tag in ("Data", "SimpleData"):
                yield each.attributes.get("name", ""), each.text_of("value") or each.text


def _folder(placemark: Element) -> str:
    """The nearest that has a name. The outermost Document's is only the file's."""
    holder = placemark.parent
    while holder and holder.parent:
        is_folder = holder.tag == "Folder" or holder.parent.parent is not None
        if is_folder and (name := one_line(holder.text_of("name"))):
            return name
        holder = holder.parent
    return ""


def _shapes(holder: Element, budget: Budget) -> Iterator[Shape]:
    for each in holder.children:
        if each.tag in ("Point", "LineString", "LinearRing"):
            yield Shape(_vertices(each, each, budget), each.tag == "LinearRing")
        elif each.tag == "Polygon":
            for boundary in (*each.all("outerBoundaryIs"), *each.all("innerBoundaryIs")):
                for ring in boundary.children:
                    yield Shape(_vertices(ring, each, budget), True, boundary.tag[0] == "i")
        elif each.tag == "Track":
            budget.spend(len(coords := each.all("coord")))
            has_z = _is_absolute(each) or _is_absolute(holder)
            yield Shape([_vertex(",".join(c.text.split()), has_z, c) for c in coords if c.text])
        elif each.tag.startswith("Multi"):
            yield from _shapes(each, budget)


def _is_absolute(geometry: Element) -> bool:
    """In any other mode the altitude is ignored, or counted from the ground."""
    return geometry.text_of("altitudeMode") == "absolute"


def _vertices(run: Element, geometry: Element, budget: Budget) -> list[FileVertex]:
    if (coordinates := run.first("coordinates")) is None:
        return []
    if coordinates.text.count(",") > 2_000_000:
        budget.spend(coordinates.text.count(",") // 2)  # before they are split
    tuples = " ".join(coordinates.text.split()).replace(", ", ",").replace(" ,", ",").split()
    budget.spend(len(tuples))
    has_z = _is_absolute(geometry) or _is_absolute(run)
    return [_vertex(each, has_z, coordinates) for each in tuples]


def _vertex(text: str, has_z: bool, where: Element) -> FileVertex:
    parts = text.rstrip(",").split(",")
    try:
        longitude, latitude, *rest = numbers = [float(part) for part in parts]
        # With decimal commas, 32,5,37 would pass for a position.
        has_commas = rest and "." not in text and abs(latitude) > 90
        if len(rest) > 1 or has_commas or not all(abs(each) < MAX_NUMBER for each in numbers):
            raise ValueError(text)
    except ValueError as cause:
        error: InputError = not_a_position(text)
        raise RowError(where.line, error.message, code=error.code) from cause
    return FileVertex(longitude, latitude, rest[0] if rest and has_z else None)
