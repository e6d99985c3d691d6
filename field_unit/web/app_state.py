"""All that a request can reach."""

import asyncio
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from aiohttp import web

from field_unit.controller.handheld.handheld import Handheld
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.unit import Unit
from field_unit.documents.checks import Document


class Playground(Protocol):
    """A simulated field, in the demo."""

    @property
    def faults(self) -> Document: ...

    def walk(self, east: float, north: float) -> None: ...

    def switch(self, fault: str, is_on: bool) -> None: ...


class Run(NamedTuple):
    """A processing. Its task gives the reason if it was refused."""

    task: asyncio.Task[str | None]
    order: Document


@dataclass(frozen=True, slots=True)
class AppState:
    handheld: Handheld
    settings_changed: asyncio.Event  # upon which the unit starts again
    playground: Playground | None = None
    runs: dict[Path, Run] = field(default_factory=dict)  # the latest of each job
    started: float = field(default_factory=time.monotonic)

    @property
    def unit(self) -> Unit:
        return self.handheld.unit

    @property
    def config(self) -> Config:
        return self.unit.config


APP_STATE = web.AppKey("site", AppState)
