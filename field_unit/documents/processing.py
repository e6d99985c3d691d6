"""The processing of a job's static sessions."""

from typing import TYPE_CHECKING

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.baseline.treatment import Troposphere
from field_unit.documents.adjustments import AdjustmentDocument, adjustment_document
from field_unit.documents.baselines import BaselineDocument, BaselineEnds, baseline_document
from field_unit.documents.coordinates import Vector
from field_unit.documents.points import PointDocument, point_document
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.office.baseline.method import Engine
from field_unit.survey.point import Origin

if TYPE_CHECKING:  # the unit describes these documents without loading scipy
    from field_unit.office.processing import Processed
    from field_unit.office.selection import Use
    from field_unit.office.session_pairs import SessionPair


class SessionPairDocument(BaselineEnds):
    """Two overlapping sessions. `use` is used, dependent, weak, unsolved or left out."""

    use: str
    sessions: list[str]


class SolvedPairDocument(SessionPairDocument, BaselineDocument):
    """A pair of sessions, and its baseline."""


class UnsolvedPairDocument(SessionPairDocument):
    """A pair of sessions that gave no baseline."""

    fixed: bool


def _pair_document(pair: "SessionPair", use: "Use") -> SolvedPairDocument | UnsolvedPairDocument:
    ends: SessionPairDocument = {
        "id": pair.id,
        "from": pair.base.station,
        "to": pair.rover.station,
        "use": use,
        "sessions": [end.id for end in pair.ends if end.session],
    }
    if pair.baseline is None:
        unsolved: UnsolvedPairDocument = {**ends, "fixed": False}
        return unsolved
    solved: SolvedPairDocument = {**ends, **baseline_document(pair.baseline)}
    return solved


class ProcessingDocument(TypedDict):
    """The baselines, their adjustment, and the points that it proposes."""

    origin: Origin
    control_from_headers: list[str]
    baselines: list[SolvedPairDocument | UnsolvedPairDocument]
    adjustment: AdjustmentDocument
    points: list[PointDocument]
    problems: list[Message]
    warnings: list[Message]


def processing_document(processed: "Processed") -> ProcessingDocument:
    adjusted = processed.adjustment
    return {
        "origin": processed.origin,
        "control_from_headers": [
            name for name, kind in adjusted.control_kinds.items() if kind is ControlKind.HEADER
        ],
        "baselines": [_pair_document(pair, use) for pair, use in processed.uses.items()],
        "adjustment": adjustment_document(adjusted),
        "points": list(map(point_document, processed.points)),
        "problems": processed.problems,
        "warnings": processed.warnings,
    }


class RunDocument(ProcessingDocument):
    """A processing that the job's folder keeps. `run` names it, for accepting it."""

    run: str


class InputFileDocument(TypedDict):
    """A file that was uploaded for the processing."""

    name: str
    bytes: int


class RunOptionsDocument(TypedDict):
    """What a processing was asked to do: what to leave out, and which control not to hold."""

    mask: float
    troposphere: Troposphere | None
    without: list[str]
    free: list[str]
    classes: dict[str, ControlKind]
    velocities: dict[str, Vector]
    control_from_headers: bool
    troposphere_model: TroposphereModel | None
    weather: dict[str, float | None] | None
    without_satellites: list[str]
    engine: Engine
    second_opinion: bool


class ObservedPointDocument(TypedDict):
    """A point with sessions, and the classes that may be chosen for it."""

    name: str
    classes: list[ControlKind]


class ProcessingStatus(TypedDict):
    """A job's processing. `progress` is the baselines solved so far, and their number."""

    files: list[InputFileDocument]
    observed: list[ObservedPointDocument]
    running: bool
    progress: tuple[int, int] | None
    result: RunDocument | None
    problem: Message | None
    order: RunOptionsDocument | None


class AcceptedDocument(TypedDict):
    """The names of the points that went into the job as control."""

    accepted: list[str]
