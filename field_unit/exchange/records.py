"""A table with named columns, as a spreadsheet may have saved it."""

import re
from collections.abc import Callable, Collection, Mapping
from itertools import islice
from math import isfinite
from pathlib import Path
from typing import TypeVar

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.numbers import decimal_mark, not_a_number, parse_number
from field_unit.exchange.spreadsheet import unguard
from field_unit.exchange.table import (
    BLANKS,
    SEPARATORS,
    Row,
    RowError,
    body,
    more_cells_than_header,
    rows,
)
from field_unit.files.text import MEGABYTE, fold, read_text
from field_unit.rules.names import clean_name

MAX_BYTES, MAX_ROWS = 5 * MEGABYTE, 20_000
_TITLE_ROWS = 30
_EXPONENT = re.compile(r"[-+−]?[0-9]+([.,][0-9]*)?[eE][-+−]?[0-9]{1,3}")
_UNIT = re.compile(r"[(\[].*")

T = TypeVar("T")


class Record:
    """One row, whose cells are read by column name. A cell that is unfit is an InputError."""

    def __init__(self, cells: Mapping[str, str], mark: str | None) -> None:
        self._cells, self._mark = cells, mark

    def text(self, column: str) -> str:
        return unguard(self._cells.get(column, ""))

    def name(self, column: str) -> str:
        return clean_name(self._given(column))

    def metres(self, column: str) -> float:
        return parse_number(self._given(column), self._mark)

    def small(self, column: str) -> float:
        """A covariance or a velocity, which unlike a coordinate may have any exponent."""
        text = self._given(column)
        if not _EXPONENT.fullmatch(text):
            return parse_number(text, self._mark)
        if isfinite(value := float(text.replace(",", ".").replace("−", "-"))):
            return value
        raise not_a_number(text)

    def _given(self, column: str) -> str:
        if text := self.text(column):
            return text
        raise InputError(
            Message("its {column} is empty.", column=column),
            remedy=Remedy("Complete the row or remove it."),
            code="empty_cell",
        )


def read_records(
    path: Path, spellings: Mapping[str, str], required: Collection[str], make: Callable[[Record], T]
) -> list[T]:
    """`spellings` has each column's other headings, separated by blanks."""
    text = read_text(path, MAX_BYTES)
    meanings = {word: name for name, words in spellings.items() for word in (name, *words.split())}
    try:
        for separator in SEPARATORS:
            for header in islice(rows(text, separator, strict=False), _TITLE_ROWS):
                columns = [meanings.get(fold(_UNIT.sub("", cell))) for cell in header.cells]
                if set(required) <= set(columns):
                    below = list(
                        islice(body(text, separator, header.line + 1, header), MAX_ROWS + 1)
                    )
                    return _records(header, columns, below, separator, make)
    except RowError as error:
        cause = Message(
            "{file}, line {line}: {reason}", file=path, line=error.line, reason=error.message.cause
        )
        raise InputError(cause, remedy=error.message.remedy, code=error.code) from error
    raise InputError(
        Message(
            "{path} has no header with the columns {columns}.", path=path, columns=list(required)
        ),
        remedy=Remedy("Add one."),
        code="no_header",
    )


def _records(
    header: Row,
    columns: list[str | None],
    below: list[Row],
    separator: str,
    make: Callable[[Record], T],
) -> list[T]:
    for name in (name for name in columns if name and columns.count(name) > 1):
        raise RowError(
            header.line,
            Message("two columns are headed {name}.", name=name),
            remedy=Remedy("Remove or rename one."),
            code="ambiguous_header",
        )
    if not below or len(below) > MAX_ROWS:
        raise RowError(
            header.line,
            Message("it takes 1 to {most} rows beneath it.", most=MAX_ROWS),
            remedy=Remedy("Check the file."),
            code="bad_row_count",
        )
    mark, records = decimal_mark(cell for row in below for cell in row.cells), []
    for row in below:
        cells = [cell.strip('"') for cell in row.cells] if separator == BLANKS else row.cells
        if any(cells[len(columns) :]):
            raise more_cells_than_header(row.line)
        named = {column: cell for column, cell in zip(columns, cells, strict=False) if column}
        try:
            records.append(make(Record(named, mark)))
        except InputError as error:
            raise RowError(row.line, error.message, code=error.code) from error
    return records
