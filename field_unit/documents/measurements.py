"""How a measurement ended."""

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.documents.checks import (
    CheckDocument,
    CitationDocument,
    check_document,
    citation_document,
)
from field_unit.documents.coordinates import CoordinatesDocument, coordinates_document
from field_unit.documents.points import PointDocument, point_document
from field_unit.job.advice import Advice
from field_unit.job.storing import Difference, PointRequest, StoreResult
from field_unit.survey.point import Verdict


class DifferenceDocument(TypedDict):
    """The new occupation minus the point that already has its name."""

    easting: float
    northing: float
    height: float | None


def difference_document(difference: Difference) -> DifferenceDocument:
    return {
        "easting": difference.easting,
        "northing": difference.northing,
        "height": difference.height,
    }


class _Outcome(TypedDict):
    stored: bool
    rule: str
    rule_book: CitationDocument
    height_note: Message
    difference_from_existing: DifferenceDocument | None
    next_name: str
    warnings: list[Message]


class MeasurementDocument(PointDocument, _Outcome):
    """A measurement, with the point as it is stored or would have been."""


class NoPositionDocument(CoordinatesDocument, _Outcome):
    """A measurement that gave no position."""

    name: str
    compliant: bool
    within_tolerance: None
    checks: list[CheckDocument]


def measurement_document(
    request: PointRequest, result: StoreResult, advice: Advice, height_note: Message
) -> MeasurementDocument | NoPositionDocument:
    point, difference = result.point, result.difference
    outcome: _Outcome = {
        "stored": result.stored,
        "rule": request.setup.rule,
        "rule_book": citation_document(request.setup.book),
        "height_note": height_note,
        "difference_from_existing": difference_document(difference) if difference else None,
        "next_name": advice.next_name,
        "warnings": advice.warnings,
    }
    if point is None:
        unplaced: NoPositionDocument = {
            **coordinates_document(None),
            "name": advice.name,
            "compliant": False,
            "within_tolerance": None,
            "checks": list(map(check_document, result.checks)),
            **outcome,
        }
        return unplaced
    placed: MeasurementDocument = {
        **point_document(point),
        "name": advice.name,
        "compliant": point.verdict is Verdict.COMPLIANT,
        **outcome,
    }
    return placed
