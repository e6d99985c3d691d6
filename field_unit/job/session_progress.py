"""What an open session's logger last reported, kept in its folder for other processes to read."""

import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from drivers.message import Message
from field_unit.job.format.stored import LOGGED
from field_unit.survey.static.logged import Logged

_FILE = "progress.json"


@dataclass(frozen=True, slots=True)
class Progress:
    """What has been logged so far, and what hinders the logging."""

    logged: Logged
    problem: Message | None = None


def read_progress(folder: Path) -> Progress | None:
    with suppress(OSError, ValueError, LookupError, TypeError):
        stored = json.loads((folder / _FILE).read_bytes())
        problem = stored["problem"]
        if isinstance(problem, str):  # from a logger of format 1
            return Progress(LOGGED.read(stored["logged"]), Message("{text}", text=problem))
        return Progress(LOGGED.read(stored["logged"]), problem and Message.from_wire(problem))
    return None


def write_progress(folder: Path, progress: Progress) -> None:
    """Never synced, since the raw files can tell it all again."""
    draft = folder / f".{_FILE}"
    with suppress(OSError):
        problem = progress.problem and progress.problem.to_wire()
        draft.write_text(json.dumps({"logged": LOGGED.write(progress.logged), "problem": problem}))
        draft.replace(folder / _FILE)
