"""Changing a job's settings."""

from dataclasses import replace
from pathlib import Path

from field_unit.geodesy.datum import DatumShift
from field_unit.job.edits import change_settings
from field_unit.job.job import Job
from field_unit.job.settings import keep_geoid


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
