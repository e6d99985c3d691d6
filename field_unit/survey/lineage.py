"""A hidden or computed point is no better than its parents, and moves with them."""

from dataclasses import replace
from math import hypot

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.job_crs import JobCrs
from field_unit.rules.checks import Check
from field_unit.survey.construction import Construction
from field_unit.survey.hidden import Taping
from field_unit.survey.point import Derivation, Origin, Point, Verdict

_WORST_FIRST = (
    Verdict.NON_COMPLIANT,
    Verdict.PROVISIONAL,
    Verdict.INCOMPLETE,
    Verdict.UNCHECKED,
    Verdict.COMPLIANT,
)


def hidden_point(
    name: str, code: str, taping: Taping, parents: dict[int, Point], crs: JobCrs
) -> Point:
    if len(parents) != 2:
        raise InputError(
            Message("Both ends of the line are in one place."),
            remedy=Remedy("Choose two different points."),
            code="line_has_no_length",
        )
    start, end = parents.values()
    coordinates = taping.place(start.coordinates, end.coordinates, crs)
    checks = tuple(_accuracy(taping, start, end))
    own = Verdict.COMPLIANT if all(check.passed for check in checks) else Verdict.NON_COMPLIANT
    # With no check, nothing says how good its parents are.
    derivation = _derivation(taping, parents, own if checks else Verdict.UNCHECKED)
    return Point(name, code, coordinates, agreement=checks, derived=derivation)


def computed_point(
    name: str, code: str, construction: Construction, parents: dict[int, Point], crs: JobCrs
) -> Point:
    if len(parents) != (count := construction.parent_count):
        raise InputError(
            Message.counted(
                "That method takes {count} point.",
                "That method takes {count} different points.",
                count=count,
            ),
            remedy=Remedy("Check the points."),
            code="wrong_count_of_points",
        )
    coordinates = construction.place([parent.coordinates for parent in parents.values()], crs)
    derivation = _derivation(construction, parents, Verdict.UNCHECKED)
    return Point(name, code, coordinates, derived=derivation)


def followed(point: Point, parents: dict[int, Point], crs: JobCrs) -> Point:
    """After its parents moved. If its lengths or lines no longer meet, it is non-compliant."""
    how = point.derived and (point.derived.taping or point.derived.construction)
    assert how
    try:
        if isinstance(how, Taping):
            moved = hidden_point(point.name, point.code, how, parents, crs)
        else:
            moved = computed_point(point.name, point.code, how, parents, crs)
    except InputError:
        return replace(point, derived=_derivation(how, parents, Verdict.NON_COMPLIANT))
    return replace(moved, note=point.note, photos=point.photos)


def _derivation(how: Taping | Construction, parents: dict[int, Point], own: Verdict) -> Derivation:
    points, is_taped = parents.values(), isinstance(how, Taping)
    origins = [Origin.MEASURED if is_taped else Origin.COMPUTED, *(p.origin for p in points)]
    return Derivation(
        how if isinstance(how, Taping) else None,
        tuple(parents),
        tuple(point.name for point in points),
        max(origins, key=list(Origin).index),
        min(own, *(point.verdict for point in points), key=_WORST_FIRST.index),
        None if isinstance(how, Taping) else how,
        max((point.rounding for point in points if point.rounding), default=None),
    )


def _accuracy(taping: Taping, start: Point, end: Point) -> list[Check]:
    """Against the limit that its parents were held to, if they were held to one."""
    sigmas = [_sigma(start), _sigma(end)]
    if sigmas[0] is None or sigmas[1] is None:
        return []
    limit = next((c for p in (start, end) for c in p.checks if c.id == "sigma_horizontal"), None)
    found = taping.sigma(start.coordinates.grid, end.coordinates.grid, sigmas[0], sigmas[1])
    return [limit.against(round(found, 4))] if limit else []


def _sigma(point: Point) -> float | None:
    if point.adjusted:
        return hypot(*point.adjusted.sigmas[:2])
    if point.derived:
        return next((float(c.measured) for c in point.agreement if c.measured is not None), None)
    accuracies = [record.reduction.accuracy for record in point.occupations]
    return (
        max(each.horizontal for each in accuracies if each)
        if accuracies and all(accuracies)
        else None
    )
