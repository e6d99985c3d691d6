"""A site calibration: a second set of coordinates beside the job's own, which stay as they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot
from operator import itemgetter
from typing import Self

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.geodesy.height_fit import HeightFit
from field_unit.geodesy.helmert import HelmertFit
from field_unit.geodesy.job_crs import Coordinates

_LARGEST_SCALE_ERROR = 0.01
# House limits. The tests only compare the points with each other, and pass a fit that is all bad.
_USUAL_RESIDUAL, _USUAL_SCALE_ERROR, _USUAL_ROTATION = 0.15, 1e-3, 2.0


class Heights(Term):
    """How a calibration fits heights: not at all, by a shift, or by an inclined plane."""

    NONE = "none"
    SHIFT = "shift"
    PLANE = "plane"


@dataclass(frozen=True, slots=True)
class CommonPoint:
    """A point that has coordinates both in the job and in the local system."""

    name: str
    measured: Coordinates  # in the job
    local: Coordinates  # with its height as the orthometric one


@dataclass(frozen=True, slots=True)
class Calibration:
    """The transformation between a job's coordinates and a site's local ones."""

    points: tuple[CommonPoint, ...]
    plane: HelmertFit
    heights: HeightFit | None = None
    is_over_geoid: bool = False  # whether the heights' fit starts from orthometric ones

    @classmethod
    def of(cls, points: Sequence[CommonPoint], heights: Heights, *, has_geoid: bool) -> Self:
        fit = HelmertFit.of([p.measured.grid for p in points], [p.local.grid for p in points])
        if abs(fit.transformation.scale - 1) > _LARGEST_SCALE_ERROR:
            raise InputError(
                Message("The scale comes out as {scale:.4f}.", scale=fit.transformation.scale),
                remedy=Remedy("Check the names, and whether Y and X are swapped."),
                code="implausible_scale",
            )
        without_heights = cls(tuple(points), fit, None, has_geoid)
        if heights is Heights.NONE:
            return without_heights
        known = [
            (p.measured.grid, rise)
            for p in points
            if (rise := without_heights._rise(p)) is not None
        ]
        places, rises = [place for place, _ in known], [rise for _, rise in known]
        surface = HeightFit.of(places, rises, inclined=heights is Heights.PLANE)
        return cls(tuple(points), fit, surface, has_geoid)

    @property
    def doubts(self) -> list[Message]:
        helmert, found = self.plane.transformation, []
        for point, residual in zip(self.points, self.plane.residuals, strict=True):
            misfit = max(hypot(*residual), abs(self.height_residual(point) or 0))
            if misfit > _USUAL_RESIDUAL:
                found.append(
                    (
                        misfit,
                        Message(
                            "{name} misses the fit by {misfit:.2f} m.",
                            name=point.name,
                            misfit=misfit,
                            remedy=Remedy("Check it."),
                        ),
                    )
                )
        doubts = [max(found, key=itemgetter(0))[1]] if found else []
        if abs(helmert.scale - 1) > _USUAL_SCALE_ERROR:
            doubts.append(
                Message(
                    "The scale is as far from 1 as {scale:.5f}.",
                    scale=helmert.scale,
                    remedy=Remedy("Check the points."),
                )
            )
        if abs(helmert.rotation) > _USUAL_ROTATION:
            doubts.append(
                Message(
                    "The local system is turned by {rotation:.1f} grads.",
                    rotation=helmert.rotation,
                    remedy=Remedy("Check that Y and X are not swapped."),
                )
            )
        return doubts

    def height_residual(self, point: CommonPoint) -> float | None:
        rise = self._rise(point)
        return (
            self.heights.at(point.measured.grid) - rise
            if self.heights and rise is not None
            else None
        )

    def to_local(self, at: Coordinates) -> Coordinates:
        height = at.orthometric_height
        if self.heights:
            start = self._source_height(at)
            height = None if start is None else start + self.heights.at(at.grid)
        return Coordinates(*self.plane.transformation.forward(at.grid), None, height)

    def to_job(self, local: Coordinates) -> Coordinates:
        grid, height = self.plane.transformation.backward(local.grid), local.orthometric_height
        if self.heights is None or height is None:
            return Coordinates(*grid, local.ellipsoidal_height, height)
        height -= self.heights.at(grid)
        return (
            Coordinates(*grid, None, height) if self.is_over_geoid else Coordinates(*grid, height)
        )

    def _source_height(self, at: Coordinates) -> float | None:
        return at.orthometric_height if self.is_over_geoid else at.ellipsoidal_height

    def _rise(self, point: CommonPoint) -> float | None:
        start, end = self._source_height(point.measured), point.local.orthometric_height
        return None if start is None or not end else end - start  # files write 0 for no height
