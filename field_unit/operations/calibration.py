"""A site calibration, from a file of the job's points in local coordinates."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from drivers.message import Message
from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.reading import read_points
from field_unit.job import tools
from field_unit.job.job import Job
from field_unit.survey.calibration import Calibration, Heights


def calibrate_from_file(
    job: Job,
    file: Path,
    heights: Heights,
    without: Collection[str],
    *,
    reading: ReadOptions | None = None,
    apply: bool,
    force: bool = False,
) -> tuple[Calibration, list[Message]]:
    """The fit and its warnings. `without` names the points to leave out."""
    local = read_points(file, job.crs, replace(reading or ReadOptions(), local=True)).points
    return tools.calibrate(job, local, heights, without, apply=apply, force=force)
