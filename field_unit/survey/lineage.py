"""A hidden point is as good as the points that it was taped from, and moves with them."""

from dataclasses import replace
from math import hypot

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.job_crs import JobCrs
from field_unit.rules.checks import Check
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
    verdicts = {start.verdict, end.verdict}
    if not all(check.passed for check in checks):
        verdicts.add(Verdict.NON_COMPLIANT)
    if not checks:  # nothing says how good its parents are
        verdicts.add(Verdict.UNCHECKED)
    origin = max(start.origin, end.origin, key=list(Origin).index)
    verdict = min(verdicts, key=_WORST_FIRST.index)
    derivation = Derivation(taping, tuple(parents), (start.name, end.name), origin, verdict)
    return Point(name, code, coordinates, agreement=checks, derived=derivation)


def followed(point: Point, parents: dict[int, Point], crs: JobCrs) -> Point:
    """A hidden point after its parents moved. If its tapes no longer meet, it is non-compliant."""
    assert point.derived
    try:
        moved = hidden_point(point.name, point.code, point.derived.taping, parents, crs)
        return replace(moved, note=point.note, photos=point.photos)
    except InputError:
        return replace(point, derived=replace(point.derived, verdict=Verdict.NON_COMPLIANT))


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
