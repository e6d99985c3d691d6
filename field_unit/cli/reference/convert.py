"""`field-unit convert`."""

from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options, positions
from field_unit.cli.terminal.output import Words, print_json, print_table, warn


def convert(
    ecef: positions.EcefText = None,
    geodetic: positions.GeodeticText = None,
    grid: positions.GridText = None,
    crs: Annotated[
        str | None,
        typer.Option(metavar="SYSTEM", help=f"{options.CRS_HELP} Default: the local zone."),
    ] = None,
    geoid: options.GeoidFile = None,
    datum_shift: options.Shift = None,
    as_json: options.AsJson = False,
) -> None:
    from field_unit.cli.terminal.projections import datum_warning, system_row
    from field_unit.documents.positions import position_document
    from field_unit.geodesy.geoid import Geoid
    from field_unit.geodesy.job_crs import JobCrs
    from field_unit.geodesy.projection import Projection
    from field_unit.geodesy.zones import suggest_zone

    if datum_shift and not crs:
        raise InputError(
            Message("A datum shift belongs to a system."),
            remedy=Remedy(cli="Name it with --crs."),
            code="missing_option",
        )
    projection = Projection(crs, options.datum_shift(datum_shift)) if crs else None
    position = positions.read(ecef, geodetic, grid, projection)
    zone = suggest_zone(position.latitude, position.longitude)
    projection = projection or Projection(zone)
    at = JobCrs(projection, Geoid(geoid) if geoid else None).locate(position)
    warn(projection.zone_warning(position.latitude, position.longitude), datum_warning(projection))
    if as_json:
        return print_json(position_document(position.to_ecef(), at, projection, zone))
    on_ellipsoid = Message(
        "latitude {latitude:.9f}  longitude {longitude:.9f}  h {height:.4f}",
        latitude=position.latitude,
        longitude=position.longitude,
        height=position.ellipsoidal_height,
    )
    on_grid = Message(
        "Y (easting) {easting:.4f}  X (northing) {northing:.4f}",
        easting=at.easting,
        northing=at.northing,
    )
    rows: list[tuple[Words, Words]] = [
        ("ECEF", "X {:.4f}  Y {:.4f}  Z {:.4f}".format(*position.to_ecef())),
        (Message.within("row", "Geodetic"), on_ellipsoid),
        (Message.within("row", "Grid"), on_grid),
        system_row(projection),
    ]
    if at.orthometric_height is not None:
        rows.append((Message.within("row", "Orthometric"), f"H {at.orthometric_height:.4f}"))
    return print_table(rows)
