"""The job's SQLite file: its schema, its format number and how its failures read.

A file of an older format is read as it is. It is upgraded only by the first change that is written
to it, so looking at a job, or auditing it, leaves it as it was.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError, StorageError
from drivers.message import Message, Remedy

FILE_NAME = "job.sqlite"
_APPLICATION_ID = int.from_bytes(b"FLDU")
_BUSY_SECONDS = 30

# Step n takes a file from format n to n + 1. A released step never changes.
_MIGRATIONS = (
    (
        """CREATE TABLE history (
            entry INTEGER PRIMARY KEY, recorded TEXT NOT NULL, action TEXT NOT NULL,
            summary TEXT NOT NULL, digest TEXT NOT NULL)""",
        """CREATE TABLE revisions (
            subject INTEGER NOT NULL, entry INTEGER NOT NULL, name TEXT, state TEXT NOT NULL)""",
        "CREATE UNIQUE INDEX revisions_by_subject ON revisions (subject, entry)",
        "CREATE INDEX revisions_by_entry ON revisions (entry)",
        "CREATE INDEX revisions_by_name ON revisions (name)",
        "CREATE TABLE attachments (digest TEXT PRIMARY KEY, deflated BLOB NOT NULL)",
        "CREATE TABLE head (digest TEXT NOT NULL)",
        "INSERT INTO head VALUES ('')",
    ),
    (
        "ALTER TABLE history ADD COLUMN details TEXT",
        "ALTER TABLE history ADD COLUMN revision TEXT",
        "ALTER TABLE revisions ADD COLUMN kind TEXT",
        "ALTER TABLE revisions ADD COLUMN basis INTEGER",
    ),
    (),
    (),
    (),
)
FORMAT = len(_MIGRATIONS)


class Tables(NamedTuple):
    """What to select from, to get today's columns."""

    history: str
    revisions: str


_TABLES = Tables("history", "revisions")
_TABLES_OF_FORMAT_1 = Tables(
    "(SELECT *, NULL AS details, NULL AS revision FROM history)",
    "(SELECT *, NULL AS kind, NULL AS basis FROM revisions)",
)


class DamagedJobError(StorageError):
    """Some part of a job is missing, altered or unreadable."""

    code = "damaged_job"

    def __init__(self, what: Message) -> None:
        super().__init__(
            Message("The job is damaged ({what}).", what=what),
            remedy=Remedy("Restore its folder from a backup."),
        )


def create(path: Path) -> sqlite3.Connection:
    with translated_errors():
        connection = _connect(path)
        connection.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
        connection.execute("PRAGMA journal_mode = WAL")
        upgrade(connection)
    return connection


def connect(path: Path) -> sqlite3.Connection:
    with translated_errors():
        connection = _connect_even_without_space(path)
        try:
            is_ours = _pragma(connection, "application_id") == _APPLICATION_ID
            if not is_ours or _format(connection) < 1:
                raise DamagedJobError(Message("{path} is not a field-unit file", path=path))
        except BaseException:
            connection.close()
            raise
    return connection


@contextmanager
def transaction(connection: sqlite3.Connection, *, write: bool) -> Iterator[None]:
    """When a writing one returns, its changes have been synced to the disk."""
    if connection.in_transaction:
        yield
        return
    with translated_errors():
        connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        try:
            yield
            connection.commit()
        finally:
            connection.rollback()


@contextmanager
def translated_errors() -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        match getattr(error, "sqlite_errorcode", 0) & 0xFF:
            case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
                raise StorageError(
                    Message("The job is on a full or failing disk."),
                    remedy=Remedy("Free some space (stored points are safe)."),
                    code="disk_full",
                ) from error
            case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                raise StorageError(
                    Message("The job is locked by another program."),
                    remedy=Remedy("Close that and try again."),
                    code="job_locked",
                ) from error
            case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
                raise StorageError(
                    Message("The job cannot be written."),
                    remedy=Remedy("Check the folder's permissions and the disk."),
                    code="cannot_write",
                ) from error
        raise DamagedJobError(Message("{reason}", reason=str(error))) from error


def is_exclusive(connection: sqlite3.Connection) -> bool:
    return bool(connection.execute("PRAGMA locking_mode").fetchone()[0] == "exclusive")


def tables(connection: sqlite3.Connection) -> Tables:
    return _TABLES_OF_FORMAT_1 if _format(connection) == 1 else _TABLES


def upgrade(connection: sqlite3.Connection) -> None:
    """Before anything is written that an older release could not read."""
    with translated_errors():
        if _format(connection) == FORMAT:
            return
    with transaction(connection, write=True):
        for statements in _MIGRATIONS[_format(connection) :]:
            for statement in statements:
                connection.execute(statement)
        connection.execute(f"PRAGMA user_version = {FORMAT}")


def _format(connection: sqlite3.Connection) -> int:
    """Asked each time, since another program may upgrade the file while it is open."""
    if (number := _pragma(connection, "user_version")) > FORMAT:
        raise InputError(
            Message("The job has format {number}, from a newer field-unit.", number=number),
            remedy=Remedy("Upgrade to open it."),
            code="newer_format",
        )
    return number


def _connect(path: Path, options: str = "", *, exclusive: bool = False) -> sqlite3.Connection:
    uri = f"{path.resolve().as_uri()}?{options}"
    connection = sqlite3.connect(uri, _BUSY_SECONDS, isolation_level=None, uri=True)
    try:
        if exclusive:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        connection.execute("PRAGMA synchronous = FULL")
        _pragma(connection, "user_version")
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def _connect_even_without_space(path: Path) -> sqlite3.Connection:
    """A job on a full or write-protected card must still give up its points."""
    try:
        return _connect(path)
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY:
            raise
        if os.access(path.parent, os.W_OK) or path.with_name(f"{path.name}-wal").exists():
            return _connect(path, exclusive=True)  # needs no shared-memory file
        return _connect(path, "immutable=1")


def _pragma(connection: sqlite3.Connection, name: str) -> int:
    with closing(connection.execute(f"PRAGMA {name}")) as cursor:
        return int(cursor.fetchone()[0])
