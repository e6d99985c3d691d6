"""Drawings as offices send them, built for a test, and what comes of reading them."""

import ezdxf
import pytest

from drivers.errors import InputError
from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.reading import read_file
from field_unit.geodesy.polyline import Polyline, Vertex
from tests.drawn_sites import EAST, NORTH

PARCEL = [(0, 0), (30, 0), (30, 24), (0, 24)]


def at(east, north, *rest):
    return (EAST + east, NORTH + north, *rest)


def near(thing):
    """From the site's corner, to the millimetre."""
    return round(thing.easting - EAST, 3), round(thing.northing - NORTH, 3)


def corners(line):
    return [near(vertex) for vertex in line.vertices]


def polyline(line):
    return Polyline([Vertex(x, y, bulge=bulge) for x, y, _, bulge in line.vertices], line.is_closed)


def read(path, **options):
    return read_file(path, ReadOptions(**options)).contents


def said(contents):
    return " ".join(map(str, contents.warnings))


def refusal(path, **options):
    with pytest.raises(InputError) as raised:
        read(path, **options)
    return raised.value


class Sheet:
    """A DXF in the making, with places given from the site's corner."""

    def __init__(self, folder, version="R2010"):
        self.drawing, self.path = ezdxf.new(version), folder / "plan.dxf"
        self.space = self.drawing.modelspace()

    def point(self, east, north, z=0, layer="NOKTA"):
        self.space.add_point(at(east, north, z), {"layer": layer})

    def text(self, words, east, north, height=0.5, layer="YAZI"):
        style = {"layer": layer, "insert": at(east, north)}
        self.space.add_text(words, height=height, dxfattribs=style)

    def ring(self, corners=PARCEL, layer="PARSEL"):
        places = [at(*corner) for corner in corners]
        self.space.add_polyline2d(places, close=True, dxfattribs={"layer": layer})

    def saved(self, **how):
        self.drawing.saveas(self.path, **how)
        return self.path

    def read(self, **options):
        return read(self.saved(), **options)


def bare_dxf(folder, *entities, header="", encoding="ascii"):
    """As small programs write it. Each entity's codes and values are parted by bars."""
    head = f"0|SECTION|2|HEADER|{header}|0|ENDSEC|" if header else ""
    body = "".join(f"0|{entity}|" for entity in entities)
    text = f"{head}0|SECTION|2|ENTITIES|{body}0|ENDSEC|0|EOF|".replace("|", "\r\n")
    (path := folder / "bare.dxf").write_bytes(text.encode(encoding))
    return path
