"""Builds the handheld's status, whose types are in documents/handheld_status.py."""

from collections.abc import Sequence
from contextlib import suppress

from drivers.ellipsoid import Geodetic
from drivers.epoch import Epoch
from drivers.errors import InputError
from field_unit.controller.handheld.handheld import Handheld, OpenJob
from field_unit.controller.handheld.occupation_tasks import OccupationTask, PointTask, WalkTask
from field_unit.controller.handheld.pole import Pole
from field_unit.documents.checks import CheckDocument, check_document
from field_unit.documents.coordinates import coordinates_document
from field_unit.documents.handheld_status import (
    HandheldStatus,
    OccupationStatus,
    OpenJobStatus,
    PoleStatus,
    SatelliteStatus,
    TaskState,
)
from field_unit.documents.measurements import difference_document
from field_unit.documents.points import point_document
from field_unit.documents.stakeout import stakeout_document, staking_document
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.zones import suggest_zone
from field_unit.rules.checks import Check
from field_unit.rules.limits import without_geoid


def handheld_document(handheld: Handheld) -> HandheldStatus:
    job, pole, epoch = handheld.job, handheld.pole, handheld.unit.receiver.latest
    antenna = epoch.phase_centre if epoch else None
    chosen = handheld.stakeout
    here = base = None
    if job and epoch and antenna:
        here, station = _pole_tip(job, pole, antenna), epoch.reference.base_position
        base = _located(job, station.to_geodetic()) if station else None
    checklist = pole.checklist(handheld.book, epoch) if epoch else []
    return {
        "open_job": _job(job) if job else None,
        "pole": _pole(pole),
        "here": coordinates_document(here) if here else None,
        "base_place": coordinates_document(base) if base else None,
        "suggested_crs": suggest_zone(antenna.latitude, antenna.longitude) if antenna else None,
        "rule_in_force": pole.rule_at(handheld.book, epoch).id,
        "checklist": _checks(checklist, job),
        "stays": handheld.tasks_begun,
        "stay": _occupation(handheld.task, job) if handheld.task else None,
        "staking": staking_document(chosen.staking) if chosen else None,
        "stake_order": chosen.order if chosen else None,
        "stakeout": stakeout_document(job.target, here) if job and job.target else None,
        "stakeout_problem": job.target_problem if job else None,
        "sky": _sky(epoch) if epoch else [],
    }


def _job(job: OpenJob) -> OpenJobStatus:
    projection, geoid = job.crs.projection, job.crs.geoid
    return {
        "name": job.name,
        "entry": job.entry,
        "crs": projection.name,
        "metres_per_unit": projection.metres_per_unit,
        "geoid": geoid.name if geoid else None,
        "calibrated": job.is_calibrated,
        "stake_tolerance": job.stake_tolerance,
    }


def _pole(pole: Pole) -> PoleStatus:
    return {
        "name": pole.name,
        "code": pole.code,
        "antenna_height": pole.antenna_height,
        "rule": pole.rule,
        "epochs": pole.epochs,
        "antenna": pole.antenna_model,
        "technique": pole.technique,
        "base_xyz": pole.declared_base,
        "line": pole.line,
        "is_on_arc": pole.is_on_arc,
    }


def _occupation(task: OccupationTask, job: OpenJob | None) -> OccupationStatus:
    """It gains keys as the task goes on."""
    status: OccupationStatus = {
        "state": task.state,
        "undecided": task.is_undecided,
        "kind": task.kind,
        "name": task.name,
        "epochs": task.good_epochs,
        "wanted": task.epochs_wanted,
    }
    if task.problem:
        status["problem"] = task.problem
    if isinstance(task, WalkTask):
        status["checks"], status["warnings"] = _checks(task.checks, job), task.warnings
        status["walk"] = {
            "stored": task.stored,
            "to_go": task.to_go,
            "unit": "m" if task.pace.metres else "s",
            "is_on_the_move": task.pace.is_on_the_move,
        }
    if not isinstance(task, PointTask):
        return status
    status["checks"] = _checks(task.checks, job)
    if task.finished:
        status["can_retry"] = True
    if task.state is TaskState.STORED:
        status["entry"] = int(task.stored_entry)
    if result := task.result:
        status["point"] = point_document(result.point) if result.point else None
        status["missed"] = [check.id for check in result.missed]
        status["difference"] = difference_document(result.difference) if result.difference else None
        status["choices"] = result.choices
        status["warnings"] = task.warnings
        status["problem"] = task.problem
    return status


def _checks(checks: Sequence[Check], job: OpenJob | None) -> list[CheckDocument]:
    return list(map(check_document, checks if job and job.crs.geoid else without_geoid(checks)))


def _sky(epoch: Epoch) -> list[SatelliteStatus]:
    used = {(satellite.system, satellite.number) for satellite in epoch.used or ()}
    return [
        {
            "system": satellite.system,
            "number": satellite.number,
            "elevation": satellite.elevation,
            "azimuth": satellite.azimuth,
            "carrier_to_noise": satellite.carrier_to_noise,
            "used": (satellite.system, satellite.number) in used,
        }
        for satellite in epoch.in_view
    ]


def _pole_tip(job: OpenJob, pole: Pole, phase_centre: Geodetic) -> Coordinates | None:
    """It has no height until the pole's is set."""
    if pole.antenna_height is not None:
        return _located(job, phase_centre.raised(-pole.antenna.phase_centre_height))
    here = _located(job, phase_centre)
    return Coordinates(*here.grid) if here else None


def _located(job: OpenJob, position: Geodetic) -> Coordinates | None:
    """Outside the geoid's grid the place is still worth showing, with no orthometric height."""
    for crs in (job.crs, JobCrs(job.crs.projection)):
        with suppress(InputError):
            return crs.locate(position)
    return None
