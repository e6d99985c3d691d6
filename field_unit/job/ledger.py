"""An append-only, hash-chained record of states. It does not know what the states mean.

Each subject has a kind, such as "point", and a series of JSON states. Its current state is the
latest, so there is no second copy to fall out of step. A state that is much like an earlier one is
stored as a patch on the subject's latest whole state, so reading never takes more than two rows.
"""

import sqlite3
import zlib
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import closing
from datetime import UTC, datetime
from hashlib import sha256
from itertools import starmap
from operator import itemgetter
from typing import NamedTuple, TypeVar

from pydantic_core import from_json

from drivers.message import Message
from field_unit.job import database
from field_unit.job.database import DamagedJobError
from field_unit.job.format.patches import difference, patched
from field_unit.job.format.shapes import Json, MisshapenError
from field_unit.job.format.stored import Kind, as_text
from field_unit.job.history import Action, Entry, Event, worded
from field_unit.survey.revision import REVISION

T = TypeVar("T")
_IS_LATEST = "r.entry = (SELECT max(entry) FROM revisions WHERE subject = r.subject)"
_WITH_BASIS = "LEFT JOIN revisions b ON b.subject = r.subject AND b.entry = r.basis"
_HOLDS = "(instr(r.state, ?2) OR instr(b.state, ?2))"
# Format 1 stored no kind: its first subject is the settings, and the rest are points.
_KIND = "coalesce(r.kind, CASE r.subject WHEN 0 THEN 'settings' ELSE 'point' END)"


class State(NamedTuple):
    """One subject, as one entry left it."""

    subject: int
    kind: str
    name: str | None  # what it can be looked up by, among its kind
    content: Json


class _Row(NamedTuple):
    """A state as it is stored and hashed."""

    subject: int
    name: str | None
    text: str
    kind: str | None
    basis: int | None  # the entry with the whole state that the text is a patch on


class Ledger:
    """A job's history and attachments. Every method must be called inside a transaction."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    @property
    def head(self) -> str:
        row = self._db.execute("SELECT digest FROM head").fetchone()
        return str(row[0]) if row else ""

    @property
    def length(self) -> int:
        return int(self._db.execute("SELECT coalesce(max(entry), 0) FROM history").fetchone()[0])

    def append(self, action: Action, event: Event, states: Iterable[State]) -> None:
        """Each state becomes text as it is taken, so an import never holds them all as JSON."""
        database.upgrade(self._db)
        now = datetime.now(UTC).isoformat(timespec="seconds")
        entry = Entry(
            self.length + 1, now, action.value, str(worded(event)), "", as_text(event), REVISION
        )
        latest = self._db.execute("SELECT coalesce(max(subject), -1) FROM revisions").fetchone()[0]
        rows = sorted((self._row(state, latest) for state in states), key=itemgetter(0))
        entry = entry._replace(digest=_digest(self.head, entry, rows))
        self._db.execute("INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?)", entry)
        self._db.executemany(
            "INSERT INTO revisions (entry, subject, name, state, kind, basis) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            ((entry.number, *row) for row in rows),
        )
        self._db.execute("UPDATE head SET digest = ?", (entry.digest,))

    def entries(self, subject: int | None = None) -> list[Entry]:
        query = "SELECT entry, recorded, action, summary, digest, details, revision FROM "
        query += database.tables(self._db).history
        if subject is None:
            return [Entry(*row) for row in self._db.execute(f"{query} ORDER BY entry")]
        query += " WHERE entry IN (SELECT entry FROM revisions WHERE subject = ?) ORDER BY entry"
        return [Entry(*row) for row in self._db.execute(query, (subject,))]

    def entries_by_subject(self) -> dict[int, list[Entry]]:
        entries = {entry.number: entry for entry in self.entries()}
        found: dict[int, list[Entry]] = defaultdict(list)
        for subject, number in self._db.execute(
            "SELECT subject, entry FROM revisions ORDER BY 1, 2"
        ):
            found[subject] += [entries[number]] if number in entries else []
        return found

    def next_subject(self) -> int:
        return int(self._db.execute("SELECT max(subject) + 1 FROM revisions").fetchone()[0])

    def current(self, kind: Kind[T], since: int = 0) -> Iterator[State]:
        """In the order of their subjects. `since` keeps those that a later entry wrote."""
        return self._states(f"{_KIND} = ? AND r.entry > ? AND {_IS_LATEST}", kind.name, since)

    def subjects(self, kind: Kind[T]) -> list[int]:
        table = database.tables(self._db).revisions
        query = f"SELECT subject FROM {table} r WHERE {_KIND} = ? AND {_IS_LATEST} ORDER BY subject"
        return [subject for (subject,) in self._db.execute(query, (kind.name,))]

    def current_between(self, kind: Kind[T], first: int, last: int) -> Iterator[State]:
        wanted = f"r.subject BETWEEN ? AND ? AND {_KIND} = ? AND {_IS_LATEST}"
        return self._states(wanted, first, last, kind.name)

    def current_of(self, subject: int) -> State | None:
        return next(self._states(f"r.subject = ? AND {_IS_LATEST}", subject), None)

    def current_named(self, kind: Kind[T], name: str) -> State | None:
        return next(
            self._states(f"r.name = ? AND {_KIND} = ? AND {_IS_LATEST}", name, kind.name), None
        )

    def once_named(self, kind: Kind[T], name: str) -> list[int]:
        """The subjects that have ever had that name."""
        table = database.tables(self._db).revisions
        query = f"SELECT DISTINCT subject FROM {table} r WHERE name = ? AND {_KIND} = ? ORDER BY 1"
        return [subject for (subject,) in self._db.execute(query, (name, kind.name))]

    def current_names(self, kind: Kind[T]) -> set[str]:
        query = (
            f"SELECT name FROM {database.tables(self._db).revisions} r "
            f"WHERE name IS NOT NULL AND {_KIND} = ? AND {_IS_LATEST}"
        )
        return {name for (name,) in self._db.execute(query, (kind.name,))}

    def current_containing(self, text: str, kind: Kind[T]) -> Iterator[State]:
        """Those with this text in their state as stored: whole, or as a patch and its basis."""
        return self._states(f"{_KIND} = ?1 AND {_HOLDS} AND {_IS_LATEST}", kind.name, text)

    def names_containing(self, text: str, kind: Kind[T]) -> set[str]:
        """The names of those that `current_containing` finds, without reading their states."""
        query = (
            f"SELECT r.name FROM {database.tables(self._db).revisions} r {_WITH_BASIS} "
            f"WHERE r.name IS NOT NULL AND {_KIND} = ?1 AND {_HOLDS} AND {_IS_LATEST}"
        )
        return {name for (name,) in self._db.execute(query, (kind.name, text))}

    def latest_containing(self, text: str, kind: Kind[T]) -> Generator[State, None, None]:
        """As `current_containing`, from the last subject back, and read only as they are taken."""
        query = self._query(f"{_KIND} = ?1 AND {_HOLDS} AND {_IS_LATEST} ORDER BY r.subject DESC")
        with closing(self._db.execute(query, (kind.name, text))) as rows:
            yield from starmap(_state, rows)

    def current_within(
        self, ranges: Mapping[str, tuple[float, float]], kind: Kind[T]
    ) -> Iterator[State]:
        """The subjects that have ever had a number in range after each of these texts."""
        number = "CAST(substr(state, instr(state, ?) + ?, 24) AS REAL) BETWEEN ? AND ?"
        ever = f"SELECT subject FROM revisions WHERE {' AND '.join([number] * len(ranges))}"
        values = (each for text, ends in ranges.items() for each in (text, len(text), *ends))
        wanted = f"r.subject IN ({ever}) AND {_KIND} = ? AND {_IS_LATEST}"
        return self._states(wanted, *values, kind.name)

    def every_state(self, kind: Kind[T]) -> Iterator[State]:
        return self._states(f"{_KIND} = ?", kind.name)

    def written_by(self, entry: int) -> Iterator[State]:
        return self._states("r.entry = ?", entry)

    def states_of(self, subject: int) -> Iterator[State]:
        return self._states("r.subject = ?", subject)

    def before(self, entry: int, subject: int) -> State | None:
        latest = "(SELECT max(entry) FROM revisions WHERE subject = ?1 AND entry < ?2)"
        return next(self._states(f"r.subject = ?1 AND r.entry = {latest}", subject, entry), None)

    def texts(self) -> list[tuple[str | None, str]]:
        """The name and the stored text of every state that there has been."""
        return self._db.execute("SELECT name, CAST(state AS TEXT) FROM revisions").fetchall()

    def attach(self, content: bytes, *, is_packed: bool = False) -> str:
        """Gives the digest that it is kept under. No time is spent on what is packed already."""
        digest = sha256(content).hexdigest()
        deflated = zlib.compress(content, 0 if is_packed else zlib.Z_DEFAULT_COMPRESSION)
        self._db.execute("INSERT OR IGNORE INTO attachments VALUES (?, ?)", (digest, deflated))
        return digest

    def attachment(self, digest: str) -> bytes:
        row = self._db.execute("SELECT deflated FROM attachments WHERE digest = ?", (digest,))
        try:
            content = zlib.decompress(row.fetchone()[0])
        except (TypeError, zlib.error):
            content = None
        if content is None or sha256(content).hexdigest() != digest:
            raise DamagedJobError(
                Message("the stored bytes {digest} are missing or altered", digest=digest[:12])
            )
        return content

    def problems(self) -> Iterator[Message]:
        """Where the file is damaged, or the chain does not hold."""
        for (finding,) in self._db.execute("PRAGMA integrity_check").fetchall():
            if finding != "ok":
                yield Message("The database file is damaged: {finding}.", finding=finding)
        rows: dict[int, list[_Row]] = defaultdict(list)
        for number, *row in self._db.execute(
            "SELECT entry, subject, name, state, kind, basis "
            f"FROM {database.tables(self._db).revisions} ORDER BY subject"
        ):
            rows[number].append(_Row(*row))
        previous = ""
        for entry in self.entries():
            if _digest(previous, entry, rows.pop(entry.number, ())) != entry.digest:
                yield Message(
                    "The history is broken at entry {number} ({what}).",
                    number=entry.number,
                    what=entry.message,
                )
            previous = entry.digest
        if previous != self.head:
            yield Message(
                "The history does not end where it should: its last entries were removed."
            )
        for orphan in (row for orphans in rows.values() for row in orphans):
            yield Message(
                "{name} has a state that no history entry wrote.",
                name=orphan.name or orphan.subject,
            )

    def _row(self, state: State, latest_subject: int) -> _Row:
        whole = _Row(state.subject, state.name, as_text(state.content), state.kind, None)
        if state.subject > latest_subject:
            return whole
        basis = self._db.execute(
            "SELECT entry, state FROM revisions WHERE subject = ? AND basis IS NULL "
            "ORDER BY entry DESC LIMIT 1",
            (state.subject,),
        ).fetchone()
        if basis is None:
            return whole
        patch = as_text(difference(from_json(basis[1]), state.content))
        is_worth_it = len(patch) < len(whole.text) / 2
        return whole._replace(text=patch, basis=basis[0]) if is_worth_it else whole

    def _states(self, condition: str, *values: object) -> Iterator[State]:
        rows = self._db.execute(self._query(f"{condition} ORDER BY r.subject, r.entry"), values)
        return starmap(_state, rows.fetchall())

    def _query(self, condition: str) -> str:
        table = database.tables(self._db).revisions
        return (
            f"SELECT r.subject, {_KIND}, r.name, r.state, r.basis, b.state FROM {table} r "
            f"{_WITH_BASIS} WHERE {condition}"
        )


def value_of(kind: Kind[T], state: State) -> T:
    """Uses the state up."""
    try:
        return kind.read(state.content)
    except MisshapenError as error:
        raise _unreadable(state.name or state.subject, error.message) from error


def attached(kind: Kind[T], ledger: Ledger, digest: str) -> T:
    """A value that is stored as an attachment."""
    text = ledger.attachment(digest).decode(errors="replace")
    return value_of(kind, _state(0, kind.name, kind.name, text, None, ""))


def _state(
    subject: int, kind: str, name: str | None, text: str, basis: int | None, whole: str
) -> State:
    try:
        content = from_json(text)  # twice as fast as the standard library's
        return State(subject, kind, name, patched(from_json(whole), content) if basis else content)
    except (LookupError, TypeError, ValueError, RecursionError) as error:
        raise _unreadable(name or subject, Message("it is not whole JSON")) from error


def _unreadable(name: object, reason: Message) -> DamagedJobError:
    return DamagedJobError(
        Message("record {name} is unreadable: {reason}", name=name, reason=reason)
    )


def _digest(previous: str, entry: Entry, rows: Iterable[_Row]) -> str:
    """SHA-256 over each field's text, prefixed by its length.

    The fields that format 2 added are hashed where they are present, so an older entry keeps its
    digest.
    """
    fields: list[object] = [previous, entry.number, entry.recorded, entry.action, entry.summary]
    fields += [] if entry[-2:] == (None, None) else entry[-2:]
    for row in rows:
        fields += row[:3] if (row.kind, row.basis) == (None, None) else row
    texts = [b"" if field is None else str(field).encode() for field in fields]
    return sha256(b"".join([b"%d:%b" % (len(text), text) for text in texts])).hexdigest()
