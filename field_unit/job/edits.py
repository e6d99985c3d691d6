"""Changes to a job after the fact. Each is one new history entry."""

from dataclasses import replace

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from field_unit.job.settings import Settings, build_crs
from field_unit.rules.names import clean_name, clean_text
from field_unit.survey.point import Point, Standing
from field_unit.survey.revision import REVISION


def edit_point(
    job: Job,
    name: str,
    *,
    new_name: str | None = None,
    code: str | None = None,
    antenna_height: float | None = None,
    occupation: int | None = None,
) -> Point:
    """`occupation` counts from 1 and says whose antenna height is meant."""
    with job.writing():
        point_id, point = job.get(name)
        name, changes = point.name, []
        if antenna_height is not None:
            index = occupation_index(point, occupation)
            records = list(point.occupations)
            setup = records[index].setup
            if job.recomputed(records[index]).reduction != records[index].reduction:
                changes.append(event("rejudged", revision=REVISION, book=None))
            antenna = replace(setup.antenna, measured_height=antenna_height)
            records[index] = job.recomputed(
                replace(records[index], setup=replace(setup, antenna=antenna))
            )
            point = job.located(replace(point, occupations=tuple(records)), job.settings)
            was, which = setup.antenna.measured_height, index + 1 if len(records) > 1 else None
            changes.append(event("height_changed", was=was, now=antenna_height, occupation=which))
        if code is not None:
            code = clean_text(code, "code")
            changes.append(event("recoded", was=point.code, now=code))
            point = replace(point, code=code)
        if new_name is not None:
            point = replace(point, name=free_name(job, new_name))
            changes.append(event("renamed", name=point.name))
        if not changes:
            raise InputError(
                Message("There is nothing to change."),
                remedy=Remedy(cli="Give --name, --code or --antenna-height."),
                code="nothing_to_change",
            )
        job.record(Action.EDIT, event("edited", name=name, changes=changes), {point_id: point})
    return point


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
    with job.writing():
        point_id, point = job.get(name)
        deleted = replace(point, standing=Standing.DELETED)
        job.record(Action.DELETE, event("deleted", name=point.name), {point_id: deleted})


def restore_point(job: Job, name: str, new_name: str | None = None) -> Point:
    """Brings back the latest deleted or superseded point of that name."""
    name = clean_name(name)
    with job.writing():
        for point_id, point in reversed(job.all_points().items()):
            if point.name == name and point.standing is not Standing.ACTIVE:
                chosen = free_name(job, new_name or name)
                revived = replace(point, name=chosen, standing=Standing.ACTIVE)
                revived = job.located(revived, job.settings)
                job.record(
                    Action.RESTORE,
                    event("restored", name=name, new_name=chosen),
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
