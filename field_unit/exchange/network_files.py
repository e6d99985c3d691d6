"""Baselines, control and lists of stations as CSV."""

import csv
import io
import re
from collections.abc import Iterable
from math import hypot
from pathlib import Path

from drivers.ellipsoid import Ecef, Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.records import Record, read_records
from field_unit.exchange.spreadsheet import guard
from field_unit.files.text import fold
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND
from field_unit.network.model import BaselineVector, Control, as_vector
from field_unit.network.velocities import FASTEST

_COVARIANCES = "qxx", "qxy", "qxz", "qyy", "qyz", "qzz"
_BASELINE = {"from": "baslangic durulan", "to": "bitis bakilan"} | dict.fromkeys(
    ("dx", "dy", "dz", *_COVARIANCES), ""
)
_CONTROL = {
    "name": "point station nokta noktano noktaadi ad adi istasyon",
    "x": "",
    "y": "",
    "z": "",
}
_RATES = "vx", "vy", "vz"
_KIND = {"kind": "type tur class sinif derece"}
_ANGLES = {"latitude": "lat enlem", "longitude": "lon long boylam"}
# How a cell of the kind column may begin, once it is folded.
_KINDS = {
    ControlKind.TUSAGA: "tusaga",
    ControlKind.TUTGA: "tutga",
    ControlKind.C1: r"c1(?!\d)",
    ControlKind.C2: r"c2(?!\d)",
    ControlKind.C3: r"c3(?!\d)",
    ControlKind.TRAVERSE: r"c4(?!\d)|traverse|poligon",
    ControlKind.DETAIL: "detail|detay",
}
_LONGEST = 1e7


def read_baselines(path: Path) -> list[BaselineVector]:
    """Numbered from 1, unless a column gives each its id."""
    ids: set[str] = set()

    def baseline(row: Record) -> BaselineVector:
        xx, xy, xz, yy, yz, zz = map(row.small, _COVARIANCES)
        start, end, vector = (
            row.name("from"),
            row.name("to"),
            [row.metres(f"d{axis}") for axis in "xyz"],
        )
        if start == end or not 0 < hypot(*vector) < _LONGEST:
            raise InputError(
                Message("it is no line between two places."),
                remedy=Remedy("Check its names and its dx, dy, dz."),
                code="bad_baseline",
            )
        baseline_id = row.name("id") if row.text("id") else str(len(ids) + 1)
        if baseline_id in ids:
            raise InputError(
                Message("another line has the id {id}.", id=baseline_id),
                remedy=Remedy("Give each its own."),
                code="duplicate_id",
            )
        ids.add(baseline_id)
        return BaselineVector(
            baseline_id, start, end, as_vector(vector), ((xx, xy, xz), (xy, yy, yz), (xz, yz, zz))
        )

    return read_records(path, _BASELINE | {"id": "no"}, _BASELINE, baseline)


def read_control(path: Path) -> list[Control]:
    seen: set[str] = set()

    def control(row: Record) -> Control:
        name, position = _new_name(row, seen), Ecef(*map(row.metres, "xyz"))
        if not LOWEST_GROUND <= position.to_geodetic().ellipsoidal_height <= HIGHEST_GROUND:
            raise InputError(
                Message("its x, y and z are not on the Earth's surface."),
                remedy=Remedy("Give ECEF metres."),
                code="not_on_the_ground",
            )
        velocity = (
            as_vector([row.small(rate) for rate in _RATES]) if any(map(row.text, _RATES)) else None
        )
        if velocity and hypot(*velocity) > FASTEST:
            raise InputError(
                Message("its velocity is too great."),
                remedy=Remedy("Give metres a year, not millimetres."),
                code="implausible_velocity",
            )
        return Control(name, position, velocity, _kind(row))

    return read_records(path, _CONTROL | dict.fromkeys(_RATES, "") | _KIND, _CONTROL, control)


def read_stations(path: Path) -> list[Control]:
    """A control file; or a list by latitude and longitude, which is too rough to be held."""
    seen: set[str] = set()

    def station(row: Record) -> Control:
        name, (latitude, longitude) = _new_name(row, seen), map(row.small, _ANGLES)
        if abs(latitude) > 90 or abs(longitude) > 180:
            raise InputError(
                Message(
                    "{latitude}, {longitude} is no latitude and longitude.",
                    latitude=latitude,
                    longitude=longitude,
                ),
                remedy=Remedy("Give degrees."),
                code="not_latitude_and_longitude",
            )
        return Control(name, Geodetic(latitude, longitude, 0).to_ecef(), kind=_kind(row))

    columns = {"name": _CONTROL["name"]} | _ANGLES
    for read in (read_control, lambda _: read_records(path, columns | _KIND, columns, station)):
        try:
            return read(path)
        except InputError as error:
            if error.code != "no_header":
                raise
    raise InputError(
        Message("{path} has no header with name and x, y, z, or latitude, longitude.", path=path),
        remedy=Remedy("Add one."),
        code="no_header",
    )


def _new_name(row: Record, seen: set[str]) -> str:
    if (name := row.name("name")) in seen:
        raise InputError(
            Message("{name} is there twice.", name=name),
            remedy=Remedy("Remove one."),
            code="duplicate_name",
        )
    seen.add(name)
    return name


def _kind(row: Record) -> ControlKind:
    text = fold(row.text("kind"))
    named = (kind for kind, start in _KINDS.items() if re.match(start, text))
    return next(named, ControlKind.UNSTATED)


def baselines_csv(lines: Iterable[BaselineVector]) -> bytes:
    writer = csv.writer(text := io.StringIO())
    writer.writerow([*_BASELINE, "id"])
    for line in lines:
        (xx, xy, xz), (_, yy, yz), (_, _, zz) = line.covariance
        numbers = [f"{axis:.4f}" for axis in line.vector] + [
            f"{q:.6e}" for q in (xx, xy, xz, yy, yz, zz)
        ]
        writer.writerow([guard(line.start), guard(line.end), *numbers, guard(line.id)])
    return text.getvalue().encode()
