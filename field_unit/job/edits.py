"""Changes to a job after the fact. Each is one new history entry."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.history import Action, Event, event
from field_unit.job.job import Job
from field_unit.job.ranges import Chosen, chosen, title
from field_unit.job.settings import Settings, build_crs
from field_unit.rules.names import clean_name, clean_note, clean_text
from field_unit.survey.point import Point, Standing
from field_unit.survey.revision import REVISION

_SET_FOR_ALL = {"height_changed": "heights_set", "recoded": "codes_set", "noted": "notes_set"}


class Correction(NamedTuple):
    """What to change. `occupation` counts from 1, and says whose antenna height is meant."""

    code: str | None = None
    note: str | None = None
    antenna_height: float | None = None
    occupation: int | None = None


def edit_point(
    job: Job,
    name: str,
    *,
    new_name: str | None = None,
    code: str | None = None,
    note: str | None = None,
    antenna_height: float | None = None,
    occupation: int | None = None,
) -> Point:
    with job.writing():
        point_id, old = job.get(name)
        point, changes = _corrected(job, old, Correction(code, note, antenna_height, occupation))
        if new_name is not None:
            point = replace(point, name=free_name(job, new_name))
            changes.append(event("renamed", name=point.name))
        if not changes:
            raise _nothing_to_change()
        job.record(Action.EDIT, event("edited", name=old.name, changes=changes), {point_id: point})
    return point


def edit_points(job: Job, points: Mapping[int, Point], wanted: Correction) -> dict[int, Point]:
    """All of them or none, in one entry. Gives those that it applies to, as they now are.

    An antenna height passes by the points that were not measured, and `occupation` chooses only
    in a point that has several.
    """
    if (wanted.code, wanted.note, wanted.antenna_height) == (None, None, None):
        raise _nothing_to_change()
    with job.writing():
        edited, found = dict[int, Point](), dict[str, Event]()
        for point_id, point in points.items():
            count = len(point.occupations)
            own = wanted._replace(
                antenna_height=wanted.antenna_height if count else None,
                occupation=wanted.occupation if count > 1 else None,
            )
            fresh, changes = _corrected(job, point, own)
            edited |= {point_id: fresh} if changes else {}
            found |= {repr(change): change for change in changes}
        if not edited:
            raise InputError(
                Message("None of those points was measured, so none has an antenna height."),
                remedy=Remedy("Choose measured points."),
                code="not_measured",
            )
        what = event("edited", name=title(edited.values()), changes=_in_brief([*found.values()]))
        job.record(Action.EDIT, what, edited)
        return {point_id: job.point(point_id) for point_id in edited}  # some follow the others


def _corrected(job: Job, point: Point, wanted: Correction) -> tuple[Point, list[Event]]:
    changes = []
    if (height := wanted.antenna_height) is not None:
        index = occupation_index(point, wanted.occupation)
        records = list(point.occupations)
        setup = records[index].setup
        if job.recomputed(records[index]).reduction != records[index].reduction:
            changes.append(event("rejudged", revision=REVISION, book=None))
        antenna = replace(setup.antenna, measured_height=height)
        records[index] = job.recomputed(
            replace(records[index], setup=replace(setup, antenna=antenna))
        )
        point = job.located(replace(point, occupations=tuple(records)), job.settings)
        was, which = setup.antenna.measured_height, index + 1 if len(records) > 1 else None
        changes.append(event("height_changed", was=was, now=height, occupation=which))
    if wanted.code is not None:
        code = clean_text(wanted.code, "code")
        changes.append(event("recoded", was=point.code, now=code))
        point = replace(point, code=code)
    if wanted.note is not None:
        note = clean_note(wanted.note)
        changes.append(event("noted", was=point.note, now=note))
        point = replace(point, note=note)
    return point, changes


def _in_brief(changes: list[Event]) -> list[Event]:
    """Where the points had different values, only the new one is told."""
    counts, last = Counter(each["event"] for each in changes), {e["event"]: e for e in changes}
    return [
        change if counts[kind] == 1 else event(_SET_FOR_ALL[kind], now=change["now"])
        for kind, change in last.items()
    ]


def _nothing_to_change() -> InputError:
    return InputError(
        Message("There is nothing to change."),
        remedy=Remedy(
            cli="Give --name, --code, --note or --antenna-height.", page="Fill in what was wrong."
        ),
        code="nothing_to_change",
    )


def occupation_index(point: Point, occupation: int | None) -> int:
    count = len(point.occupations)
    if count == 0:
        raise InputError(
            Message("{name} was not measured, and has no occupation.", name=point.name),
            remedy=Remedy("Name a measured point."),
            code="not_measured",
        )
    if occupation is None and count == 1:
        return 0
    if occupation is None or not 1 <= occupation <= count:
        raise InputError(
            Message.counted(
                "{name} has {count} occupation.",
                "{name} has {count} occupations.",
                name=point.name,
                count=count,
            ),
            remedy=Remedy(
                cli="Say which with --occupation, 1 to {count}.",
                page="Say which, 1 to {count}.",
                count=count,
            ),
            code="no_such_occupation",
        )
    return occupation - 1


def delete_point(job: Job, name: str) -> None:
    delete_points(job, [name])


def delete_points(job: Job, names: Sequence[str], through: str | None = None) -> Chosen:
    with job.writing():
        found = chosen(job, names, through)
        deleted = {id: replace(p, standing=Standing.DELETED) for id, p in found.points.items()}
        job.record(Action.DELETE, event("deleted", name=title(deleted.values())), deleted)
    return found


def restore_point(job: Job, name: str, new_name: str | None = None) -> Point:
    """Brings back the latest deleted or superseded point of that name."""
    name = clean_name(name)
    with job.writing():
        for point_id, point in reversed(job.all_points().items()):
            if point.name == name and point.standing is not Standing.ACTIVE:
                free = free_name(job, new_name or name)
                revived = replace(point, name=free, standing=Standing.ACTIVE)
                revived = job.located(revived, job.settings)
                job.record(
                    Action.RESTORE,
                    event("restored", name=name, new_name=free),
                    {point_id: revived},
                )
                return revived
    raise InputError(
        Message("No deleted or superseded point is called {name!r}.", name=name),
        remedy=Remedy(cli="See `points list --all`."),
        code="no_such_point",
    )


def change_settings(job: Job, settings: Settings) -> None:
    with job.writing():
        job.record(
            Action.SETTINGS, event("set", **settings.described), changed_by(job, settings), settings
        )


def changed_by(job: Job, settings: Settings) -> dict[int, Point]:
    """The active points that other settings would change, as they would then be."""
    build_crs(settings, job.folder.resolve())  # refuses bad settings even in an empty job
    changed = {
        point_id: fresh
        for point_id, point in job.all_points().items()
        if point.standing is Standing.ACTIVE and (fresh := job.located(point, settings)) != point
    }
    return changed | job.following(changed, settings)


def free_name(job: Job, name: str) -> str:
    if job.find(name):
        raise InputError(
            Message("The job already has a point {name!r}.", name=name),
            remedy=Remedy(cli="Give another with --name.", page="Give another name."),
            code="point_exists",
        )
    return clean_name(name)
