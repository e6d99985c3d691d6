"""All that a request can reach."""

import asyncio
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from aiohttp import web

from drivers.message import Message
from field_unit.controller.handheld.handheld import Handheld
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.unit import Unit
from field_unit.documents.processing import RunOptionsDocument


class Playground(Protocol):
    """A simulated field, in the demo."""

    @property
    def faults(self) -> Mapping[str, bool]: ...

    def walk(self, east: float, north: float) -> None: ...

    def switch(self, fault: str, is_on: bool) -> None: ...


class ProcessingRun(NamedTuple):
    """A processing that the page started. Its task gives the reason if it failed."""

    task: asyncio.Task[Message | None]
    options: RunOptionsDocument


@dataclass(frozen=True, slots=True)
class AppState:
    """The running unit, and what its page keeps from one request to the next."""

    handheld: Handheld
    settings_changed: asyncio.Event  # upon which the unit starts again
    playground: Playground | None = None
    runs: dict[Path, ProcessingRun] = field(default_factory=dict)  # the latest of each job
    started: float = field(default_factory=time.monotonic)

    @property
    def unit(self) -> Unit:
        return self.handheld.unit

    @property
    def config(self) -> Config:
        return self.unit.config


APP_STATE = web.AppKey("app_state", AppState)
