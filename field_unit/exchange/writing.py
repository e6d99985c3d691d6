"""Points as a file's bytes, in the format that its suffix names."""

from collections.abc import Sequence
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.geographic import geojson, kml
from field_unit.exchange.heights import Surface, height_warnings, usual_surface
from field_unit.exchange.text_formats import delimited, ncn, ncn_name
from field_unit.geodesy.projection import Projection
from field_unit.survey.point import Point


class Export(NamedTuple):
    """An exported file's bytes, with any warnings about it."""

    content: bytes
    warnings: Sequence[Message] = ()


def export_points(
    points: Sequence[Point],
    suffix: str,
    projection: Projection,
    *,
    z: Surface | None = None,
    for_excel: bool = False,
    system: str | None = None,  # if the points are not in the projection's
) -> Export:
    surface = z or usual_surface(points)
    match suffix.lower():
        case ".csv":
            return Export(delimited(points, ";" if for_excel else ",", for_excel=for_excel))
        case ".txt":
            return Export(delimited(points, "\t", for_excel=for_excel))
        case ".ncn":
            warnings = height_warnings(points, surface)
            if changed := [point.name for point in points if ncn_name(point.name) != point.name]:
                warnings.append(
                    Message(
                        "NCN names hold no blanks or quotes, so {name!r} has a _.", name=changed[0]
                    )
                )
            return Export(ncn(points, surface), warnings)
        case ".dxf":
            from field_unit.exchange.dxf import dxf  # ezdxf is slow to load

            return Export(
                dxf(points, surface, projection, system), height_warnings(points, surface)
            )
        case ".geojson" | ".json":
            return Export(geojson(points, projection))
        case ".kml":
            return Export(kml(points, projection))
    raise InputError(
        Message("There is no export format {suffix!r}.", suffix=suffix),
        remedy=Remedy(
            cli="End the file's name in .csv, .txt, .ncn, .dxf, .geojson, .kml or .html.",
            page="Choose one from the list.",
        ),
        code="no_such_format",
    )
