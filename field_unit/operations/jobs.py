"""Changing a job's settings."""

from dataclasses import replace
from pathlib import Path

from field_unit.geodesy.datum import DatumShift
from field_unit.job.edits import change_settings
from field_unit.job.job import Job
from field_unit.job.settings import keep_geoid
from field_unit.job.staking import set_tolerance
from field_unit.operations.codes import carry_over


def change_job(
    job: Job,
    *,
    geoid: Path | None = None,
    drop_geoid: bool = False,
    datum_shift: DatumShift | None = None,
) -> None:
    """What is not given stays. The geoid is copied into the job, and every point is redone."""
    settings = job.settings
    if geoid or drop_geoid:
        settings = replace(settings, geoid=keep_geoid(geoid, job.folder) if geoid else None)
    if datum_shift:
        settings = replace(settings, datum_shift=datum_shift)
    change_settings(job, settings)


def inherit(job: Job, folder: Path) -> None:
    """A new job takes over the codes and the tolerance of the one before, as a crew would want."""
    with Job.open(folder) as before, job.writing():
        carry_over(before, job)
        if (metres := before.settings.stake_tolerance) != job.settings.stake_tolerance:
            set_tolerance(job, metres)
