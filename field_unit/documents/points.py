"""A job's points."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.documents.checks import CheckDocument, check_document
from field_unit.documents.coordinates import CoordinatesDocument, Vector, coordinates_document
from field_unit.documents.history import EntryDocument, entry_document
from field_unit.documents.occupations import OccupationDocument, occupation_document
from field_unit.documents.stakeout import StakeoutDocument, is_within_tolerance, stakeout_document
from field_unit.documents.velocities import VelocityDocument, velocity_document
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.job.history import Entry
from field_unit.rules.book import PointClass
from field_unit.survey.construction import Method
from field_unit.survey.hidden import Side, TapingMethod
from field_unit.survey.point import (
    AdjustedRecord,
    ClassSource,
    Derivation,
    Origin,
    Photo,
    Point,
    Standing,
    Verdict,
)


class HiddenDocument(TypedDict):
    """How a hidden point was taped from its two parents."""

    method: TapingMethod
    first: float
    second: float
    side: Side
    rise: float | None
    parents: tuple[str, ...]


def _hidden_document(derivation: Derivation) -> HiddenDocument | None:
    if (taping := derivation.taping) is None:
        return None
    return {
        "method": taping.method,
        "first": taping.first,
        "second": taping.second,
        "side": taping.side,
        "rise": taping.rise,
        "parents": derivation.parent_names,
    }


class ComputedDocument(TypedDict):
    """How a point was computed from its parents. Bearings are in grads."""

    method: Method
    parents: tuple[str, ...]
    bearings: tuple[float, ...]
    lengths: tuple[float, ...]
    side: Side | None
    on_ground: bool
    rise: float | None
    summary: Message


def _computed_document(derivation: Derivation) -> ComputedDocument | None:
    if (construction := derivation.construction) is None:
        return None
    return {
        "method": construction.method,
        "parents": derivation.parent_names,
        "bearings": construction.bearings,
        "lengths": construction.lengths,
        "side": construction.side,
        "on_ground": construction.is_on_ground,
        "rise": construction.rise,
        "summary": derivation.message,
    }


class PhotoDocument(TypedDict):
    """A photograph of a point: its SHA-256, its type, and its size in bytes."""

    digest: str
    media_type: str
    size: int


def _photo_document(photo: Photo) -> PhotoDocument:
    return {"digest": photo.digest, "media_type": photo.media_type, "size": photo.size}


class AdjustedDocument(TypedDict):
    """The network adjustment that gave a point its position, in ECEF."""

    position: Vector
    sigmas: Vector
    epoch: float | None
    velocity: VelocityDocument | None
    rule: str | None
    control: tuple[str, ...]
    baselines: tuple[str, ...]
    sessions: dict[int, str]
    network_digest: str
    origin: Origin
    verdict: Verdict
    override: str | None
    held: dict[str, Vector]
    point_class: PointClass | None
    class_source: ClassSource | None
    hangs_on: dict[str, ControlKind] | None
    remarks: list[Message]


def _adjusted_document(record: AdjustedRecord) -> AdjustedDocument:
    return {
        "position": record.position,
        "sigmas": record.sigmas,
        "epoch": record.epoch,
        "velocity": velocity_document(record.velocity) if record.velocity else None,
        "rule": record.rule,
        "control": record.control,
        "baselines": record.baselines,
        "sessions": record.sessions,
        "network_digest": record.network_digest,
        "origin": record.origin,
        "verdict": record.verdict,
        "override": record.override,
        "held": dict(record.held),
        "point_class": record.classing.point_class if record.classing else None,
        "class_source": record.classing.source if record.classing else None,
        "hangs_on": record.hangs_on,
        "remarks": record.remarks,
    }


class PointDocument(CoordinatesDocument):
    """A point's ground mark, its verdict, and all that it rests on."""

    name: str
    code: str
    compliant: bool | None
    verdict: Verdict
    origin: Origin
    simulated: bool
    replayed: bool
    standing: Standing
    checks: list[CheckDocument]
    second_occupation_from: datetime | None
    hidden: HiddenDocument | None
    computed: ComputedDocument | None
    adjusted: AdjustedDocument | None
    staked: StakeoutDocument | None
    within_tolerance: bool | None
    occupations: list[OccupationDocument]
    note: str
    photos: list[PhotoDocument]


def point_document(point: Point) -> PointDocument:
    verdict, origin = point.verdict, point.origin
    return {
        "name": point.name,
        "code": point.code,
        **coordinates_document(point.coordinates),
        "compliant": is_compliant(verdict),
        "verdict": verdict,
        "origin": origin,
        "simulated": origin is Origin.SIMULATED,
        "replayed": origin is Origin.REPLAYED,
        "standing": point.standing,
        "checks": list(map(check_document, point.checks)),
        "second_occupation_from": point.second_occupation_from,
        "hidden": _hidden_document(point.derived) if point.derived else None,
        "computed": _computed_document(point.derived) if point.derived else None,
        "adjusted": _adjusted_document(point.adjusted) if point.adjusted else None,
        "staked": stakeout_document(point.target, point.coordinates) if point.target else None,
        "within_tolerance": is_within_tolerance(point),
        "occupations": [occupation_document(point, record) for record in point.occupations],
        "note": point.note,
        "photos": list(map(_photo_document, point.photos)),
    }


class ListedPointDocument(PointDocument):
    """A point of a list, and whether something that it rests on has changed since."""

    out_of_date: bool


def listed_document(point: Point, *, is_out_of_date: bool) -> ListedPointDocument:
    return {**point_document(point), "out_of_date": is_out_of_date}


class PointDetailDocument(PointDocument):
    """A point with its history, and warnings if it is out of date."""

    history: list[EntryDocument]
    warnings: list[Message]


def detail_document(
    point: Point, history: Sequence[Entry], warnings: Sequence[Message]
) -> PointDetailDocument:
    return {
        **point_document(point),
        "history": list(map(entry_document, history)),
        "warnings": list(warnings),
    }


class EditedPointDocument(PointDocument):
    """A point that was corrected, typed in or computed, with any warnings."""

    warnings: list[Message]


def edited_document(point: Point, warnings: Sequence[Message]) -> EditedPointDocument:
    return {**point_document(point), "warnings": list(warnings)}


class RangeDocument(TypedDict):
    """The names of the points that one change corrected or deleted."""

    names: list[str]
    warnings: list[Message]


def range_document(points: Iterable[Point], warnings: Sequence[Message]) -> RangeDocument:
    return {"names": [point.name for point in points], "warnings": list(warnings)}


class MovedDocument(RangeDocument):
    """The points that went to another job, and the lines that went with them, as named there."""

    lines: list[str]


def is_compliant(verdict: Verdict) -> bool | None:
    """None for what no rule has judged."""
    return None if verdict is Verdict.UNCHECKED else verdict is Verdict.COMPLIANT
