"""The format of the International Service for the Geoid, versions 1.0 and 2.0."""

import re

from drivers.message import Message, Remedy
from field_unit.files.text import fold
from field_unit.geodesy.geoid_formats.lattice import (
    Axis,
    BadGridError,
    Lattice,
    damaged,
    from_the_north,
    in_metres,
    not_in_degrees,
    require_usable,
    wrong_count,
)
from field_unit.geodesy.geoid_formats.numbers import NumberLines, number_in, unrounded
from field_unit.geodesy.geoid_formats.rows import lattice_of

BEGIN = re.compile(r"^[^\w\n]*begin_of_head", re.MULTILINE | re.IGNORECASE)
_END = re.compile(r"end_of_head.*", re.IGNORECASE)
_ENTRY = re.compile(r"^([^:=\n]+)[:=](.*)$", re.MULTILINE)
_SEXAGESIMAL = re.compile(r"(-?)(\d+)\s*[°ºd]\s*(\d+)\s*['′’]\s*([\d.,]+)\s*[\"″”']*")
_METRES_PER_UNIT = {"": 1, "m": 1, "meters": 1, "metres": 1, "feet": 0.3048}
_MAX_HEADER = 10_000  # characters


def read_isg(text: str, start: int) -> Lattice:
    """`start` is where its header begins."""
    end = _END.search(text, start, start + _MAX_HEADER)
    if end is None:
        raise damaged()
    header = {fold(key): value.strip() for key, value in _ENTRY.findall(text[start : end.start()])}

    def word(key: str) -> str:
        return fold(header.get(key, ""))

    if word("coordtype") == "projected" or word("coordunits") in ("meters", "feet"):
        raise not_in_degrees()
    unit_key = "dataunits" if "dataunits" in header else "units"
    is_sparse = word("dataformat") == "sparse"
    for key, known in (
        (unit_key, _METRES_PER_UNIT),
        ("dataordering", ("", "latlonn" if is_sparse else "ntoswtoe")),
    ):
        if word(key) not in known:
            raise BadGridError(
                Message("its header says {value!r}, which is not known.", value=header[key][:40]),
                remedy=Remedy("Use another format."),
            )
    missing, scale = number_in(header.get("nodata", "")), _METRES_PER_UNIT[word(unit_key)]
    body = NumberLines(text, end.end())
    if is_sparse:
        rows, wanted = body.values(per_line=3).reshape(-1, 3), number_in(header.get("nrows", ""))
        if wanted.is_integer() and wanted != len(rows):
            raise wrong_count(len(rows), int(wanted))
        return lattice_of(rows[:, 0], rows[:, 1], in_metres(rows[:, 2], missing, scale))
    axes = _axis(header, "lat", "nrows"), _axis(header, "lon", "ncols")
    require_usable(*axes)
    return from_the_north(*axes, in_metres(body.values(), missing, scale))


def _axis(header: dict[str, str], name: str, count_key: str) -> Axis:
    """The limits are the outer nodes' or their cells' edges, and only the count tells which."""
    keys = f"{name}min", f"{name}max", f"delta{name}"
    low, high, step = (_degrees(header.get(key, "")) for key in keys)
    on_nodes = Axis.of(low, high, number_in(header.get(count_key, "")))
    cell = (high - low) / on_nodes.size
    in_cells = Axis(low + cell / 2, high - cell / 2, on_nodes.size)
    for meant in (unrounded(step), step):
        for axis in (on_nodes, in_cells):
            if abs(axis.step - meant) * axis.size < meant / 5:
                return axis
    raise damaged()


def _degrees(text: str) -> float:
    if parts := _SEXAGESIMAL.fullmatch(text):
        degrees, minutes, seconds = map(number_in, parts.groups()[1:])
        return (-1 if parts[1] else 1) * (degrees + minutes / 60 + seconds / 3600)
    return number_in(text)
