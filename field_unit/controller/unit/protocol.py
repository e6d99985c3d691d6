"""What a command sends to the running unit, and the typed parts of what comes back."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from field_unit.controller.unit.assignment import Role
from field_unit.files.toml import Table
from field_unit.rules.book import Rule
from field_unit.survey.base import BasePlan
from field_unit.survey.occupation import FinishedOccupation, Reduction
from field_unit.survey.setup import Setup


class SocketModel(Table):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")


class AskStatus(SocketModel):
    command: Literal["status"] = "status"


class TakeRole(SocketModel):
    command: Literal["role"] = "role"
    role: Role
    corrections: tuple[str, ...] | None = None
    base: BasePlan | None = None


class UseJob(SocketModel):
    command: Literal["job"] = "job"
    job: Path


class LogSessions(SocketModel):
    command: Literal["static"] = "static"
    job: Path


class Occupy(SocketModel):
    command: Literal["occupy"] = "occupy"
    rule: Rule
    setup: Setup
    seconds: float


class Gather(SocketModel):
    command: Literal["gather"] = "gather"
    epochs: int


class Record(SocketModel):
    command: Literal["record"] = "record"
    seconds: float


class Examine(SocketModel):
    command: Literal["doctor"] = "doctor"


class Gathered(SocketModel):
    raw: bytes


class Progress(SocketModel):
    reduction: Reduction | None = None
    warning: str | None = None


class Occupied(SocketModel):
    finished: FinishedOccupation


Command = Annotated[
    AskStatus | TakeRole | UseJob | LogSessions | Occupy | Gather | Record | Examine,
    Field(discriminator="command"),
]
