"""Between the base's frame and a map grid. No datum is ever shifted unless the user says how."""

from functools import cached_property
from math import degrees
from typing import NamedTuple

from pyproj import Transformer
from pyproj.crs import GeographicCRS
from pyproj.exceptions import ProjError

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.crs import parse_crs
from field_unit.geodesy.datum import DatumShift, is_geocentric, shift_to_base_frame
from field_unit.geodesy.zones import suggest_zone

_EDGE_SAMPLES = 20
# Work spills into the next zone, but a coordinate further out than this is a mistake.
_PLAUSIBLE_MARGIN = 300_000.0


class Grid(NamedTuple):
    """A place on the map grid, in the system's own unit, which is the metre in Turkey."""

    easting: float  # Y, sağa
    northing: float  # X, yukarı

    def swapped(self) -> "Grid":
        return Grid(self.northing, self.easting)


class Projection:
    """A map projection, which converts between GNSS positions and grid coordinates."""

    def __init__(self, definition: str, datum_shift: DatumShift | None = None) -> None:
        self.definition, crs, self._zone = parse_crs(definition)
        self.crs, self.name, self.centre = crs, crs.name, self._zone.centre
        self.unit = crs.axis_info[0].unit_name
        self.metres_per_unit = crs.axis_info[0].unit_conversion_factor
        self.datum_shift = datum_shift
        self._shift = shift_to_base_frame(crs, datum_shift) if datum_shift else None
        self.reaches_base_frame = bool(datum_shift) or is_geocentric(crs, *self._zone.centre)
        self._meridian = 0.0
        if meridian := crs.prime_meridian:
            self._meridian = degrees(meridian.longitude * float(meridian.unit_conversion_factor))
        try:
            # From the system's own datum, so that PROJ has no shift to choose.
            self._projector = Transformer.from_crs(
                GeographicCRS(datum=crs.datum), crs, always_xy=True, allow_ballpark=False
            )
        except ProjError as error:
            raise InputError(
                Message("PROJ cannot compute {system}.", system=self),
                remedy=Remedy("Choose another system."),
                code="unusable_crs",
            ) from error
        # PROJ puts the easting first, except on grids whose axes run south and west.
        self._southing_first = [axis.direction for axis in crs.axis_info] == ["south", "west"]

    def __str__(self) -> str:
        return f"{self.name} ({self.definition})"

    @property
    def unit_name(self) -> Message | str:
        """For people. Units other than the metre keep the name that EPSG gives them."""
        return Message.within("unit", "metre") if self.unit == "metre" else str(self.unit)

    def require_base_frame(self) -> None:
        if not self.reaches_base_frame:
            raise InputError(
                Message(
                    "{system} is on another datum than GNSS positions, and published shifts to "
                    "it are metres out.",
                    system=self,
                ),
                remedy=Remedy(
                    cli="Work in a TUREF zone, or give your area's own with --datum-shift.",
                    page="Work in a TUREF zone, and add a site calibration.",
                ),
                code="other_datum",
            )

    def to_grid(self, position: Geodetic) -> Grid:
        self.require_base_frame()
        latitude, longitude, height = position
        try:
            if self._shift:
                longitude, latitude, _ = self._shift.transform(
                    longitude, latitude, height, direction="INVERSE", errcheck=True
                )
            return self.project(latitude, longitude)
        except ProjError as error:
            raise InputError(
                Message(
                    "{latitude:.5f}, {longitude:.5f} is too far from {system} to be projected.",
                    latitude=position.latitude,
                    longitude=position.longitude,
                    system=self,
                ),
                remedy=Remedy(
                    "Use {zone}.", zone=suggest_zone(position.latitude, position.longitude)
                ),
                code="outside_projection",
            ) from error

    def to_geodetic(self, grid: Grid, ellipsoidal_height: float = 0.0) -> Geodetic:
        self.require_base_frame()
        try:
            first, second = grid.swapped() if self._southing_first else grid
            longitude, latitude = self._projector.transform(
                first, second, direction="INVERSE", errcheck=True
            )
        except ProjError as error:
            raise InputError(
                Message(
                    "Easting {easting}, northing {northing} is outside {system}.",
                    easting=grid.easting,
                    northing=grid.northing,
                    system=self,
                ),
                remedy=Remedy("Check them."),
                code="outside_projection",
            ) from error
        longitude += self._meridian
        if self._shift:
            # The height is known in the base's frame, and the shift starts from the other.
            rise = self._shift.transform(longitude, latitude, 0.0)[2]
            longitude, latitude, _ = self._shift.transform(
                longitude, latitude, ellipsoidal_height - rise
            )
        return Geodetic(latitude, longitude, ellipsoidal_height)

    def is_in_zone(self, latitude: float, longitude: float) -> bool:
        return self._zone.contains(latitude, longitude)

    def zone_warning(self, latitude: float, longitude: float) -> Message | None:
        if self.is_in_zone(latitude, longitude):
            return None
        return Message(
            "The position {latitude:.4f}, {longitude:.4f} is outside the zone of {system}.",
            latitude=latitude,
            longitude=longitude,
            system=self,
            remedy=Remedy("{zone} covers it.", zone=suggest_zone(latitude, longitude)),
        )

    def grid_problem(self, grid: Grid) -> Message | None:
        """Why a typed or imported coordinate cannot belong to this system."""
        if self._near_zone(grid.swapped(), 0.0) and not self._near_zone(grid, 0.0):
            looks_swapped = True
        elif self._near_zone(grid, _PLAUSIBLE_MARGIN):
            return None
        else:
            looks_swapped = self._near_zone(grid.swapped(), _PLAUSIBLE_MARGIN)
        if looks_swapped:
            return Message(
                "Y (easting) {easting:.3f} and X (northing) {northing:.3f} look swapped "
                "for {system}.",
                easting=grid.easting,
                northing=grid.northing,
                system=self.name,
            )
        low, high = self._extent
        return Message(
            "Y (easting) {easting:.3f} and X (northing) {northing:.3f} are far outside "
            "{system}, where Y runs from {west:.0f} to {east:.0f} and X from "
            "{south:.0f} to {north:.0f}.",
            easting=grid.easting,
            northing=grid.northing,
            system=self.name,
            west=low.easting,
            east=high.easting,
            south=low.northing,
            north=high.northing,
        )

    def _near_zone(self, grid: Grid, margin: float) -> bool:
        (low, high), margin = self._extent, margin / self.metres_per_unit
        return (
            low.easting - margin <= grid.easting <= high.easting + margin
            and low.northing - margin <= grid.northing <= high.northing + margin
        )

    @cached_property
    def _extent(self) -> tuple[Grid, Grid]:
        west, south, east, north = self._zone
        bounds = self._projector.transform_bounds(
            west - self._meridian, south, east - self._meridian, north, _EDGE_SAMPLES
        )
        low, high = Grid(*bounds[:2]), Grid(*bounds[2:])
        return (low.swapped(), high.swapped()) if self._southing_first else (low, high)

    def project(self, latitude: float, longitude: float) -> Grid:
        """From the system's own datum, with no shift."""
        grid = Grid(*self._projector.transform(longitude - self._meridian, latitude, errcheck=True))
        return grid.swapped() if self._southing_first else grid
