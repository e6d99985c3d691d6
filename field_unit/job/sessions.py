"""A job's static sessions: a numbered folder each, with its record and its rule book.

Whoever logs a session, or packs it, holds the lock on its folder.
"""

import json
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from shutil import rmtree
from tempfile import mkdtemp
from typing import TYPE_CHECKING, Any

from drivers.errors import InputError, StorageError
from drivers.message import Message, Remedy, Term
from field_unit.files.atomic import sync_folder, write_atomically, write_error
from field_unit.files.locks import locked
from field_unit.job import database
from field_unit.job.database import DamagedJobError
from field_unit.job.format.shapes import MisshapenError
from field_unit.job.format.stored import SESSION, as_text
from field_unit.job.ledger import Ledger
from field_unit.job.raw_data import count, missing_part
from field_unit.job.session_history import SessionHistory, belongs_in_the_chain, with_form
from field_unit.job.session_progress import Progress, read_progress, write_progress
from field_unit.job.stamps import is_packed
from field_unit.rules.book import Citation, RuleBook, StaticRule, stored_book
from field_unit.survey.static.form import Form
from field_unit.survey.static.import_problems import problem_of_import
from field_unit.survey.static.session import Assessment, Session, SessionOutcome

if TYPE_CHECKING:
    from field_unit.survey.static.tally import Tally

_RECORD, _BOOK = "session.json", "rules.toml"


class SessionState(Term):
    """How far a session has come."""

    PLANNED = "planned"
    WAITING = "waiting for data"
    LOGGING = "logging"
    INTERRUPTED = "interrupted"
    ENDED = "ended"


class Sessions:
    """The static sessions of one job."""

    def __init__(self, job: Path, connection: sqlite3.Connection | None = None) -> None:
        """With no connection of an open job, it can be used from any thread."""
        self.job, self.root = job, job / "sessions"
        self._connection = connection
        self._unstored_books: dict[str, RuleBook] = {}

    def folder(self, number: int) -> Path:
        return self.root / f"{number:04}"

    def numbers(self) -> list[int]:
        return sorted(int(path.name) for path in self.root.glob("[0-9]*") if path.name.isdecimal())

    def all(self) -> list[Session]:
        return self._current(list(map(self._filed_or_chained, self.numbers())))

    def unended(self, after: int = 0) -> list[Session]:
        """A damaged record must not stop the logging of the others; an audit tells of it."""
        found = []
        for number in (each for each in self.numbers() if each > after):
            with suppress(DamagedJobError, InputError):
                if not self.filed(number).ending and not (session := self.get(number)).ending:
                    found.append(session)
        return found

    def get(self, number: int) -> Session:
        return self._current([self._filed_or_chained(number)])[0]

    def filed(self, number: int) -> Session:
        """As the record in its folder has it."""
        if not self.folder(number).is_dir():
            raise InputError(
                Message("The job has no session {number}.", number=number),
                remedy=Remedy(cli="`field-unit static list` has them."),
                code="no_such_session",
            )
        try:
            session = SESSION.read(json.loads((self.folder(number) / _RECORD).read_bytes()))
        except MisshapenError as error:
            raise DamagedJobError(
                Message(
                    "the record of session {number} is unreadable: {reason}",
                    number=number,
                    reason=error,
                )
            ) from error
        except (OSError, ValueError, RecursionError) as error:
            raise DamagedJobError(
                Message("the record of session {number} is unreadable", number=number)
            ) from error
        return replace(session, number=number)

    def is_as_in_the_history(self, number: int) -> bool:
        filed = self.filed(number)  # first, since the history is written before it
        with self._history(write=False) as history:
            return history.has_had(filed)

    def add(self, draft: Session, book: RuleBook) -> Session:
        with self.new_folder() as folder:
            return self.enter(folder, draft, book)

    @contextmanager
    def new_folder(self) -> Iterator[Path]:
        """A hidden one to fill, which is removed again unless it is entered as a session."""
        try:
            self.root.mkdir(exist_ok=True)
            folder = Path(mkdtemp(prefix=".new-", dir=self.root))
            try:
                folder.chmod(self.root.stat().st_mode)
                yield folder
            finally:
                rmtree(folder, ignore_errors=True)
        except OSError as error:
            raise write_error(self.root, error) from error

    def enter(
        self, folder: Path, draft: Session, book: RuleBook, admit: Callable[[], None] = lambda: None
    ) -> Session:
        """Under the next number. A power cut leaves a whole session or none.

        `admit` may still refuse it, at a time when no other session can be entered.
        """
        with locked(self.root):
            admit()
            taken = self.numbers()
            with suppress(StorageError), self._history(write=False) as history:
                taken += history.numbers()  # one whose folder is gone keeps its number
            self._upgrade_the_job()
            session = replace(draft, number=max(taken, default=0) + 1)
            write_atomically(folder / _BOOK, book.text.encode())
            write_atomically(folder / _RECORD, _record(session))
            folder.rename(self.folder(session.number))
            sync_folder(self.root)
            sync_folder(self.job)
            self._chain_if_ended(session)
        return session

    def update(self, number: int, change: Callable[[Session], Session]) -> Session:
        """Returns it as it reads back, which is what any later digest of it will see."""
        with locked(self.root):
            filed = self._filed_or_chained(number)
            if belongs_in_the_chain(self._current([filed])[0]):
                with self._history(write=True) as history:
                    old = history.current(filed)
                    history.record_change(old, new := change(old))
                write_atomically(self.folder(number) / _RECORD, _record(new))
                return self.filed(number)
            self._upgrade_the_job()
            write_atomically(self.folder(number) / _RECORD, _record(new := change(filed)))
            self._chain_if_ended(new)
            return self.filed(number)

    def settle(self, number: int) -> Session:
        """Takes an ended one into the history, and brings the copy in its folder up to date."""
        return self.update(number, lambda unchanged: unchanged)

    def set(self, number: int, **changes: Any) -> Session:  # noqa: ANN401 - a session's fields
        return self.update(number, lambda session: replace(session, **changes))

    def edit(self, number: int, change: Callable[[Form], Form]) -> Session:
        return self.update(number, lambda session: with_form(session, change(session.form)))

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
        if book := self._unstored_books.get(session.book.digest):
            return book
        for name in (_BOOK, _later_book(session.book)):
            with suppress(OSError):
                text = (self.folder(session.number) / name).read_bytes()
                if sha256(text).hexdigest() == session.book.digest:
                    return stored_book(text.decode(), Message("The session's rule book"))
        raise DamagedJobError(
            Message(
                "the rule book of session {number} is missing or altered", number=session.number
            )
        )

    def know(self, book: RuleBook) -> None:
        """So that a session can cite it before it is stored."""
        self._unstored_books[book.citation.digest] = book

    def keep_book(self, number: int, book: RuleBook) -> None:
        """Beside the one that it was logged under, which an undo may bring back."""
        write_atomically(self.folder(number) / _later_book(book.citation), book.text.encode())

    def rule(self, session: Session) -> StaticRule | None:
        return self.book(session).static_rule(session.form.rule) if session.form.rule else None

    def progress(self, session: Session) -> Progress:
        """As its logger last reported it; or, once its raw files have been counted, as they are."""
        if session.outcome:
            return Progress(session.outcome.logged)
        reported = read_progress(self.folder(session.number))
        return reported or Progress(session.tally(self.rule(session)).logged)

    def problem(self, judged: Assessment) -> Message | None:
        session = judged.session
        for part, digest in session.outcome.digests.items() if session.outcome else ():
            if digest is None:
                return missing_part(part).message
        if session.ending and session.parts and not judged.files:
            return Message(
                "Its files are not written yet, or are out of date.",
                remedy=Remedy(
                    cli="Run `field-unit static pack`.", page="Wait, or save the session again."
                ),
            )
        if session.imported:
            return problem_of_import(judged, self.book(session).content.house)
        return None if session.ending else self.progress(session).problem

    def tell_progress(self, session: Session, progress: Progress) -> None:
        write_progress(self.folder(session.number), progress)

    def assess(self, session: Session, among: list[Session] | None = None) -> Assessment:
        def alone(each: Session) -> Assessment:
            return Assessment(each, self.rule(each), self.progress(each).logged)

        judged = alone(session)
        if judged.rule and judged.rule.limits.second_session:
            others = self.all() if among is None else among
            judged = judged.beside(
                alone(o) for o in others if o.outcome and o.form.point == session.form.point
            )
        return replace(judged, files=session.files) if is_packed(judged) else judged

    def part_path(self, session: Session, part: str) -> Path:
        """One that was logged to a card is also found once it has been copied to the session."""
        copied = self.folder(session.number) / Path(part).name
        return copied if copied.exists() else self.folder(session.number) / part

    def part_paths(self, session: Session) -> dict[str, Path]:
        return {part: self.part_path(session, part) for part in session.parts}

    def replay(
        self, session: Session, rule: StaticRule | None = None
    ) -> tuple["Tally", SessionOutcome]:
        """Counts its raw files, under its own rule unless given another."""
        return count(session, self.part_paths(session), rule or self.rule(session))

    def _chain_if_ended(self, session: Session) -> None:
        """Logging must end whatever the state of the job's file. Packing takes it in later."""
        if belongs_in_the_chain(session):
            with suppress(StorageError), self._history(write=True) as history:
                history.record_end(session)

    def _filed_or_chained(self, number: int) -> Session:
        """The record of an ended session is only a copy, so losing it loses nothing."""
        try:
            return self.filed(number)
        except DamagedJobError:
            with self._history(write=False) as history:
                if chained := history.get(number):
                    return chained
            raise

    def _current(self, filed: list[Session]) -> list[Session]:
        """While the job's file cannot be opened, the folders' copies keep the logger going."""
        with ExitStack() as stack:
            try:
                if not any(session.parts for session in filed):
                    return filed
                history = stack.enter_context(self._history(write=False))
            except StorageError:
                return filed
            return list(map(history.current, filed))

    def _upgrade_the_job(self) -> None:
        """So that an older release says that the job is newer, and not that it is damaged."""
        with suppress(StorageError), self._connected() as connection:
            database.upgrade(connection)

    @contextmanager
    def _history(self, *, write: bool) -> Iterator[SessionHistory]:
        with self._connected() as connection, database.transaction(connection, write=write):
            yield SessionHistory(Ledger(connection))

    @contextmanager
    def _connected(self) -> Iterator[sqlite3.Connection]:
        if self._connection:
            yield self._connection
        else:
            with closing(database.connect(self.job / database.FILE_NAME)) as connection:
                yield connection


def _record(session: Session) -> bytes:
    return as_text(SESSION.write(session), indent=1).encode(errors="backslashreplace")


def _later_book(citation: Citation) -> str:
    return f"rules-{''.join(filter(str.isalnum, citation.digest[:12]))}.toml"
