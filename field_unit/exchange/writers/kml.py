"""Writes KML, clamped to the ground: its altitude is above a geoid that is not the job's."""

from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from field_unit.exchange.writers.geographic import Feature, features
from field_unit.exchange.writers.outgoing import Outgoing, Written
from field_unit.survey.codes import Colour

# Blue, green and red, in KML's order. They are seen on aerial photographs, so black is white.
_COLOURS = {
    Colour.BLACK: "ffffff",
    Colour.GREY: "c0c0c0",
    Colour.RED: "0000ff",
    Colour.ORANGE: "00a5ff",
    Colour.BROWN: "3f85cd",
    Colour.GREEN: "32e632",
    Colour.CYAN: "ffff00",
    Colour.BLUE: "ff901e",
    Colour.MAGENTA: "ff00ff",
}
_DOUBTFUL = "doubtful"


def kml(outgoing: Outgoing) -> Written:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    styles = {colour.value: blend for colour, blend in _COLOURS.items()}
    for name, blend in (styles | {_DOUBTFUL: _COLOURS[Colour.RED]}).items():
        _style(document, name, blend)
    for feature in features(outgoing):
        code = outgoing.codes.find(feature.code)
        colour = code.colour if code else Colour.BLACK
        _placemark(document, feature, _DOUBTFUL if feature.cautions else colour.value)
    indent(root)
    return Written(bytes(tostring(root, encoding="utf-8", xml_declaration=True)))


def _style(document: Element, name: str, blend: str) -> None:
    style = SubElement(document, "Style", id=name)
    parts = {part: SubElement(style, f"{part}Style") for part in ("Icon", "Label", "Line", "Poly")}
    for part, element in parts.items():
        SubElement(element, "color").text = ("33" if part == "Poly" else "ff") + blend
    SubElement(parts["Line"], "width").text = "4" if name == _DOUBTFUL else "2"


def _placemark(document: Element, feature: Feature, style: str) -> None:
    placemark = SubElement(document, "Placemark")
    SubElement(placemark, "name").text = feature.name
    told = [", ".join(feature.cautions), *map(feature.properties.get, ("reason", "note"))]
    if description := "; ".join(str(each) for each in told if each):
        SubElement(placemark, "description").text = escape(description, quote=False)  # it is HTML
    SubElement(placemark, "styleUrl").text = f"#{style}"
    data = SubElement(placemark, "ExtendedData")
    for key, value in {"code": feature.code, **feature.properties}.items():
        if value is not None:
            SubElement(SubElement(data, "Data", name=key), "value").text = str(value)
    geometry = SubElement(placemark, feature.shape)
    if feature.shape != "Point":
        SubElement(geometry, "tessellate").text = "1"
    if feature.shape == "Polygon":
        geometry = SubElement(SubElement(geometry, "outerBoundaryIs"), "LinearRing")
    positions = (f"{each[0]:.10f},{each[1]:.10f}" for each in feature.positions)
    SubElement(geometry, "coordinates").text = " ".join(positions)
