"""A job's projection and geoid, which together give a point all its coordinates."""

from contextlib import suppress
from dataclasses import dataclass
from math import dist

from drivers.ellipsoid import Geodetic
from field_unit.geodesy.geoid import Geoid, OutsideGeoidError
from field_unit.geodesy.projection import Grid, Projection


@dataclass(frozen=True, slots=True)
class Coordinates:
    """A ground mark's grid and geodetic coordinates. What cannot be known is None."""

    easting: float
    northing: float
    ellipsoidal_height: float | None = None
    orthometric_height: float | None = None
    latitude: float | None = None
    longitude: float | None = None

    @property
    def grid(self) -> Grid:
        return Grid(self.easting, self.northing)

    @property
    def heights(self) -> tuple[float | None, float | None]:
        return self.ellipsoidal_height, self.orthometric_height

    def height_above(self, other: "Coordinates") -> float | None:
        """On a surface that both have, and never across the two."""
        pairs = zip(self.heights, other.heights, strict=True)
        return next((a - b for a, b in pairs if a is not None and b is not None), None)

    def is_within(self, tolerance: float, other: "Coordinates") -> bool:
        pairs = zip((*self.grid, *self.heights), (*other.grid, *other.heights), strict=True)
        return all(a == b if a is None or b is None else abs(a - b) <= tolerance for a, b in pairs)


@dataclass(frozen=True, slots=True)
class JobCrs:
    """A job's coordinate reference system: a projection, and perhaps a geoid."""

    projection: Projection
    geoid: Geoid | None = None

    def locate(self, mark: Geodetic) -> Coordinates:
        """Outside the geoid grid this is an error, never a missing or borrowed height."""
        latitude, longitude, height = mark
        orthometric = height - self.geoid.undulation(latitude, longitude) if self.geoid else None
        return Coordinates(*self.projection.to_grid(mark), height, orthometric, latitude, longitude)

    def ground_scale(self, at: Coordinates) -> float:
        """Grid units to a level metre on the ground there: the projection's, and the height's."""
        if at.latitude is None or at.longitude is None:
            return 1 / self.projection.metres_per_unit
        height = at.ellipsoidal_height or at.orthometric_height or 0.0
        ends = [Geodetic(at.latitude + step, at.longitude, height) for step in (-5e-4, 5e-4)]
        return dist(*map(self.projection.to_grid, ends)) / dist(*(end.to_ecef() for end in ends))

    def complete(self, given: Coordinates) -> Coordinates:
        """Adds what follows from grid coordinates, and changes nothing that was given."""
        if not self.projection.reaches_base_frame:
            return given
        ellipsoidal, orthometric = given.ellipsoidal_height, given.orthometric_height
        rough_height = ellipsoidal or orthometric or 0.0
        latitude, longitude, _ = self.projection.to_geodetic(given.grid, rough_height)
        with suppress(OutsideGeoidError):
            if self.geoid and orthometric is None and ellipsoidal is not None:
                orthometric = ellipsoidal - self.geoid.undulation(latitude, longitude)
            elif self.geoid and ellipsoidal is None and orthometric is not None:
                ellipsoidal = orthometric + self.geoid.undulation(latitude, longitude)
        return Coordinates(*given.grid, ellipsoidal, orthometric, latitude, longitude)
