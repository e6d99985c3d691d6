"""A job's settings, and how its points stand."""

from collections import Counter
from collections.abc import Iterable

from typing_extensions import TypedDict

from field_unit.geodesy.job_crs import JobCrs
from field_unit.survey.point import Point, Verdict


class JobDocument(TypedDict):
    """A job's coordinate system, and how many points have each verdict."""

    crs: str
    crs_name: str
    unit: str
    datum_shift: tuple[float, ...] | None
    geoid: str | None
    points: dict[Verdict, int]
    fingerprint: str
    stake_tolerance: float


def job_document(
    crs: JobCrs, points: Iterable[Point], fingerprint: str, stake_tolerance: float
) -> JobDocument:
    return {
        "crs": crs.projection.definition,
        "crs_name": crs.projection.name,
        "unit": crs.projection.unit,
        "datum_shift": crs.projection.datum_shift,
        "geoid": crs.geoid.name if crs.geoid else None,
        "points": Counter(point.verdict for point in points),
        "fingerprint": fingerprint,
        "stake_tolerance": stake_tolerance,
    }
