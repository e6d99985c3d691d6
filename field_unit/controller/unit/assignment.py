"""What a unit is to do, and its memory of that across a power cut."""

import logging
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from drivers.errors import InputError
from field_unit.files.atomic import write_atomically
from field_unit.files.toml import Table
from field_unit.survey.base import BasePlan

log = logging.getLogger(__name__)


class Role(StrEnum):
    ROVER = "rover"
    BASE = "base"
    STATIC = "static"
    IDLE = "idle"


@dataclass(frozen=True, slots=True)
class Assignment:
    role: Role
    job: Path | None = None
    corrections: tuple[str, ...] = ()  # a rover's sources, the best first
    base: BasePlan | None = None


class _Stored(Table):
    format: Literal[1]
    configured: Assignment
    current: Assignment


class AssignmentStore:
    def __init__(self, folder: Path, configured: Assignment) -> None:
        self._path, self._configured = folder / "duty.json", configured

    def recall(self) -> Assignment:
        """As it was left, except for what has been edited in the settings file since."""
        stored = self._read()
        if stored is None:
            return self._configured
        edited = {
            field.name: value
            for field in fields(Assignment)
            if (value := getattr(self._configured, field.name))
            != getattr(stored.configured, field.name)
        }
        return replace(stored.current, **edited)

    def keep(self, assignment: Assignment) -> None:
        stored = _Stored(format=1, configured=self._configured, current=assignment)
        write_atomically(self._path, stored.model_dump_json(indent=1).encode())

    def _read(self) -> _Stored | None:
        try:
            return _Stored.model_validate_json(self._path.read_bytes())
        except FileNotFoundError:
            return None
        except (ValidationError, InputError):
            aside = self._path.with_name(f"duty-{self._path.stat().st_mtime_ns}.unreadable")
            self._path.rename(aside)
            log.warning(f"The last role cannot be read, and is kept as {aside}; set it again.")
            return None
