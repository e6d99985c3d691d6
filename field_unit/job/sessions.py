"""A job's static sessions: a numbered folder each, with its record and its rule book.

Whoever logs a session, or packs it, holds the lock on its folder.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple, dataclass, fields, replace
from enum import StrEnum
from functools import cache, lru_cache
from hashlib import sha256
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from pydantic import TypeAdapter, ValidationError

from drivers.errors import InputError, StorageError
from drivers.framing.framer import Framer
from drivers.links.capture import read_capture
from field_unit.files.atomic import sync_folder, write_atomically, write_error
from field_unit.files.locks import locked
from field_unit.geodesy.antenna import Slant
from field_unit.job.database import DamagedJobError
from field_unit.rules.book import RuleBook, StaticRule
from field_unit.survey.static.form import Form
from field_unit.survey.static.session import Assessment, Session, SessionOutcome
from field_unit.survey.static.tally import Logged, Tally

_RECORD, _BOOK, _PROGRESS = "session.json", "rules.toml", "progress.json"


class SessionState(StrEnum):
    PLANNED = "planned"
    WAITING = "waiting for data"
    LOGGING = "logging"
    INTERRUPTED = "interrupted"
    ENDED = "ended"


@dataclass(frozen=True, slots=True)
class Progress:
    logged: Logged
    problem: str | None = None


class Sessions:
    def __init__(self, job: Path) -> None:
        self.job, self.root = job, job / "sessions"

    def folder(self, number: int) -> Path:
        return self.root / f"{number:04}"

    def numbers(self) -> list[int]:
        return sorted(int(path.name) for path in self.root.glob("[0-9]*") if path.name.isdecimal())

    def all(self) -> list[Session]:
        return [self.get(number) for number in self.numbers()]

    def unended(self, after: int = 0) -> list[Session]:
        """A damaged record must not stop the logging of the others; an audit tells of it."""
        found = []
        for number in (each for each in self.numbers() if each > after):
            with suppress(DamagedJobError, InputError):
                found += [session] if (session := self.get(number)).ending is None else []
        return found

    def get(self, number: int) -> Session:
        if not self.folder(number).is_dir():
            raise InputError(f"The job has no session {number}; `field-unit static list` has them.")
        try:
            session: Session = _adapter(Session).validate_json(
                (self.folder(number) / _RECORD).read_bytes()
            )
        except (OSError, ValidationError, InputError) as error:
            raise DamagedJobError(f"the record of session {number} is unreadable") from error
        return replace(session, number=number)

    def add(self, draft: Session, book: RuleBook) -> Session:
        """Under the next number. A power cut leaves a whole session or none."""
        try:
            self.root.mkdir(exist_ok=True)
            with locked(self.root):
                session = replace(draft, number=max(self.numbers(), default=0) + 1)
                folder = Path(mkdtemp(prefix=".new-", dir=self.root))
                folder.chmod(self.root.stat().st_mode)
                write_atomically(folder / _BOOK, book.text.encode())
                write_atomically(folder / _RECORD, _json(session))
                folder.rename(self.folder(session.number))
            sync_folder(self.root)
            sync_folder(self.job)
        except OSError as error:
            raise write_error(self.root, error) from error
        return session

    def update(self, number: int, change: Callable[[Session], Session]) -> Session:
        with locked(self.root):
            write_atomically(self.folder(number) / _RECORD, _json(change(self.get(number))))
            return self.get(number)

    def set(self, number: int, **changes: Any) -> Session:  # noqa: ANN401 - a session's fields
        return self.update(number, lambda session: replace(session, **changes))

    def edit(self, number: int, change: Callable[[Form], Form]) -> Session:
        """What the form said before stays in the record."""

        def edited(session: Session) -> Session:
            old, new = session.form, change(session.form)
            pairs = ((f.name, getattr(old, f.name), getattr(new, f.name)) for f in fields(Form))
            told = (
                f"{name}: {_shown(was)} → {_shown(now)}"
                for name, was, now in pairs
                if was and was != now and name != "notes"
            )
            return replace(session, form=new, changes=(*session.changes, *told))

        return self.update(number, edited)

    @contextmanager
    def lock(self, number: int, *, wait: bool) -> Iterator[bool]:
        with locked(self.folder(number), wait=wait) as is_held:
            yield is_held

    def state(self, session: Session) -> SessionState:
        if session.ending:
            return SessionState.ENDED
        with self.lock(session.number, wait=False) as is_unattended:
            if session.parts:
                return SessionState.INTERRUPTED if is_unattended else SessionState.LOGGING
            return SessionState.PLANNED if is_unattended else SessionState.WAITING

    def book(self, session: Session) -> RuleBook:
        try:
            text = (self.folder(session.number) / _BOOK).read_bytes()
        except OSError:
            text = b""
        if sha256(text).hexdigest() != session.book.digest:
            raise DamagedJobError(
                f"the rule book of session {session.number} is missing or altered"
            )
        return _parsed_book(text.decode())

    def rule(self, session: Session) -> StaticRule | None:
        return self.book(session).static_rule(session.form.rule) if session.form.rule else None

    def progress(self, session: Session) -> Progress:
        """As last told by whoever logs it; once it has been gone through again, as found then."""
        if session.outcome:
            return Progress(session.outcome.logged)
        with suppress(OSError, ValidationError):
            told: Progress = _adapter(Progress).validate_json(
                (self.folder(session.number) / _PROGRESS).read_bytes()
            )
            return told
        return Progress(session.tally(self.rule(session)).logged)

    def problem(self, judged: Assessment) -> str | None:
        session = judged.session
        for part, digest in session.outcome.digests.items() if session.outcome else ():
            if digest is None:
                return str(missing_part(part))
        if session.ending and session.parts and not judged.files:
            return (
                "Its files are not written yet, or are out of date; run `field-unit static pack`."
            )
        return None if session.ending else self.progress(session).problem

    def tell_progress(self, session: Session, progress: Progress) -> None:
        """Never synced, since the raw files can tell it all again."""
        draft = self.folder(session.number) / f".{_PROGRESS}"
        with suppress(OSError):
            draft.write_bytes(_json(progress))
            draft.replace(draft.with_name(_PROGRESS))

    def assess(self, session: Session, among: list[Session] | None = None) -> Assessment:
        def alone(each: Session) -> Assessment:
            return Assessment(each, self.rule(each), self.progress(each).logged)

        own = alone(session)
        if own.rule is None or own.rule.limits.second_session is None:
            return own
        others = self.all() if among is None else among
        return own.beside(
            alone(o) for o in others if o.outcome and o.form.point == session.form.point
        )

    def part_path(self, session: Session, part: str) -> Path:
        """One that was logged to a card is also found once it has been copied to the session."""
        copied = self.folder(session.number) / Path(part).name
        return copied if copied.exists() else self.folder(session.number) / part

    def replay(self, session: Session) -> tuple[Tally, SessionOutcome]:
        tally, digests = session.tally(self.rule(session)), dict[str, str | None]()
        for part in session.parts:
            framer, digest, digests[part] = Framer(), sha256(), None
            with suppress(InputError):
                for chunk in read_capture(self.part_path(session, part)):
                    digest.update(chunk)
                    tally.feed(framer.feed(chunk))
                digests[part] = digest.hexdigest()
            tally.feed(framer.finish())
        return tally, SessionOutcome(tally.logged, digests)


def missing_part(part: str) -> StorageError:
    return StorageError(
        f"{part} cannot be read; put the card back, and run `field-unit static pack`."
    )


def _shown(value: object) -> str:
    parts = astuple(value) if isinstance(value, Slant) else value
    return " ".join(map(str, parts)) if isinstance(parts, tuple) else str(value)


def _json(value: Session | Progress) -> bytes:
    kind: type = type(value)
    return _adapter(kind).dump_json(value, indent=1)


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


@lru_cache(maxsize=4)
def _parsed_book(text: str) -> RuleBook:
    return RuleBook.parse(text, "The session's rule book")
