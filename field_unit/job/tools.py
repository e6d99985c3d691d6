"""Survey tools on a job's points."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from field_unit.geodesy import plane
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job.edits import changed_by, free_name
from field_unit.job.job import Action, Job
from field_unit.rules.names import clean_text
from field_unit.survey.calibration import Calibration, CommonPoint, Heights
from field_unit.survey.hidden import Taping
from field_unit.survey.known_point import Findings, KnownPointCheck
from field_unit.survey.lineage import hidden_point
from field_unit.survey.point import Point
from field_unit.survey.stakeout import Target

_MAX_COMMON_POINTS, _LISTED_NAMES = 100, 10


class Inverse(NamedTuple):
    distance: float  # on the grid
    ground_distance: float  # level, as a tape would give it
    bearing: float  # grads
    easting: float
    northing: float
    rise: float | None


class Area(NamedTuple):
    area: float  # on the grid, as the cadastre has it
    ground_area: float
    perimeter: float


def inverse(job: Job, start_name: str, end_name: str) -> Inverse:
    start, end = (job.placed(name)[1].coordinates for name in (start_name, end_name))
    length = plane.distance(start.grid, end.grid)
    scale = (job.crs.ground_scale(start) + job.crs.ground_scale(end)) / 2
    steps = end.easting - start.easting, end.northing - start.northing
    return Inverse(
        length, length / scale, plane.bearing(start.grid, end.grid), *steps, end.height_above(start)
    )


def area(job: Job, names: Sequence[str]) -> Area:
    names = names[:-1] if len(names) > 3 and names[0] == names[-1] else names
    corners = [job.placed(name)[1].coordinates for name in names[: plane.MAX_CORNERS + 1]]
    found = plane.parcel([corner.grid for corner in corners])
    scale = sum(map(job.crs.ground_scale, corners)) / len(corners)
    return Area(found.area, found.area / scale**2, found.perimeter)


def add_hidden(
    job: Job, name: str, code: str, parents: Sequence[str], taping: Taping, *, apply: bool = True
) -> Point:
    with job.writing():
        known = dict(map(job.placed, parents))
        point = hidden_point(free_name(job, name), clean_text(code, "code"), taping, known, job.crs)
        if apply:
            summary = (
                f"taped {point.name} from {' and '.join(each.name for each in known.values())}"
            )
            job.record(Action.HIDDEN, summary, {job.ledger.next_subject(): point})
    return point


def target(
    job: Job,
    name: str,
    end_name: str | None = None,
    chainage: float | None = None,
    offset: float = 0.0,
) -> Target:
    start = job.placed(name)[1]
    if end_name is None:
        return Target(start.name, start.coordinates)
    end = job.placed(end_name)[1]
    line = Target(start.name, start.coordinates, end.name, end.coordinates, chainage, offset)
    line.design(start.coordinates)  # refuses a line of no length
    return line


def calibrate(
    job: Job,
    local: Sequence[Point],
    heights: Heights,
    without: Collection[str],
    *,
    apply: bool,
    force: bool = False,
) -> tuple[Calibration, list[str]]:
    """`local` are the local system's points, by their names in the job. Also gives the warnings."""
    with job.writing():
        common, unused = _common_points(job, [p for p in local if p.name not in without])
        calibration = Calibration.of(common, heights, has_geoid=job.crs.geoid is not None)
        if apply:
            if (worst := calibration.plane.outlier) is not None:
                raise InputError(
                    f"{common[worst].name} disagrees with the other points; leave it out."
                )
            if calibration.doubts and not force:
                raise InputError(f"{calibration.doubts[0]} If it is right, add --force.")
            settings = replace(job.settings, calibration=calibration)
            summary = f"calibrated on {', '.join(each.name for each in common)}"
            job.record(Action.SETTINGS, summary, changed_by(job, settings), settings)
    listed = ", ".join(unused[:_LISTED_NAMES]) + "…" * (len(unused) > _LISTED_NAMES)
    left = [f"These are not used, since the job has no position of its own for them: {listed}."]
    return calibration, calibration.doubts + left * bool(unused)


def _common_points(job: Job, local: Sequence[Point]) -> tuple[list[CommonPoint], list[str]]:
    """One that was itself placed by a calibration can tell nothing about it."""
    names, common, unused = job.names(), list[CommonPoint](), []
    for given in local:
        own = job.get(given.name)[1] if given.name in names else None
        if own is None or (own.imported and own.imported.is_local):
            unused.append(given.name)
        elif len(common) == _MAX_COMMON_POINTS:
            raise InputError(f"A calibration takes up to {_MAX_COMMON_POINTS} points; give fewer.")
        else:
            common.append(CommonPoint(own.name, own.coordinates, given.coordinates))
    return common, unused


def known_position(job: Job, name: str) -> tuple[str, Geodetic, bool]:
    """Its name as stored, and whether its height is known too."""
    job.crs.projection.require_base_frame()
    point = job.placed(name)[1]
    at, height = point.coordinates, point.coordinates.ellipsoidal_height
    position = Geodetic(at.latitude or 0, at.longitude or 0, height or at.orthometric_height or 0)
    return point.name, position, height is not None


def add_known_point_check(
    job: Job, name: str, antenna: AntennaSetup, raw: bytes, *, replayed: bool
) -> Findings:
    with job.writing():
        check = KnownPointCheck(
            *known_position(job, name), antenna, sha256(raw).hexdigest(), replayed
        )
        findings = Findings.of(check, raw)
        job.ledger.attach(raw)
        settings = replace(
            job.settings, known_point_checks=(*job.settings.known_point_checks, check)
        )
        job.record(Action.CHECK, f"checked on the known point {check.name}", {}, settings)
    return findings


def known_point_findings(job: Job) -> list[Findings]:
    """Always worked out afresh from the receiver's bytes."""
    with job.reading():
        checks = job.settings.known_point_checks
        return [Findings.of(each, job.ledger.attachment(each.evidence_digest)) for each in checks]
