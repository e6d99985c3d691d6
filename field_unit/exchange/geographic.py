"""Writes GeoJSON and KML, in the latitude and longitude of the base's frame."""

import json
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from field_unit.geodesy.projection import Projection
from field_unit.survey.point import Point


def geojson(points: Sequence[Point], projection: Projection) -> bytes:
    projection.require_base_frame()
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": _position(point)},
            "properties": _properties(point, projection),
        }
        for point in points
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()


def kml(points: Sequence[Point], projection: Projection) -> bytes:
    """Clamped to the ground: KML's altitude is above a geoid that is not the job's."""
    projection.require_base_frame()
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    for point in points:
        placemark = SubElement(document, "Placemark")
        SubElement(placemark, "name").text = point.name
        if point.cautions:
            SubElement(placemark, "description").text = ", ".join(point.cautions)
        data = SubElement(placemark, "ExtendedData")
        for key, value in _properties(point, projection).items():
            if value is not None and key != "name":
                SubElement(SubElement(data, "Data", name=key), "value").text = str(value)
        coordinates = SubElement(SubElement(placemark, "Point"), "coordinates")
        coordinates.text = ",".join(f"{angle:.10f}" for angle in _position(point)[:2])
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _position(point: Point) -> list[float]:
    at = point.coordinates
    axes = ((at.longitude, 10), (at.latitude, 10), (at.ellipsoidal_height, 4))
    return [round(value, decimals) for value, decimals in axes if value is not None]


def _properties(point: Point, projection: Projection) -> dict[str, object]:
    at = point.coordinates
    return {
        "name": point.name,
        "code": point.code,
        "easting": _length(at.easting),
        "northing": _length(at.northing),
        "ellipsoidal_height": _length(at.ellipsoidal_height),
        "orthometric_height": _length(at.orthometric_height),
        "grid": projection.definition,
        "origin": point.origin.value,
        "verdict": point.verdict.value,
    }


def _length(value: float | None) -> float | None:
    return None if value is None else round(value, 4)
