"""Baselines and control as CSV."""

import csv
import io
from collections.abc import Iterable
from math import hypot
from pathlib import Path

from drivers.ellipsoid import Ecef
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.columns import fold
from field_unit.exchange.records import Record, read_records
from field_unit.exchange.spreadsheet import guard
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND
from field_unit.network.model import BaselineVector, Control, ControlKind, as_vector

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
_FASTEST = 0.2  # metres a year; no ground in Turkey moves a fifth as fast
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
        name, position = row.name("name"), Ecef(*map(row.metres, "xyz"))
        if name in seen:
            raise InputError(
                Message("{name} is there twice.", name=name),
                remedy=Remedy("Remove one."),
                code="duplicate_name",
            )
        seen.add(name)
        if not LOWEST_GROUND <= position.to_geodetic().ellipsoidal_height <= HIGHEST_GROUND:
            raise InputError(
                Message("its x, y and z are not on the Earth's surface."),
                remedy=Remedy("Give ECEF metres."),
                code="not_on_the_ground",
            )
        velocity = (
            as_vector([row.small(rate) for rate in _RATES]) if any(map(row.text, _RATES)) else None
        )
        if velocity and hypot(*velocity) > _FASTEST:
            raise InputError(
                Message("its velocity is too great."),
                remedy=Remedy("Give metres a year, not millimetres."),
                code="implausible_velocity",
            )
        kind = next(
            (each for each in ControlKind if fold(row.text("kind")).startswith(each)),
            ControlKind.OTHER,
        )
        return Control(name, position, velocity, kind)

    optional = dict.fromkeys(_RATES, "") | {"kind": "type tur"}
    return read_records(path, _CONTROL | optional, _CONTROL, control)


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
