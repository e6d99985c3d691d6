"""What a unit is to do, kept so that it outlasts a power cut."""

import json
import logging
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.files.atomic import write_atomically
from field_unit.job.format.shapes import TEXT, Key, choice, many, optional, record, spelt
from field_unit.job.format.stored import BASE_PLAN, as_text
from field_unit.survey.base import BasePlan

log = logging.getLogger(__name__)


class Role(Term):
    """What a unit works as."""

    ROVER = "rover"
    BASE = "base"
    STATIC = "static"
    IDLE = "idle"


@dataclass(frozen=True, slots=True)
class Assignment:
    """A role, with all that the unit needs to take it up again."""

    role: Role
    job: Path | None = None
    corrections: tuple[str, ...] = ()  # a rover's sources, the best first
    base: BasePlan | None = None


@dataclass(frozen=True, slots=True)
class _Kept:
    configured: Assignment  # what the settings said when it was kept
    current: Assignment


_ASSIGNMENT = record(
    Assignment,
    role=Key("role", choice(Role, "rover", "base", "static", "idle")),
    job=Key("job", optional(spelt(Path))),
    corrections=Key("corrections", many(TEXT)),
    base=Key("base", optional(BASE_PLAN)),
)
_KEPT = record(
    _Kept, configured=Key("configured", _ASSIGNMENT), current=Key("current", _ASSIGNMENT)
)
_FORMAT = 1


class AssignmentStore:
    """Keeps the unit's assignment in `duty.json`."""

    def __init__(self, folder: Path, configured: Assignment) -> None:
        self._path, self._configured = folder / "duty.json", configured

    def recall(self) -> Assignment:
        """As it was left, except for what has been edited in the settings file since."""
        kept = self._read()
        if kept is None:
            return self._configured
        edited = {
            field.name: value
            for field in fields(Assignment)
            if (value := getattr(self._configured, field.name))
            != getattr(kept.configured, field.name)
        }
        return replace(kept.current, **edited)

    def keep(self, assignment: Assignment) -> None:
        state = {"format": _FORMAT} | _KEPT.write(_Kept(self._configured, assignment))
        write_atomically(self._path, as_text(state, indent=1).encode(errors="backslashreplace"))

    def _read(self) -> _Kept | None:
        if not self._path.exists():
            return None
        with suppress(ValueError, InputError):
            match json.loads(self._path.read_bytes()):
                case {"format": number, **state} if number == _FORMAT:
                    return _KEPT.read(state)
        aside = self._path.with_name(f"duty-{self._path.stat().st_mtime_ns}.unreadable")
        self._path.rename(aside)
        log.warning(
            Message(
                "The last role cannot be read, and is kept as {file}.",
                file=aside,
                remedy=Remedy("Set it again."),
            )
        )
        return None
