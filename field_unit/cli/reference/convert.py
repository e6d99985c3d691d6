"""`field-unit convert` and `field-unit time`."""

from datetime import UTC, datetime
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import options, positions
from field_unit.cli.jobs.job import datum_warning, read_shift
from field_unit.cli.terminal.output import print_json, print_table, warn
from field_unit.documents.points import coordinates_document
from field_unit.geodesy.geoid import Geoid
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection
from field_unit.geodesy.zones import suggest_zone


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
    """Give one position as ECEF, geodetic and grid coordinates."""
    if datum_shift and not crs:
        raise InputError("A datum shift belongs to a system; name it with --crs.")
    projection = Projection(crs, read_shift(datum_shift)) if crs else None
    position = positions.read(ecef, geodetic, grid, projection)
    xyz = position.to_ecef()
    zone = suggest_zone(position.latitude, position.longitude)
    projection = projection or Projection(zone)
    at = JobCrs(projection, Geoid(geoid) if geoid else None).locate(position)
    warn(projection.zone_warning(position.latitude, position.longitude), datum_warning(projection))
    if as_json:
        system = {"crs": projection.definition, "suggested_crs": zone}
        return print_json(xyz._asdict() | coordinates_document(at) | system)
    orthometric = at.orthometric_height
    return print_table([
        ("ECEF", "X {:.4f}  Y {:.4f}  Z {:.4f}".format(*xyz)),
        ("Geodetic", "latitude {:.9f}  longitude {:.9f}  h {:.4f}".format(*position)),
        ("Grid", f"Y (easting) {at.easting:.4f}  X (northing) {at.northing:.4f}"),
        ("System", f"{projection}, unit: {projection.unit}"),
        *([] if orthometric is None else [("Orthometric", f"H {orthometric:.4f}")]),
    ])  # fmt: skip


def time(
    utc: Annotated[str, typer.Argument(metavar="UTC", help="Such as 2019-05-17T12:30:00.")],
    as_json: options.AsJson = False,
) -> None:
    """Give a UTC time as GPS time, week and day of year."""
    try:
        moment = datetime.fromisoformat(utc)
    except ValueError as error:
        raise InputError(f"Cannot read the time {utc!r}; write 2019-05-17T12:30:00.") from error
    gps = GpsTime.from_utc(moment if moment.tzinfo else moment.replace(tzinfo=UTC))
    facts = {
        "gps_time": gps.calendar.isoformat(timespec="milliseconds"),
        "week": gps.week,
        "day_of_week": gps.day_of_week,
        "seconds_of_week": gps.seconds_of_week,
        "day_of_year": gps.day_of_year,
    }
    if as_json:
        print_json(facts)
    else:
        print_table((key.replace("_", " "), str(value)) for key, value in facts.items())
