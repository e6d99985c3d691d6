"""Jobs with lines, labels and stakes, put straight into the ledger."""

from dataclasses import replace

from drivers.ellipsoid import Geodetic
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.polyline import Vertex
from field_unit.job import tools
from field_unit.job.history import Action, event
from field_unit.job.lines import label_state, line_state
from field_unit.survey.calibration import Heights
from field_unit.survey.line import Drawn, Label, Line
from field_unit.survey.point import ImportRecord, Point, Verdict
from field_unit.survey.stakeout import Staked, Target
from tests.surveying import measure

EAST, NORTH = 456_000.0, 4_202_000.0


def at(east, north, height=None):
    return Coordinates(EAST + east, NORTH + north, None, height)


def _record(job, points=None, others=()):
    job.record(Action.IMPORT, event("imported", count=1, file="site"), points or {}, others=others)


def _next(job):
    with job.reading():
        return job.ledger.next_subject()


def add_point(job, name, east, north, height=None, code="", *, doubtful=False, **fields):
    given = at(east, north, height)
    verdict = Verdict.NON_COMPLIANT if doubtful else Verdict.UNCHECKED
    is_outside = "target" in fields and fields["target"].standing_of(given) is Staked.OUTSIDE
    staked = Staked.OUTSIDE if is_outside else None
    source = ImportRecord("site", 1, given, verdict=verdict, staked=staked)
    point = Point(name, code, job.crs.complete(given), imported=source, **fields)
    _record(job, {(point_id := _next(job)): point})
    return point_id


def add_line(job, name, code, points, **fields):
    _record(job, others=[line_state(_next(job), Line(name, code, points=tuple(points), **fields))])


def draw_line(job, name, layer, corners, *, is_closed=False, rounding=None):
    """Each corner is east, north and perhaps a bulge."""
    vertices = tuple(Vertex.at(at(*corner[:2]), *corner[2:]) for corner in corners)
    line = Line(name, layer, is_closed, drawn=Drawn("plan.dxf", vertices, rounding=rounding))
    _record(job, others=[line_state(_next(job), line)])


def add_label(job, text, layer, east, north):
    label = Label(text, layer, *at(east, north).grid, "plan.dxf")
    _record(job, others=[label_state(_next(job), label)])


def add_stake(job, name, design, miss, *, title=None, tolerance=0.05, **fields):
    """`miss` is the stake less its design."""
    target = replace(Target(title or f"D{name}", at(*design), tolerance=tolerance), **fields)
    place = (value + off for value, off in zip(design, miss, strict=True))
    return add_point(job, name, *place, code="kazik", target=target)


def measure_stake(job, name, miss, *, fill=0.0, reason=None, tolerance=0.05, **fields):
    """Measured at the usual mark, `miss` to the east of its design."""
    mark = job.crs.locate(Geodetic(37.95, 32.5, 1050))
    design = Coordinates(mark.easting - miss, mark.northing, 1050 + fill)
    target = replace(Target(f"D{name}", design, tolerance=tolerance), **fields)
    return measure(job, name, target=target, override=reason).point


def calibrate(job, names, scale=1.0):
    """The local system has the site's origin at 1000, 2000."""

    def in_local(point):
        east, north = point.coordinates.easting - EAST, point.coordinates.northing - NORTH
        return replace(point, coordinates=Coordinates(1000 + scale * east, 2000 + scale * north))

    local = [in_local(job.get(name)[1]) for name in names]
    tools.calibrate(job, local, Heights.NONE, (), apply=True)
