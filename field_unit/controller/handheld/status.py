"""The desk as JSON. Scripts rely on these keys: add to them, never rename them."""

from contextlib import suppress

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from field_unit.controller.handheld.handheld import Handheld, OpenJob
from field_unit.documents.checks import Document, check_document
from field_unit.documents.points import coordinates_document, stakeout_document
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.zones import suggest_zone


def handheld_document(handheld: Handheld) -> Document:
    job, epoch, pole, task = (
        handheld.job,
        handheld.unit.receiver.latest,
        handheld.pole,
        handheld.task,
    )
    antenna, station = epoch and epoch.phase_centre, epoch and epoch.reference.station
    here = base = None
    if job and antenna:
        has_height = pole.antenna_height is not None
        here = _located(
            job, antenna.raised(-pole.mounting.phase_centre_height if has_height else 0)
        )
        if here and not has_height:
            here = Coordinates(*here.grid)
        base = _located(job, station.antenna_reference_point.to_geodetic()) if station else None
    used = {(each.system, each.number) for each in (epoch and epoch.used) or ()}
    return {
        "open_job": job and _job_document(job),
        "pole": pole.model_dump(),
        "here": here and coordinates_document(here),
        "base_place": base and coordinates_document(base),
        "suggested_crs": antenna and suggest_zone(antenna.latitude, antenna.longitude),
        "checklist": list(map(check_document, pole.checklist(handheld.book, epoch)))
        if epoch
        else [],
        "stays": handheld.tasks_begun,
        "stay": task and {"state": task.state, "undecided": task.is_undecided, **task.facts},
        "stakeout": job and job.target and stakeout_document(job.target, here),
        "stakeout_problem": job and job.target_problem,
        "sky": [
            {**each._asdict(), "used": each[:2] in used}
            for each in (epoch.in_view if epoch else ())
        ],
    }


def _job_document(job: OpenJob) -> Document:
    projection, geoid = job.crs.projection, job.crs.geoid
    return {
        "name": job.folder.name,
        "entry": job.entry,
        "crs": projection.name,
        "metres_per_unit": projection.metres_per_unit,
        "geoid": geoid and geoid.name,
        "calibrated": job.is_calibrated,
    }


def _located(job: OpenJob, position: Geodetic) -> Coordinates | None:
    """Outside the geoid's grid the place is still worth showing, with no orthometric height."""
    for frame in (job.crs, JobCrs(job.crs.projection)):
        with suppress(InputError):
            return frame.locate(position)
    return None
