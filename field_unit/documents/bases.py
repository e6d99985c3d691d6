"""The bases that a job's points were measured from."""

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.documents.coordinates import (
    GeodeticDocument,
    OffsetDocument,
    Vector,
    geodetic_document,
    offset_document,
)
from field_unit.documents.points import PointDocument, point_document
from field_unit.job.bases import Move, UsedBase


class BaseDocument(TypedDict):
    """One set-up of a base, and the names of the points measured from it."""

    number: int
    set_up: str
    broadcast_xyz: Vector
    mark: GeodeticDocument
    antenna_height: float | None
    origin: Message
    tied: bool
    points: list[str]


def base_document(base: UsedBase) -> BaseDocument:
    return {
        "number": base.number,
        "set_up": base.identity.when,
        "broadcast_xyz": base.identity.broadcast,
        "mark": geodetic_document(base.mark),
        "antenna_height": base.antenna_height,
        "origin": base.record.base_provenance,
        "tied": base.record.is_tied,
        "points": base.names,
    }


class MovedPointDocument(TypedDict):
    """A point before and after its base was moved."""

    before: PointDocument
    after: PointDocument


class BaseShiftDocument(TypedDict):
    """How far a base's true position is from what it broadcast, in local axes and in ECEF."""

    applied: bool
    shift: OffsetDocument
    shift_xyz: Vector


def _shift_document(move: Move, *, applied: bool) -> BaseShiftDocument:
    return {
        "applied": applied,
        "shift": offset_document(move.rebase.local_shift),
        "shift_xyz": move.rebase.shift,
    }


class MoveDocument(BaseShiftDocument):
    """A base's move, with every point that it moves."""

    points: list[MovedPointDocument]


def move_document(move: Move, *, applied: bool) -> MoveDocument:
    return {
        **_shift_document(move, applied=applied),
        "points": [
            {"before": point_document(before), "after": point_document(after)}
            for before, after in move.points
        ],
    }


class MoveSummaryDocument(BaseShiftDocument):
    """A base's move, with the number of points that it moves."""

    points: int


def move_summary_document(move: Move, *, applied: bool) -> MoveSummaryDocument:
    return {**_shift_document(move, applied=applied), "points": len(move.points)}
