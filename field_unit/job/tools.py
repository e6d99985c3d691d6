"""Survey tools on a job's points."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy import plane
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job.edits import changed_by, free_name
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from field_unit.job.ranges import listed
from field_unit.job.staking import place_named
from field_unit.rules.names import clean_text
from field_unit.survey.calibration import Calibration, CommonPoint, Heights
from field_unit.survey.hidden import Taping
from field_unit.survey.known_point import Findings, KnownPointCheck
from field_unit.survey.lineage import hidden_point
from field_unit.survey.point import Point

_MAX_COMMON_POINTS = 100


class Inverse(NamedTuple):
    """The distance and bearing from one point to another."""

    distance: float  # on the grid
    ground_distance: float  # level, as a tape would give it
    bearing: float  # grads
    easting: float
    northing: float
    rise: float | None


class Area(NamedTuple):
    """The size of the parcel whose corners are some points."""

    area: float  # on the grid, as the cadastre has it
    ground_area: float
    perimeter: float


def inverse(job: Job, start_name: str, end_name: str) -> Inverse:
    start, end = (place_named(job, name)[1] for name in (start_name, end_name))
    length = plane.distance(start.grid, end.grid)
    scale = (job.crs.ground_scale(start) + job.crs.ground_scale(end)) / 2
    steps = end.easting - start.easting, end.northing - start.northing
    return Inverse(
        length, length / scale, plane.bearing(start.grid, end.grid), *steps, end.height_above(start)
    )


def area(job: Job, names: Sequence[str]) -> Area:
    names = names[:-1] if len(names) > 3 and names[0] == names[-1] else names
    corners = [place_named(job, name)[1] for name in names[: plane.MAX_CORNERS + 1]]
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
            start, end = (each.name for each in known.values())
            what = event("taped", name=point.name, start=start, end=end)
            job.record(Action.HIDDEN, what, {job.ledger.next_subject(): point})
    return point


def calibrate(
    job: Job,
    local: Sequence[Point],
    heights: Heights,
    without: Collection[str],
    *,
    apply: bool,
    force: bool = False,
) -> tuple[Calibration, list[Message]]:
    """`local` are the local system's points, by their names in the job. Also gives the warnings."""
    with job.writing():
        common, unused = _common_points(job, [p for p in local if p.name not in without])
        calibration = Calibration.of(common, heights, has_geoid=job.crs.geoid is not None)
        if apply:
            if (worst := calibration.plane.outlier) is not None:
                raise InputError(
                    Message("{name} disagrees with the other points.", name=common[worst].name),
                    remedy=Remedy("Leave it out."),
                    code="calibration_outlier",
                )
            if calibration.doubts and not force:
                raise InputError(
                    Message("{doubt}", doubt=calibration.doubts[0]),
                    remedy=Remedy(
                        cli="If it is right, add --force.",
                        page="If it is right, choose to apply it anyway.",
                    ),
                    code="doubtful_calibration",
                )
            settings = replace(job.settings, calibration=calibration)
            what = event("calibrated", names=[each.name for each in common])
            job.record(Action.SETTINGS, what, changed_by(job, settings), settings)
    left = [
        Message(
            "These are not used, since the job has no position of its own for them: {names}.",
            names=listed(unused),
        )
    ]
    return calibration, calibration.doubts + left * bool(unused)


def _common_points(job: Job, local: Sequence[Point]) -> tuple[list[CommonPoint], list[str]]:
    """One that was itself placed by a calibration can tell nothing about it."""
    names, common, unused = job.names(), list[CommonPoint](), []
    for given in local:
        own = job.get(given.name)[1] if given.name in names else None
        if own is None or (own.imported and own.imported.is_local):
            unused.append(given.name)
        elif len(common) == _MAX_COMMON_POINTS:
            raise InputError(
                Message("A calibration takes up to {most} points.", most=_MAX_COMMON_POINTS),
                remedy=Remedy("Give fewer."),
                code="too_many_points",
            )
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
        job.record(Action.CHECK, event("checked", name=check.name), {}, settings)
    return findings


def known_point_findings(job: Job) -> list[Findings]:
    """Always worked out afresh from the receiver's bytes."""
    with job.reading():
        checks = job.settings.known_point_checks
        return [Findings.of(each, job.ledger.attachment(each.evidence_digest)) for each in checks]
