"""Tells a text grid's format by its content."""

import re
from math import isnan

from field_unit.geodesy.geoid_formats import isg, rasters
from field_unit.geodesy.geoid_formats.lattice import Lattice
from field_unit.geodesy.geoid_formats.numbers import NumberLines, number_in
from field_unit.geodesy.geoid_formats.rows import read_rows

_MAX_PREAMBLE = 100_000  # characters
_LINE = re.compile(r"^[^\w\n]*\w.*$", re.MULTILINE)


def read_text_grid(text: str) -> Lattice | None:
    if head := isg.BEGIN.search(text, 0, _MAX_PREAMBLE):
        return isg.read_isg(text, head.start())
    if rasters.ESRI_ENTRY.match(text):
        return rasters.read_esri(text)
    if mark := rasters.SURFER_MARK.match(text):
        return rasters.read_surfer(text, mark.end())
    lines, heading, damaged_at = NumberLines(text), "", None
    for line in _LINE.finditer(text, 0, _MAX_PREAMBLE):
        fields = lines.fields(line[0])
        numbers = [number for number in map(number_in, fields) if not isnan(number)]
        if rasters.is_gravsoft_header(numbers) and len(fields) == len(numbers):
            return rasters.read_gravsoft(text, line.start())
        if len(numbers) >= 3 and not isnan(number_in(fields[0])):
            start = line.start() if damaged_at is None else damaged_at
            values = NumberLines(text, start).values(per_line=len(numbers))
            return read_rows(values.reshape(-1, len(numbers)), heading)
        # A first row with a bad cell must be refused, and not passed over as a title.
        is_row = len(numbers) >= 2 and len(fields) <= 3
        heading, damaged_at = (heading, line.start()) if is_row else (line[0], None)
    return None
