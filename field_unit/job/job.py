"""A job folder, opened: typed points and settings over the ledger."""

import os
import sqlite3
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import replace
from itertools import chain, starmap
from pathlib import Path
from typing import Self

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.atomic import sync_folder, write_error
from field_unit.geodesy.datum import DatumShift
from field_unit.geodesy.geoid import Geoid
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection
from field_unit.job import adjusted, database
from field_unit.job.database import DamagedJobError
from field_unit.job.format.stored import CODES, HIDDEN_POINT_MARK, POINT, SETTINGS
from field_unit.job.history import Action, Entry, Event, event
from field_unit.job.ledger import Ledger, State, attached, value_of
from field_unit.job.sessions import Sessions
from field_unit.job.settings import Settings, build_crs, keep_geoid
from field_unit.job.title import job_name
from field_unit.rules.book import Rule, RuleBook, stored_book
from field_unit.rules.names import clean_name
from field_unit.survey.calibration import Calibration
from field_unit.survey.codes import CodeLibrary, shipped_library
from field_unit.survey.lineage import followed
from field_unit.survey.occupation import Evidence, reduce_evidence
from field_unit.survey.point import OccupationRecord, Point, Standing, measured_point
from field_unit.survey.revision import REVISION
from field_unit.survey.setup import Setup

_MOVED = 0.0005
_SETTINGS_SUBJECT = 0


class Job:
    """An open job: its points, its settings and its history."""

    def __init__(self, folder: Path, connection: sqlite3.Connection) -> None:
        self.folder, self._resolved = folder, folder.resolve()
        self.ledger = Ledger(connection)
        self.sessions = Sessions(folder, connection)
        self._connection = connection
        self._points_at: tuple[str | None, dict[int, Point]] = None, {}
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
                raise InputError(
                    Message("{folder} already holds a job.", folder=folder),
                    remedy=Remedy(
                        cli="Use it, or choose another folder.",
                        page="Open it, or choose another name.",
                    ),
                    code="job_exists",
                )
            folder.mkdir(parents=True, exist_ok=True)
            try:
                settings = replace(settings, geoid=keep_geoid(geoid, folder) if geoid else None)
                with closing(database.create(draft)) as connection:
                    job = cls(folder, connection)
                    job.record(Action.CREATE, event("created", **settings.described), {}, settings)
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
            raise InputError(
                Message("{folder} is not a job.", folder=folder),
                remedy=Remedy(
                    cli="Create it with `field-unit job new`.", page="Open another, or create it."
                ),
                code="no_such_job",
            )
        with closing(database.connect(path)) as connection:
            yield cls(folder, connection)

    def reading(self) -> AbstractContextManager[None]:
        """One consistent view, whatever another process stores meanwhile."""
        return database.transaction(self._connection, write=False)

    def writing(self) -> AbstractContextManager[None]:
        """All or nothing, with other writers kept out from the first read."""
        return database.transaction(self._connection, write=True)

    @property
    def is_shared(self) -> bool:
        """Whether another process can open it too. On a full disk none can."""
        return not database.is_exclusive(self._connection)

    @property
    def name(self) -> str:
        return job_name(self.folder)

    @property
    def settings(self) -> Settings:
        with self.reading():
            state = self.ledger.current_of(_SETTINGS_SUBJECT)
        if state is None:
            raise DamagedJobError(Message("its settings are missing"))
        return value_of(SETTINGS, state)

    @property
    def crs(self) -> JobCrs:
        return build_crs(self.settings, self._resolved)

    @property
    def codes(self) -> CodeLibrary:
        """The one that is shipped, until the job is given its own."""
        with self.reading():
            digest = self.settings.codes
            return attached(CODES, self.ledger, digest) if digest else shipped_library()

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
            if self._points_at[0] != (head := self.ledger.head):  # an export asks more than once
                self._points_at = head, self.changed_since(0)
        return dict(self._points_at[1])

    def changed_since(self, entry: int) -> dict[int, Point]:
        with self.reading():
            return {state.subject: point_of(state) for state in self.ledger.current(POINT, entry)}

    def points_between(self, first: int, last: int) -> dict[int, Point]:
        with self.reading():
            states = self.ledger.current_between(POINT, first, last)
            return {state.subject: point_of(state) for state in states}

    def point(self, point_id: int) -> Point:
        return self.points_between(point_id, point_id)[point_id]

    def points(self) -> list[Point]:
        return [point for point in self.all_points().values() if point.standing is Standing.ACTIVE]

    def names(self) -> set[str]:
        with self.reading():
            return self.ledger.current_names(POINT)

    def find(self, name: str) -> tuple[int, Point] | None:
        with self.reading():
            state = self.ledger.current_named(POINT, clean_name(name))
        return (state.subject, point_of(state)) if state else None

    def get(self, name: str) -> tuple[int, Point]:
        if found := self.find(name):
            return found
        raise InputError(
            Message("The job has no point {name!r}.", name=name),
            remedy=Remedy(cli="`field-unit points list` shows its names.", page="Check the name."),
            code="no_such_point",
        )

    def placed(self, name: str) -> tuple[int, Point]:
        """As `get`, for work that relies on where the point is."""
        point_id, point = self.get(name)
        self.require_current(point)
        return point_id, point

    def require_current(self, point: Point) -> None:
        """Some points rest on work that a later correction does not redo by itself."""
        for sample in self._samples([point]).values():
            for each in adjusted.foundations(sample, self.sessions, self.find):
                if each.imported and each.imported.is_local:
                    self.calibration()

    def out_of_date(self, points: Collection[Point]) -> list[Message]:
        """The reasons."""
        return list(self._stale(points).values())

    def names_out_of_date(self, points: Collection[Point]) -> set[str]:
        stale = self._stale(points).keys()
        return {p.name for p in points if stale and not stale.isdisjoint(self._samples([p]))}

    def _stale(self, points: Collection[Point]) -> dict[str, Message]:
        reasons = {}
        for work, point in self._samples(points).items():
            try:
                self.require_current(point)
            except InputError as error:
                reasons[work] = error.message
        return reasons

    def _samples(self, points: Collection[Point]) -> dict[str, Point]:
        """Points of one calibration, or of one adjustment, stand or fall together.

        So this gives one for each that these points, or their parents, come from.
        """
        samples, waiting, seen = dict[str, Point](), list(points), set[int]()
        for point in waiting:
            if point.adjusted:
                samples[point.adjusted.network_digest] = point
            elif point.imported and point.imported.is_local:
                samples.setdefault("calibration", point)
            elif point.derived:
                waiting += [self.point(id) for id in point.derived.parents if id not in seen]
                seen.update(point.derived.parents)
        return samples

    def calibration(self) -> Calibration:
        """Refuses one whose points have changed since."""
        calibration = self.settings.calibration
        if calibration is None:
            raise InputError(
                Message("The job has no local system."),
                remedy=Remedy("Calibrate it first."),
                code="not_calibrated",
            )
        for common in calibration.points:
            found = self.find(common.name)
            if not (found and found[1].coordinates.is_within(_MOVED, common.measured)):
                raise InputError(
                    Message("{name} has changed since the calibration.", name=common.name),
                    remedy=Remedy("Calibrate again."),
                    code="out_of_date",
                )
        return calibration

    def book(self, setup: Setup) -> RuleBook:
        """As it stood when the occupation was made."""
        digest = setup.book.digest
        if digest not in self._books:
            with self.reading():
                text = self.ledger.attachment(digest).decode()
            self._books[digest] = stored_book(text, Message("The job's stored rule book"))
        return self._books[digest]

    def know(self, book: RuleBook) -> None:
        """So that a set-up can cite it before it is stored."""
        self._books[book.citation.digest] = book

    def rule(self, setup: Setup) -> Rule:
        return self.book(setup).rule(setup.rule)

    def evidence(self, record: OccupationRecord) -> Evidence:
        with self.reading():
            return Evidence(self.ledger.attachment(record.evidence_digest), record.evidence_outputs)

    def recomputed(self, record: OccupationRecord) -> OccupationRecord:
        """By this revision, from its receiver bytes, with the set-up that it now has."""
        reduction = reduce_evidence(self.evidence(record), self.rule(record.setup), record.setup)
        return replace(record, reduction=reduction, revision=REVISION)

    def located(self, point: Point, settings: Settings) -> Point:
        """With the coordinates and agreement that follow from its parts under these settings."""
        crs = build_crs(settings, self._resolved)
        if point.imported:
            given, calibration = point.imported.given, settings.calibration
            given = calibration.to_job(given) if calibration and point.imported.is_local else given
            return replace(point, coordinates=crs.complete(given))
        if point.adjusted:
            return replace(point, coordinates=crs.locate(point.adjusted.position.to_geodetic()))
        if point.derived:
            return point  # it follows its parents
        rule = self.rule(point.occupations[0].setup)
        records = [record.under(settings.rebases) for record in point.occupations]
        fresh = measured_point(point.name, point.code, records, rule, crs)
        return replace(
            point,
            coordinates=fresh.coordinates,
            occupations=fresh.occupations,
            agreement=fresh.agreement,
        )

    def record(
        self,
        action: Action,
        what: Event,
        points: Mapping[int, Point],
        settings: Settings | None = None,
        others: Iterable[State] = (),
    ) -> None:
        """Appends one history entry with the new state of all that it changes."""
        with self.writing():
            points = {**points, **self.following(points, settings or self.settings)}
            if settings:
                state = State(_SETTINGS_SUBJECT, SETTINGS.name, None, SETTINGS.write(settings))
                others = chain([state], others)
            self.ledger.append(action, what, chain(starmap(point_state, points.items()), others))

    def following(self, changes: Mapping[int, Point], settings: Settings) -> dict[int, Point]:
        """The hidden and computed points that would change with these, as they would then be."""
        with self.reading():
            found = self.ledger.current_containing(HIDDEN_POINT_MARK, POINT)
            hidden = {state.subject: point_of(state) for state in found}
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
        """A parent that was superseded is replaced by the point that took its name."""
        state = None if point_id in known else self.ledger.current_of(point_id)
        parent = point_of(state) if state else known.get(point_id)
        if parent and parent.standing is Standing.ACTIVE:
            return point_id, parent
        for heir_id, heir in known.items():
            if parent and heir.standing is Standing.ACTIVE and heir.name == parent.name:
                return heir_id, heir
        name, lost = child.name, parent.name if parent else point_id
        raise InputError(
            Message(
                "{name} is taped from {parent}, and cannot be in use without it.",
                name=name,
                parent=lost,
            )
            if child.derived and child.derived.taping
            else Message(
                "{name} is computed from {parent}, and cannot be in use without it.",
                name=name,
                parent=lost,
            ),
            remedy=Remedy("Delete or restore both."),
            code="hidden_point_needs_parent",
        )


def point_state(point_id: int, point: Point) -> State:
    name = point.name if point.standing is Standing.ACTIVE else None
    return State(point_id, POINT.name, name, POINT.write(point))


def point_of(state: State) -> Point:
    point = value_of(POINT, state)
    is_derived = point.derived and (point.derived.taping or point.derived.construction)
    if not (point.occupations or point.imported or is_derived or point.adjusted):
        raise DamagedJobError(Message("point {name} rests on nothing", name=point.name))
    return point
