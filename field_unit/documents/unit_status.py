"""The running unit's state. controller/unit/status.py builds it."""

from datetime import datetime
from enum import StrEnum

from typing_extensions import TypedDict

from drivers.message import Message, Term
from drivers.reference import BaseOrigin
from drivers.system.modem import State as ModemState
from field_unit.documents.coordinates import GeodeticDocument, Vector
from field_unit.documents.corrections import ReferenceDocument, TrafficDocument
from field_unit.documents.epochs import EpochDocument
from field_unit.documents.sessions import SessionDocument


class ReceiverState(Term):
    """Whether the unit has its receiver."""

    SETTING_UP = "setting up"
    CONNECTED = "connected"
    LOST = "lost"


class LinkState(Term):
    """How a source of corrections, or a base's output, is doing."""

    STANDING_BY = "standing by"
    STARTING = "starting"
    WORKING = "working"
    FAILING = "failing"


class ReceiverStatus(TypedDict):
    """The receiver, the settings that it refused, and what has been read from it."""

    source: str
    state: ReceiverState
    identity: Message | None
    configured: bool
    refused: tuple[str, ...]
    warnings: tuple[Message, ...]
    frames: int
    bad_checksums: int
    dropped_bytes: int


class LinkStatus(TypedDict):
    """A link that the unit keeps open, and why it fails, if it does."""

    name: str
    state: LinkState
    problem: Message | None


class SourceStatus(LinkStatus, TrafficDocument):
    """A source of corrections. `age` is the seconds since its last observations."""

    age: float | None
    radio: Message | None


class CorrectionsStatus(TypedDict):
    """A rover's sources, the best first, and the name of the one in use."""

    active: str
    sources: list[SourceStatus]


class ReferenceStatus(ReferenceDocument):
    """The rover's reference, and how far away it is."""

    distance: float | None


class OutputDetails(TypedDict, total=False):
    """The keys that only some kinds of output have: a radio, the unit's caster, or an upload."""

    address: str
    rovers: int
    epochs_dropped: int
    radio: Message
    read_back: bool
    messages: Message
    load: float


class OutputStatus(LinkStatus, OutputDetails):
    """One way in which a base sends its corrections."""

    bytes_sent: int


class BaseStatus(TypedDict):
    """The unit as a base: how far its start has come, its position and its outputs."""

    phase: str
    seconds: int
    seconds_needed: int
    origin: BaseOrigin
    name: str
    mark: GeodeticDocument | None
    antenna: Message
    antenna_height: float
    broadcast_xyz: Vector | None
    started: datetime | None
    resumed: bool
    outputs: list[OutputStatus]


class PlannedSession(TypedDict):
    """A session that waits for its start."""

    session: int
    start: datetime | None


class StaticStatus(TypedDict):
    """The session being logged, and those planned after it."""

    session: SessionDocument | None
    planned: list[PlannedSession]


class PositionOutStatus(TypedDict):
    """The port that gives other programs the position."""

    address: str
    port: int
    clients: int


class StorageStatus(TypedDict):
    """The room that is left on the disk."""

    free_bytes: int | None


class PowerStatus(TypedDict):
    """The battery, as its gauge reads it."""

    percent: float
    volts: float | None
    charging: bool
    seconds_left: float | None


class ModemStatus(TypedDict):
    """The mobile modem. `signal` is a percentage."""

    state: ModemState
    registration: str | None
    operator: str | None
    technology: str | None
    signal: int | None
    bytes_used: int | None


class Alarm(TypedDict):
    """Something that the surveyor should know. The id stays while the message's figures change."""

    id: str
    message: Message


class Activity(Term):
    """What a unit that is not a rover is doing."""

    SENDING = "sending"
    NOT_SENDING = "not sending"
    SURVEYING = "surveying in"
    LOGGING = "logging"
    NOT_LOGGING = "not logging"
    STARTING = "starting"
    READY = "ready"
    IDLE = "idle"


class Level(StrEnum):
    """How well the unit meets its role's needs. It is quiet when nothing is asked of it."""

    GOOD = "good"
    WARN = "warn"
    BAD = "bad"
    QUIET = "quiet"


class Condition(TypedDict):
    """The unit at a glance. With no `activity`, the epoch's fix is what matters."""

    activity: Activity | None
    level: Level


class UnitStatus(TypedDict):
    """All that the unit is doing. `role` is rover, base, static or idle; `battery` a percentage."""

    role: str
    condition: Condition
    job: str | None
    receiver: ReceiverStatus
    epoch: EpochDocument | None
    corrections: CorrectionsStatus | None
    reference: ReferenceStatus | None
    base: BaseStatus | None
    static: StaticStatus | None
    position_out: PositionOutStatus | None
    storage: StorageStatus
    battery: int | None
    power: PowerStatus | None
    modem: ModemStatus | None
    alarms: list[Alarm]
