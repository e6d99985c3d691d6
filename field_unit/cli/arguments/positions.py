"""The options that give a position."""

from typing import TYPE_CHECKING, Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments.options import ECEF_FORM, numbers

if TYPE_CHECKING:  # they bring pyproj along
    from drivers.ellipsoid import Geodetic
    from field_unit.geodesy.projection import Projection

EcefText = Annotated[
    str | None, typer.Option("--ecef", metavar="X,Y,Z", help="The position in ECEF metres.")
]
GeodeticText = Annotated[
    str | None,
    typer.Option(
        "--geodetic",
        metavar="LAT,LON,h",
        help="The position as latitude and longitude in degrees, and ellipsoidal height.",
    ),
]
GridText = Annotated[
    str | None,
    typer.Option(
        "--grid", metavar="Y,X,h", help="The position as easting, northing and ellipsoidal height."
    ),
]
PointName = Annotated[
    str | None,
    typer.Option("--point", metavar="NAME", help="Take the position from this point of the job."),
]

_GEODETIC_FORM = Message("LAT,LON,h in degrees and metres")
_GRID_FORM = Message("Y,X,h (easting first)")


def read(
    ecef: str | None, geodetic: str | None, grid: str | None, projection: "Projection | None"
) -> "Geodetic":
    from field_unit.geodesy.typed import typed_position

    return typed_position(*numbers_of(ecef, geodetic, grid), projection)


def numbers_of(
    ecef: str | None, geodetic: str | None, grid: str | None
) -> tuple[list[float] | None, list[float] | None, list[float] | None]:
    return (
        None if ecef is None else numbers(ecef, ECEF_FORM, 3),
        None if geodetic is None else numbers(geodetic, _GEODETIC_FORM, 3),
        None if grid is None else numbers(grid, _GRID_FORM, 3),
    )
