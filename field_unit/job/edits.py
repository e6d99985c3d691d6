"""Changes to a job after the fact. Each is one new history entry."""

from collections.abc import Sequence
from dataclasses import replace

from drivers.errors import InputError
from field_unit.job.job import Action, Job
from field_unit.job.settings import Settings, build_crs
from field_unit.rules.names import clean_name, clean_text
from field_unit.survey.point import Point, Standing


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
            antenna = replace(setup.antenna, measured_height=antenna_height)
            records[index] = job.recomputed(
                replace(records[index], setup=replace(setup, antenna=antenna))
            )
            point = job.located(replace(point, occupations=tuple(records)), job.settings)
            changes.append(
                f"antenna height {setup.antenna.measured_height:.3f} to {antenna_height:.3f} m"
                + (f" in occupation {index + 1}" if len(records) > 1 else "")
            )
        if code is not None:
            code = clean_text(code, "code")
            changes.append(f"code {point.code!r} to {code!r}")
            point = replace(point, code=code)
        if new_name is not None:
            point = replace(point, name=free_name(job, new_name))
            changes.append(f"renamed to {point.name}")
        if not changes:
            raise InputError("There is nothing to change; give --name, --code or --antenna-height.")
        job.record(Action.EDIT, f"edited {name}: {', '.join(changes)}", {point_id: point})
    return point


def occupation_index(point: Point, occupation: int | None) -> int:
    count = len(point.occupations)
    if count == 0:
        raise InputError(
            f"{point.name} was not measured, and has no occupation; name a measured point."
        )
    if occupation is None and count == 1:
        return 0
    if occupation is None or not 1 <= occupation <= count:
        raise InputError(f"Say which occupation of {point.name} with --occupation, 1 to {count}.")
    return occupation - 1


def delete_point(job: Job, name: str) -> None:
    with job.writing():
        point_id, point = job.get(name)
        deleted = replace(point, standing=Standing.DELETED)
        job.record(Action.DELETE, f"deleted {point.name}", {point_id: deleted})


def restore_point(job: Job, name: str, new_name: str | None = None) -> Point:
    """Brings back the latest deleted or superseded point of that name."""
    name = clean_name(name)
    with job.writing():
        for point_id, point in reversed(job.all_points().items()):
            if point.name == name and point.standing is not Standing.ACTIVE:
                chosen = free_name(job, new_name or name)
                revived = replace(point, name=chosen, standing=Standing.ACTIVE)
                revived = job.located(revived, job.settings)
                job.record(Action.RESTORE, f"restored {name} as {chosen}", {point_id: revived})
                return revived
    raise InputError(f"No deleted or superseded point is called {name!r}; see `points list --all`.")


def add_imported(
    job: Job, points: Sequence[Point], file_name: str, *, skip_existing: bool, apply: bool = True
) -> list[Point]:
    """All of them or none. Returns those that were added."""
    with job.writing():
        taken = job.names()
        for point in () if skip_existing else points:
            if point.name in taken and point.imported:
                raise InputError(
                    f"{file_name}, line {point.imported.line}: the job already has a point "
                    f"{point.name!r}, so nothing was imported; rename one, or use --skip-existing."
                )
        new = [point for point in points if point.name not in taken]
        if new and apply:
            numbered = dict(enumerate(new, start=job.ledger.next_subject()))
            job.record(Action.IMPORT, f"imported {len(new)} from {file_name}", numbered)
    return new


def change_settings(job: Job, settings: Settings) -> None:
    with job.writing():
        job.record(Action.SETTINGS, f"set to {settings}", changed_by(job, settings), settings)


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
        raise InputError(f"The job already has a point {name!r}; give another with --name.")
    return clean_name(name)
