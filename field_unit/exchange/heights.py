"""Which height goes into a format with a single Z. Mixing surfaces would make cliffs of 35 m."""

from collections.abc import Sequence

from drivers.message import Message, Remedy, Term
from field_unit.survey.point import Point

# Remarks that say what a Z is, where it is not the orthometric height that readers assume.
ELLIPSOIDAL_Z, NO_Z = "ELLIPSOIDAL-Z", "NO-Z"


class Surface(Term):
    """The surface that a height is measured from: the geoid or the ellipsoid."""

    ORTHOMETRIC = "orthometric"
    ELLIPSOIDAL = "ellipsoidal"

    def height_of(self, point: Point) -> float | None:
        if self is Surface.ORTHOMETRIC:
            return point.coordinates.orthometric_height
        return point.coordinates.ellipsoidal_height


def usual_surface(points: Sequence[Point]) -> Surface:
    """Orthometric, unless that leaves more of the measured points, or else of all, without Z."""
    judged = [point for point in points if point.occupations] or points
    return max(Surface, key=lambda surface: sum(surface.height_of(p) is not None for p in judged))


def remarks(point: Point, surface: Surface) -> tuple[str, ...]:
    if surface.height_of(point) is None:
        return (*point.cautions, NO_Z)
    return (*point.cautions, ELLIPSOIDAL_Z) if surface is Surface.ELLIPSOIDAL else point.cautions


def height_warnings(points: Sequence[Point], surface: Surface) -> list[Message]:
    warnings = []
    if surface is Surface.ELLIPSOIDAL:
        warnings.append(
            Message(
                "Z is the ellipsoidal height.",
                remedy=Remedy(
                    cli="`field-unit job set --geoid` gives orthometric.",
                    page="Add a geoid grid to the job for orthometric.",
                ),
            )
        )
    if missing := sum(surface.height_of(point) is None for point in points):
        warnings.append(
            Message(
                "{count} of the points have no {surface} height: Z is 0, marked {mark}.",
                count=missing,
                surface=surface,
                mark=NO_Z,
            )
        )
    return warnings
