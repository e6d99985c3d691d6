"""What the surveyor is doing with the pole. controller/handheld/status.py builds it."""

from enum import StrEnum
from typing import Literal, NotRequired

from typing_extensions import TypedDict

from drivers.epoch import System
from drivers.message import Message
from field_unit.documents.checks import CheckDocument
from field_unit.documents.coordinates import CoordinatesDocument, Vector
from field_unit.documents.measurements import DifferenceDocument
from field_unit.documents.points import PointDocument
from field_unit.documents.stakeout import StakeoutDocument, StakingDocument
from field_unit.documents.unit_status import UnitStatus
from field_unit.job.staking import Order
from field_unit.job.storing import IfExists
from field_unit.rules.book import Technique


class TaskState(StrEnum):
    """How far an occupation has come."""

    RUNNING = "running"
    SAVING = "saving"
    STORED = "stored"
    REFUSED = "refused"
    NAME_TAKEN = "name_taken"
    FAILED = "failed"


class OpenJobStatus(TypedDict):
    """The open job. `entry` is its latest history entry, so it grows with every change."""

    name: str
    entry: int
    crs: str
    metres_per_unit: float
    geoid: str | None
    calibrated: bool
    stake_tolerance: float


class PoleStatus(TypedDict):
    """What is set for the next point."""

    name: str
    code: str
    antenna_height: float | None
    rule: str
    epochs: int | None
    antenna: str
    technique: Technique | None
    base_xyz: Vector | None
    line: str | None
    is_on_arc: bool


class WalkStatus(TypedDict):
    """How many points a walk has stored, and the metres or seconds until the next is due."""

    stored: int
    to_go: float
    unit: Literal["m", "s"]
    is_on_the_move: bool


class OccupationStatus(TypedDict):
    """The occupation in hand. While `undecided`, it is measured but neither stored nor dropped."""

    state: TaskState
    undecided: bool
    kind: Literal["point", "check", "walk"]
    name: str
    epochs: int
    wanted: int
    problem: NotRequired[Message | None]
    checks: NotRequired[list[CheckDocument]]
    can_retry: NotRequired[bool]
    point: NotRequired[PointDocument | None]
    missed: NotRequired[list[str]]
    difference: NotRequired[DifferenceDocument | None]
    choices: NotRequired[tuple[IfExists, ...]]
    warnings: NotRequired[list[Message]]
    walk: NotRequired[WalkStatus]
    entry: NotRequired[int]  # of the history, that stored it


class SatelliteStatus(TypedDict):
    """A satellite in view. Its signal is in dB-Hz."""

    system: System
    number: int
    elevation: int | None
    azimuth: int | None
    carrier_to_noise: int | None
    used: bool


class HandheldStatus(TypedDict):
    """The job, the pole and the occupation in hand (`stay`). `stays` counts those begun."""

    open_job: OpenJobStatus | None
    pole: PoleStatus
    here: CoordinatesDocument | None
    base_place: CoordinatesDocument | None
    suggested_crs: str | None
    rule_in_force: str
    checklist: list[CheckDocument]
    stays: int
    stay: OccupationStatus | None
    staking: StakingDocument | None
    stake_order: Order | None
    stakeout: StakeoutDocument | None
    stakeout_problem: Message | None
    sky: list[SatelliteStatus]


class PageStatus(UnitStatus, HandheldStatus):
    """All that the page shows live. `started` changes whenever the unit starts again."""

    mask: int
    started: float
    demo: dict[str, bool] | None


class PushedStatus(PageStatus):
    """A status with the unit's clock, by which a page can tell one that was held up."""

    sent: float
