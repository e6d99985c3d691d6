"""Which of a file's degrees is the latitude, and what to say if they lie outside the zone."""

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents
from field_unit.geodesy.projection import Projection
from field_unit.geodesy.zones import suggest_zone


def is_other_way_round(
    contents: Contents, file: str, projection: Projection, warnings: list[Message], *, swap: bool
) -> bool:
    """In eastern Turkey, either order of a latitude and a longitude may lie in the zone."""
    east, north = next(contents.places(), (0.0, 0.0))
    is_in_zone = projection.is_in_zone
    if is_in_zone(north, east) and is_in_zone(east, north):
        raise InputError(
            Message(
                "{file} does not say whether {first:g} or {second:g} is the latitude.",
                file=file,
                first=north,
                second=east,
            ),
            remedy=Remedy(
                cli="Say so with --columns, such as --columns name,lat,lon.",
                page="Choose what each column holds.",
            ),
            code="order_unclear",
        )
    is_swapped = is_in_zone(east, north) or (swap and not is_in_zone(north, east))
    latitude, longitude = (east, north) if is_swapped else (north, east)
    warnings.append(
        Message(
            "Its numbers were read as degrees: {latitude:g} as the latitude, and "
            "{longitude:g} as the longitude.",
            latitude=latitude,
            longitude=longitude,
        )
    )
    return is_swapped


def far_away(latitude: float, longitude: float, projection: Projection) -> Message:
    if projection.is_in_zone(longitude, latitude) or not abs(latitude) <= 90 >= abs(longitude) / 2:
        remedy = Remedy(
            cli="Check the order of latitude and longitude, and see --swap-yx.",
            page="Check the order of latitude and longitude.",
        )
    else:
        remedy = Remedy("Import it into a job in {zone}.", zone=suggest_zone(latitude, longitude))
    return Message(
        "Latitude {latitude:.5f}, longitude {longitude:.5f} is outside {system}.",
        latitude=latitude,
        longitude=longitude,
        system=projection.name,
        remedy=remedy,
    )
