"""An append-only, hash-chained record of states. It does not know what the states mean.

A subject's current state is its latest revision, so there is no second copy to fall out of step.
"""

import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from hashlib import sha256
from typing import NamedTuple

from drivers.message import Message
from field_unit.job.database import DamagedJobError

_IS_LATEST = "entry = (SELECT max(entry) FROM revisions WHERE subject = r.subject)"


class Entry(NamedTuple):
    number: int
    recorded: str  # by the unit's own clock, which may be wrong; occupations carry GNSS time
    action: str
    summary: str
    digest: str

    @property
    def message(self) -> Message:
        return Message("{summary}", summary=self.summary)


class Revision(NamedTuple):
    subject: int
    name: str | None  # what it can be looked up by
    state: str


class Ledger:
    """Every method must be called inside a transaction."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    @property
    def head(self) -> str:
        row = self._db.execute("SELECT digest FROM head").fetchone()
        return str(row[0]) if row else ""

    @property
    def length(self) -> int:
        return int(self._db.execute("SELECT coalesce(max(entry), 0) FROM history").fetchone()[0])

    def append(self, action: str, summary: str, revisions: Sequence[Revision]) -> None:
        number = self.length + 1
        entry = Entry(number, datetime.now(UTC).isoformat(timespec="seconds"), action, summary, "")
        digest = _digest(self.head, entry, sorted(revisions, key=lambda each: each.subject))
        self._db.execute("INSERT INTO history VALUES (?, ?, ?, ?, ?)", (*entry[:-1], digest))
        self._db.executemany(
            "INSERT INTO revisions (entry, subject, name, state) VALUES (?, ?, ?, ?)",
            ((number, *revision) for revision in revisions),
        )
        self._db.execute("UPDATE head SET digest = ?", (digest,))

    def entries(self, subject: int | None = None) -> list[Entry]:
        rows = self._db.execute(
            "SELECT entry, recorded, action, summary, digest FROM history WHERE ?1 IS NULL "
            "OR entry IN (SELECT entry FROM revisions WHERE subject = ?1) ORDER BY entry",
            (subject,),
        )
        return [Entry(*row) for row in rows]

    def next_subject(self) -> int:
        return int(self._db.execute("SELECT max(subject) + 1 FROM revisions").fetchone()[0])

    def current(self) -> list[Revision]:
        return self._revisions(_IS_LATEST)

    def current_of(self, subject: int) -> Revision | None:
        return next(iter(self._revisions(f"subject = ? AND {_IS_LATEST}", subject)), None)

    def current_named(self, name: str) -> Revision | None:
        return next(iter(self._revisions(f"name = ? AND {_IS_LATEST}", name)), None)

    def current_names(self) -> set[str]:
        query = f"SELECT name FROM revisions r WHERE name IS NOT NULL AND {_IS_LATEST}"
        return {name for (name,) in self._db.execute(query)}

    def current_holding(self, text: str) -> list[Revision]:
        return self._revisions(f"instr(state, ?) AND {_IS_LATEST}", text)

    def current_since(self, entry: int) -> list[Revision]:
        return self._revisions(f"entry > ? AND {_IS_LATEST}", entry)

    def written_by(self, entry: int) -> list[Revision]:
        return self._revisions("entry = ?", entry)

    def before(self, entry: int, subject: int) -> Revision | None:
        earlier = self._revisions("subject = ? AND entry < ?", subject, entry)
        return earlier[-1] if earlier else None

    def attach(self, content: bytes) -> None:
        self._db.execute(
            "INSERT OR IGNORE INTO attachments VALUES (?, ?)",
            (sha256(content).hexdigest(), zlib.compress(content)),
        )

    def attachment(self, digest: str) -> bytes:
        row = self._db.execute("SELECT deflated FROM attachments WHERE digest = ?", (digest,))
        try:
            content = zlib.decompress(row.fetchone()[0])
        except (TypeError, zlib.error):
            content = None
        if content is None or sha256(content).hexdigest() != digest:
            raise DamagedJobError(f"the stored bytes {digest[:12]} are missing or altered")
        return content

    def problems(self) -> Iterator[str]:
        for (finding,) in self._db.execute("PRAGMA integrity_check").fetchall():
            if finding != "ok":
                yield f"The database file is damaged: {finding}."
        previous = ""
        for entry in self.entries():
            if _digest(previous, entry, self.written_by(entry.number)) != entry.digest:
                yield f"The history is broken at entry {entry.number} ({entry.summary})."
            previous = entry.digest
        if previous != self.head:
            yield "The history does not end where it should: its last entries were removed."
        for revision in self._revisions("entry NOT IN (SELECT entry FROM history)"):
            yield f"Point {revision.name} has a state that no history entry wrote."

    def _revisions(self, condition: str, *values: object) -> list[Revision]:
        query = f"SELECT subject, name, state FROM revisions r WHERE {condition}"
        return [
            Revision(*row) for row in self._db.execute(f"{query} ORDER BY subject, entry", values)
        ]


def _digest(previous: str, entry: Entry, revisions: Iterable[Revision]) -> str:
    """SHA-256 over each field's text, prefixed by its length."""
    digest = sha256()
    for fields in ((previous, *entry[:-1]), *revisions):
        for field in fields:
            data = b"" if field is None else str(field).encode()
            digest.update(b"%d:%b" % (len(data), data))
    return digest.hexdigest()
