"""Points as short rows, so that a phone can keep up with thousands of them."""

from collections.abc import Mapping
from datetime import datetime

from typing_extensions import TypedDict

from field_unit.survey.point import Origin, Point, Standing, Verdict

_OutOfUse = tuple[int]
_InUse = tuple[int, str, str, float, float, Verdict, Origin]
_AwaitingSecondOccupation = tuple[
    int, str, str, float, float, Verdict, Origin, datetime, str | None
]
PointRow = _OutOfUse | _InUse | _AwaitingSecondOccupation


class ChangedPointsDocument(TypedDict):
    """The points that have changed, up to the history entry `entry`.

    A row is id, name, code, easting, northing, verdict and origin. A point that awaits a second
    occupation also has the time from which it is due, and its rule. One out of use has only its id.
    """

    entry: int
    rows: list[PointRow]


def changed_points_document(entry: int, points: Mapping[int, Point]) -> ChangedPointsDocument:
    return {"entry": entry, "rows": [_row(point_id, point) for point_id, point in points.items()]}


def _row(point_id: int, point: Point) -> PointRow:
    if point.standing is not Standing.ACTIVE:
        return (point_id,)
    easting, northing = (round(axis, 4) for axis in point.coordinates.grid)
    row = point_id, point.name, point.code, easting, northing, point.verdict, point.origin
    if due := point.second_occupation_from:
        return (*row, due, next((record.setup.rule for record in point.occupations), None))
    return row
