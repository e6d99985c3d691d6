"""The demo's job: an invented block of Konya, as an office would send it to be staked."""

from cmath import rect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import pi, radians, tan
from pathlib import Path

from drivers.ellipsoid import Geodetic
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.polyline import Vertex
from field_unit.geodesy.projection import Grid
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from field_unit.job.lines import label_state, line_states
from field_unit.survey.line import Drawn, Label, Line
from field_unit.survey.point import ImportRecord, Origin, Point

ZONE = "TM33"

# A place is in metres from where the pole starts: along the street, and square to it on the left.
# A third number is the bulge of the side that leaves it.
_Place = tuple[float, float] | tuple[float, float, float]
_STREET_FROM_EAST = radians(14)
_QUARTER = tan(pi / 8)
_FILE = "1453_ada.dxf"

# The boundaries between block 1453's parcels, from the west. Each runs from the street in the
# south, through the middle of the block, to the street in the north.
_BOUNDARIES = (
    ((-69.4, 3.0), (-68.1, 29.4), (-66.9, 55.0)),
    ((-47.2, 3.0), (-46.6, 29.1), (-45.1, 55.0)),
    ((-27.9, 3.0), (-27.2, 28.8), (-27.6, 55.0)),
    ((-7.6, 3.0), (-6.3, 28.5), (-5.8, 55.0)),
    ((12.9, 3.0), (13.6, 27.2), (14.9, 55.0)),
)
_SOUTH_ROW, _NORTH_ROW = (4, 5, 6, 7), (3, 2, 1, 10)
_OTHER_PARCELS: dict[str, Sequence[_Place]] = {
    "1453/8": ((12.9, 3), (31, 3, _QUARTER), (36, 8), (36, 26.9), (13.6, 27.2)),
    "1453/9": ((13.6, 27.2), (36, 26.9), (36, 50, _QUARTER), (31, 55), (14.9, 55)),
    "1452/1": ((14.2, -9), (13.1, -36.4), (36, -36.9), (36, -14, _QUARTER), (31, -9)),
    "1452/2": ((-9.8, -9), (-10.5, -35.8), (13.1, -36.4), (14.2, -9)),
    "1452/3": ((-31.3, -9), (-32.4, -35.3), (-10.5, -35.8), (-9.8, -9)),
    "1452/4": ((-69.9, -9), (-71.2, -34.4), (-32.4, -35.3), (-31.3, -9)),
    "1460/1": ((56, -36.9), (84.5, -37.4), (85.2, -8.3), (56, -7.6)),
    "1460/2": ((56, -7.6), (85.2, -8.3), (85.9, 21.7), (56, 22.5)),
    "1460/3": ((56, 22.5), (85.9, 21.7), (86.6, 55), (56, 55)),
}
_KERBS: dict[str, Sequence[_Place]] = {
    "Yol 1": ((-72, 1), (31, 1, _QUARTER), (38, 8), (38, 50, _QUARTER), (31, 57), (-69, 57)),
    "Yol 2": ((-72, -7), (31, -7, -_QUARTER), (38, -14), (38, -39)),
    "Yol 3": ((54, -39), (54, 59)),
}
# West, south, east and north walls. 1453/7 is still empty, which is why it is to be staked.
_BUILDINGS = (
    (-65.2, 8, -50.6, 22.4), (-43.7, 8, -31.0, 20.9), (-24.3, 8, -10.8, 23.1),
    (16.8, 8, 31.0, 22.6), (-42.4, 35.6, -30.7, 50), (-2.6, 33.9, 10.7, 50),
    (18.1, 34.8, 31.0, 50), (-6.4, -28.7, 10.1, -14), (-28.2, -27.3, -13.6, -14),
    (61.0, -2.9, 78.4, 16.8),
)  # fmt: skip
_STREETS = {"Lale Sokak": (-22.0, -3.0), "Sille Caddesi": (46.0, 20.0), "Gül Sokak": (-22.0, 61.0)}
_CONTROL = (
    ("M2930012", "nirengi", (46.3, -27.8)),
    ("P1", "poligon", (-12.4, -7.9)),
    ("P2", "poligon", (36.9, 14.2)),
    ("P3", "poligon", (-58.7, 1.9)),
)


def create_sample_job(folder: Path, start: Geodetic) -> None:
    """`start` is the mark that the pole stands on, in the street before parcel 1453/7."""
    Job.create(folder, ZONE)
    with Job.open(folder) as job, job.writing():
        origin = job.crs.projection.to_grid(start)
        points = dict(enumerate(_control(job, origin, start), job.ledger.next_subject()))
        lines = dict(enumerate(_lines(origin), max(points) + 1))
        labels = (
            label_state(subject, Label(name, "YOL_ADI", *_on_grid(origin, place), _FILE))
            for subject, (name, place) in enumerate(_STREETS.items(), max(lines) + 1)
        )
        what = event("imported", count=len(points) + len(lines), file=_FILE)
        job.record(Action.IMPORT, what, points, others=[*line_states(lines.items()), *labels])


def _control(job: Job, origin: Grid, start: Geodetic) -> Iterator[Point]:
    for row, (name, code, place) in enumerate(_CONTROL, 1):
        given = Coordinates(*_on_grid(origin, place), start.ellipsoidal_height)
        record = ImportRecord(_FILE, row, given, Origin.SIMULATED)
        yield Point(name, code, job.crs.complete(given), imported=record)


def _lines(origin: Grid) -> Iterator[Line]:
    def drawn(name: str, layer: str, places: Sequence[_Place], is_closed: bool = True) -> Line:
        vertices = (Vertex(*_on_grid(origin, each), None, None, *each[2:]) for each in places)
        return Line(name, layer, is_closed, drawn=Drawn(_FILE, tuple(vertices)))

    for (west, east), south, north in zip(
        pairwise(_BOUNDARIES), _SOUTH_ROW, _NORTH_ROW, strict=True
    ):
        yield drawn(f"1453/{south}", "PARSEL", (west[0], east[0], east[1], west[1]))
        yield drawn(f"1453/{north}", "PARSEL", (west[1], east[1], east[2], west[2]))
    for name, places in _OTHER_PARCELS.items():
        yield drawn(name, "PARSEL", places)
    for name, places in _KERBS.items():
        yield drawn(name, "YOL_KENARI", places, is_closed=False)
    for number, (left, front, right, back) in enumerate(_BUILDINGS, 1):
        corners = (left, front), (right, front), (right, back), (left, back)
        yield drawn(f"BINA-{number}", "BINA", corners)


def _on_grid(origin: Grid, place: _Place) -> Grid:
    turned = complex(*place[:2]) * rect(1, _STREET_FROM_EAST)
    return Grid(round(origin.easting + turned.real, 3), round(origin.northing + turned.imag, 3))
