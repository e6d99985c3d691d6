"""The table of formats that a job can be written in. The help and the page list what is here."""

from collections.abc import Callable
from typing import NamedTuple

from drivers.message import Message
from field_unit.exchange.writers import geojson, kml, text
from field_unit.exchange.writers.outgoing import Outgoing, Written


class Format(NamedTuple):
    """A format of points, and perhaps of lines."""

    suffixes: tuple[str, ...]  # the first is its name
    title: Message
    write: Callable[[Outgoing], Written]
    options: tuple[str, ...] = ()  # the fields of `WriteOptions` that it heeds
    holds_lines: bool = False


def _dxf(outgoing: Outgoing) -> Written:
    from field_unit.exchange.writers.dxf import dxf  # ezdxf is slow to load

    return dxf(outgoing)


FORMATS = (
    Format((".ncn",), Message("NCN (Netcad)"), text.ncn, ("z", "local")),
    Format((".csv",), Message("CSV"), text.csv, ("excel", "local")),
    Format((".txt",), Message("Text"), text.txt, ("excel", "local")),
    Format((".dxf",), Message("DXF drawing"), _dxf, ("z", "layers", "scale", "flat", "local"),
           holds_lines=True),
    Format((".geojson", ".json"), Message("GeoJSON"), geojson.geojson, holds_lines=True),
    Format((".kml",), Message("KML (Google Earth)"), kml.kml, holds_lines=True),
)  # fmt: skip
