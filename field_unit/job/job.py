"""A job folder, opened: typed points and settings over the ledger."""

import os
import sqlite3
from collections.abc import Collection, Iterator, Mapping
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import TypeAdapter, ValidationError

from drivers.errors import InputError
from field_unit.files.atomic import sync_folder, write_error
from field_unit.geodesy.datum import DatumShift
from field_unit.geodesy.geoid import Geoid
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection
from field_unit.job import adjusted, database
from field_unit.job.database import DamagedJobError
from field_unit.job.ledger import Entry, Ledger, Revision
from field_unit.job.sessions import Sessions
from field_unit.job.settings import Settings, build_crs, keep_geoid
from field_unit.rules.book import Rule, RuleBook
from field_unit.rules.names import clean_name
from field_unit.survey.calibration import Calibration
from field_unit.survey.lineage import followed
from field_unit.survey.occupation import Evidence, reduce_evidence
from field_unit.survey.point import OccupationRecord, Point, Standing, measured_point
from field_unit.survey.setup import Setup

_MOVED = 0.0005
SETTINGS_SUBJECT = 0  # every other subject of the ledger is a point
_IS_HIDDEN = '"derived":{'  # within a text its quotes would be escaped

T = TypeVar("T", Point, Settings)
_ADAPTERS: dict[type, TypeAdapter[Any]] = {}


class Action(StrEnum):
    CREATE = "create"
    SETTINGS = "settings"
    MEASURE = "measure"
    IMPORT = "import"
    EDIT = "edit"
    DELETE = "delete"
    RESTORE = "restore"
    REBASE = "rebase"
    HIDDEN = "hidden"
    CHECK = "check"
    ADJUST = "adjust"
    UNDO = "undo"
    REDO = "redo"


class Job:
    def __init__(self, folder: Path, connection: sqlite3.Connection) -> None:
        self.folder, self._resolved = folder, folder.resolve()
        self.ledger = Ledger(connection)
        self._connection = connection
        self._books: dict[str, RuleBook] = {}

    @classmethod
    def create(
        cls,
        folder: Path,
        crs: str,
        datum_shift: DatumShift | None = None,
        geoid: Path | None = None,
    ) -> None:
        settings = Settings(Projection(crs, datum_shift).definition, datum_shift)
        if geoid:
            Geoid(geoid)
        # Built under another name, so that a power cut leaves a whole job or none.
        path, draft = folder / database.FILE_NAME, folder / f".new-{os.getpid()}.sqlite"
        try:
            if path.exists():
                raise InputError(f"{folder} already holds a job; use it, or choose another folder.")
            folder.mkdir(parents=True, exist_ok=True)
            try:
                settings = replace(settings, geoid=keep_geoid(geoid, folder) if geoid else None)
                with closing(database.create(draft)) as connection:
                    job = cls(folder, connection)
                    job.record(Action.CREATE, f"created in {settings}", {}, settings)
                    with database.translated_errors():
                        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
                draft.rename(path)
            finally:
                for leftover in folder.glob(f"{draft.name}*"):
                    leftover.unlink()
            sync_folder(folder)
            sync_folder(folder.resolve().parent)
        except OSError as error:
            raise write_error(folder, error) from error

    @classmethod
    @contextmanager
    def open(cls, folder: Path) -> Iterator[Self]:
        path = folder / database.FILE_NAME
        if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on an overlong name
            raise InputError(f"{folder} is not a job; create it with `field-unit job new`.")
        with closing(database.connect(path)) as connection:
            yield cls(folder, connection)

    def reading(self) -> AbstractContextManager[None]:
        """One consistent view, whatever another process stores meanwhile."""
        return database.transaction(self._connection, write=False)

    def writing(self) -> AbstractContextManager[None]:
        """All or nothing, with other writers kept out from the first read."""
        return database.transaction(self._connection, write=True)

    @property
    def name(self) -> str:
        return self.folder.resolve().name.encode(errors="replace").decode()

    @property
    def settings(self) -> Settings:
        with self.reading():
            revision = self.ledger.current_of(SETTINGS_SUBJECT)
        if revision is None:
            raise DamagedJobError("its settings are missing")
        return parse_state(Settings, revision)

    @property
    def crs(self) -> JobCrs:
        return build_crs(self.settings, self._resolved)

    @property
    def fingerprint(self) -> str:
        """Changes with every entry. Kept outside the job, it shows a rewritten history."""
        with self.reading():
            return self.ledger.head

    def history(self, point_id: int | None = None) -> list[Entry]:
        with self.reading():
            return self.ledger.entries(point_id)

    def all_points(self) -> dict[int, Point]:
        """By id, in the order stored, superseded and deleted ones included."""
        with self.reading():
            revisions = self.ledger.current()
        return {
            r.subject: parse_state(Point, r) for r in revisions if r.subject != SETTINGS_SUBJECT
        }

    def points(self) -> list[Point]:
        return [point for point in self.all_points().values() if point.standing is Standing.ACTIVE]

    def names(self) -> set[str]:
        with self.reading():
            return self.ledger.current_names()

    def find(self, name: str) -> tuple[int, Point] | None:
        with self.reading():
            revision = self.ledger.current_named(clean_name(name))
        return (revision.subject, parse_state(Point, revision)) if revision else None

    def get(self, name: str) -> tuple[int, Point]:
        if found := self.find(name):
            return found
        raise InputError(
            f"The job has no point {name!r}; `field-unit points list` shows its names."
        )

    def placed(self, name: str) -> tuple[int, Point]:
        """As `get`, for work that relies on where the point is."""
        point_id, point = self.get(name)
        self.require_current(point)
        return point_id, point

    def require_current(self, point: Point) -> None:
        """Some points rest on work that a later correction does not redo by itself."""
        for each in adjusted.foundations(point, Sessions(self.folder), self.find):
            if each.imported and each.imported.is_local:
                self.calibration()

    def out_of_date(self, points: Collection[Point]) -> list[str]:
        """Why. Points from one calibration, or from one adjustment, stand or fall together."""
        samples = {p.adjusted.network_digest: p for p in points if p.adjusted}
        local = [point for point in points if point.imported and point.imported.is_local]
        reasons = []
        for point in (*samples.values(), *local[:1]):
            try:
                self.require_current(point)
            except InputError as error:
                reasons.append(str(error))
        return reasons

    def calibration(self) -> Calibration:
        """Only while it still holds."""
        calibration = self.settings.calibration
        if calibration is None:
            raise InputError("The job has no local system; calibrate it first.")
        for common in calibration.points:
            found = self.find(common.name)
            if not (found and found[1].coordinates.is_within(_MOVED, common.measured)):
                raise InputError(
                    f"{common.name} has changed since the calibration; calibrate again."
                )
        return calibration

    def book(self, setup: Setup) -> RuleBook:
        """As it stood when the occupation was made."""
        digest = setup.book.digest
        if digest not in self._books:
            with self.reading():
                text = self.ledger.attachment(digest).decode()
            self._books[digest] = RuleBook.parse(text, "The job's stored rule book")
        return self._books[digest]

    def rule(self, setup: Setup) -> Rule:
        return self.book(setup).rule(setup.rule)

    def evidence(self, record: OccupationRecord) -> Evidence:
        with self.reading():
            return Evidence(self.ledger.attachment(record.evidence_digest), record.evidence_outputs)

    def recomputed(self, record: OccupationRecord) -> OccupationRecord:
        """From its receiver bytes, with the set-up that it now has."""
        reduction = reduce_evidence(self.evidence(record), self.rule(record.setup), record.setup)
        return replace(record, reduction=reduction)

    def located(self, point: Point, settings: Settings) -> Point:
        """With the coordinates and agreement that follow from its parts under these settings."""
        frame = build_crs(settings, self._resolved)
        if point.imported:
            given, calibration = point.imported.given, settings.calibration
            given = calibration.to_job(given) if calibration and point.imported.is_local else given
            return replace(point, coordinates=frame.complete(given))
        if point.adjusted:
            return replace(point, coordinates=frame.locate(point.adjusted.position.to_geodetic()))
        if point.derived:
            return point  # it follows its parents
        rule = self.rule(point.occupations[0].setup)
        records = [record.under(settings.rebases) for record in point.occupations]
        fresh = measured_point(point.name, point.code, records, rule, frame)
        return replace(fresh, standing=point.standing, target=point.target)

    def record(
        self,
        action: Action,
        summary: str,
        points: Mapping[int, Point],
        settings: Settings | None = None,
    ) -> None:
        """Appends one history entry with the new state of all that it changes."""
        with self.writing():
            points = {**points, **self.following(points, settings or self.settings)}
            revisions = [point_revision(point_id, point) for point_id, point in points.items()]
            if settings:
                revisions.append(Revision(SETTINGS_SUBJECT, None, _json(settings)))
            self.ledger.append(action.value, summary, revisions)

    def following(self, changes: Mapping[int, Point], settings: Settings) -> dict[int, Point]:
        """The hidden points that would change with these, as they would then be."""
        with self.reading():
            hidden = {
                r.subject: parse_state(Point, r) for r in self.ledger.current_holding(_IS_HIDDEN)
            }
            known, moved = {**hidden, **changes}, dict[int, Point]()
            for point_id in sorted(hidden):
                point = known[point_id]
                if point.derived and point.standing is Standing.ACTIVE:
                    parents = dict(
                        self._parent(each, point, known) for each in point.derived.parents
                    )
                    known[point_id] = followed(point, parents, build_crs(settings, self._resolved))
                    moved |= {point_id: known[point_id]} if known[point_id] != point else {}
        return moved

    def _parent(self, point_id: int, child: Point, known: Mapping[int, Point]) -> tuple[int, Point]:
        """One that is measured anew hands its children on."""
        revision = None if point_id in known else self.ledger.current_of(point_id)
        parent = parse_state(Point, revision) if revision else known.get(point_id)
        if parent and parent.standing is Standing.ACTIVE:
            return point_id, parent
        for heir_id, heir in known.items():
            if parent and heir.standing is Standing.ACTIVE and heir.name == parent.name:
                return heir_id, heir
        raise InputError(
            f"{child.name} is taped from {parent.name if parent else point_id}, and cannot be in "
            "use without it; delete or restore both."
        )


def point_revision(point_id: int, point: Point) -> Revision:
    return Revision(
        point_id, point.name if point.standing is Standing.ACTIVE else None, _json(point)
    )


def parse_state(kind: type[T], revision: Revision) -> T:
    try:
        state: T = _adapter(kind).validate_json(revision.state)
    except (ValidationError, InputError) as error:
        raise DamagedJobError(
            f"record {revision.name or revision.subject} is unreadable"
        ) from error
    if isinstance(state, Point) and not (
        state.occupations or state.imported or state.derived or state.adjusted
    ):
        raise DamagedJobError(f"point {state.name} rests on nothing")
    return state


def _json(state: T) -> str:
    return _adapter(type(state)).dump_json(state).decode()


def _adapter(kind: type[T]) -> TypeAdapter[T]:
    if kind not in _ADAPTERS:  # building one takes far longer than using it
        _ADAPTERS[kind] = TypeAdapter(kind)
    return _ADAPTERS[kind]
