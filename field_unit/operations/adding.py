"""Typing a point in, by its grid coordinates or by its latitude and longitude."""

from collections.abc import Sequence
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.heights import Surface
from field_unit.geodesy.job_crs import Coordinates
from field_unit.job.adding import Added, add_typed
from field_unit.job.job import Job
from field_unit.survey.typed import grid_of


class TypedPlace(NamedTuple):
    """Exactly one of `grid` and `geodetic`: two numbers, and perhaps a height."""

    grid: Sequence[float] | None
    geodetic: Sequence[float] | None
    surface: Surface | None


def type_in(job: Job, name: str, code: str, place: TypedPlace, *, apply: bool = True) -> Added:
    numbers = place.grid or place.geodetic
    if not numbers or (place.grid and place.geodetic):
        raise InputError(
            Message("Give the position once: on the grid, or as latitude and longitude."),
            remedy=Remedy(cli="Use --grid=Y,X,H or --geodetic=LAT,LON,H."),
            code="ambiguous_position",
        )
    height = numbers[2] if len(numbers) > 2 else None
    if place.geodetic and height is not None and place.surface is None:
        # With latitude and longitude both are usual, and they are some 35 m apart.
        raise InputError(
            Message("A height beside a latitude and longitude may be ellipsoidal or orthometric."),
            remedy=Remedy(
                cli="Say which with --z ellipsoidal or --z orthometric.", page="Choose which."
            ),
            code="height_surface_unclear",
        )
    grid = numbers if place.grid else grid_of(numbers[:2], height, job.crs.projection)
    heights = (height, None) if place.surface is Surface.ELLIPSOIDAL else (None, height)
    return add_typed(job, name, code, Coordinates(grid[0], grid[1], *heights), apply=apply)
