"""The options that give a position."""

from typing import Annotated

import typer

from drivers.ellipsoid import Geodetic
from field_unit.cli.arguments.options import numbers
from field_unit.geodesy.projection import Projection
from field_unit.geodesy.typed import typed_position

EcefText = Annotated[str | None, typer.Option("--ecef", metavar="X,Y,Z", help="Metres.")]
GeodeticText = Annotated[
    str | None,
    typer.Option("--geodetic", metavar="LAT,LON,h", help="Degrees, and ellipsoidal height."),
]
GridText = Annotated[
    str | None,
    typer.Option("--grid", metavar="Y,X,h", help="Easting, northing and ellipsoidal height."),
]
PointName = Annotated[str | None, typer.Option("--point", metavar="NAME", help="From the job.")]


def read(
    ecef: str | None, geodetic: str | None, grid: str | None, projection: Projection | None
) -> Geodetic:
    return typed_position(
        None if ecef is None else numbers(ecef, "X,Y,Z in ECEF metres", 3),
        None if geodetic is None else numbers(geodetic, "LAT,LON,h in degrees and metres", 3),
        None if grid is None else numbers(grid, "Y,X,h (easting first)", 3),
        projection,
    )
