"""A list of points as text: CSV, TXT or Netcad NCN, on the grid or in degrees."""

from pathlib import Path

from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, ReadOptions
from field_unit.exchange.point_rows import MAX_POINTS, table_contents, too_many_points
from field_unit.exchange.table import RowError, table_in_text
from field_unit.files.text import MEGABYTE, read_text

MAX_BYTES = 30 * MEGABYTE
MAX_LINE_LENGTH = 2_000
MAX_LINES = 3 * MAX_POINTS  # even with blank rows between the points


def read(path: Path, options: ReadOptions) -> Contents:
    text = read_text(path, MAX_BYTES, options.encoding)
    refuse_oversize(text, str(path))
    return table_contents(table_in_text(text), str(path), options)


def refuse_oversize(text: str, file: str) -> None:
    if text.count("\n") > MAX_LINES:
        raise too_many_points(file)
    for number, line in enumerate(text.split("\n"), start=1):
        if len(line) > MAX_LINE_LENGTH:
            raise RowError(
                number,
                Message("it has over {most} characters.", most=MAX_LINE_LENGTH),
                remedy=Remedy("Check the file."),
                code="line_too_long",
            )
