"""The lines of numbers in a text grid, as programs and spreadsheets write them."""

import re
from array import array
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from drivers.message import Message, Remedy
from field_unit.geodesy.geoid_formats.lattice import BadGridError

_LINE = re.compile(r"^.*$", re.MULTILINE)
_COMMA_IN_A_NUMBER = re.compile(r"""[0-9],[0-9]+"?[;|\t ]+"?[-0-9]|"-?[0-9]+,[0-9]+\"""")
_COMMENT = ("#", "%", "!", "//")
_ROUNDING = 7e-5  # of four decimals, cut or rounded
_SAMPLE = 200_000  # characters


class NumberLines:
    """A text from some offset on. Blanks, tabs, commas or semicolons part its numbers."""

    def __init__(self, text: str, start: int = 0) -> None:
        self._text, self._start = text, start
        sample = text[start : start + _SAMPLE]
        commas, points = (len(re.findall(rf"[0-9]{mark}[0-9]", sample)) for mark in (",", r"\."))
        is_parted_otherwise = ";" in sample or "\t" in sample or _COMMA_IN_A_NUMBER.search(sample)
        self._has_decimal_commas = bool(is_parted_otherwise) and commas > 2 * points

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        """Each line's number and fields, but for empty lines and comments."""
        first = self._text.count("\n", 0, self._start) + 1
        for number, line in enumerate(_LINE.finditer(self._text, self._start), first):
            if (fields := self.fields(line[0])) and not fields[0].startswith(_COMMENT):
                yield number, fields

    def fields(self, line: str) -> list[str]:
        if self._has_decimal_commas:
            line = line.replace('","', " ").replace(",", ".")
        for separator in ',;|"':
            line = line.replace(separator, " ")
        return line.replace("−", "-").split()

    def values(self, per_line: int | None = None) -> NDArray[np.float64]:
        found = array("d")
        for number, fields in self:
            try:
                found.extend(map(float, fields))
            except ValueError as error:
                raise BadGridError(
                    Message("line {line} holds something that is not a number.", line=number),
                    remedy=Remedy("Correct or remove that line."),
                ) from error
            if per_line and len(fields) != per_line:
                raise BadGridError(
                    Message(
                        "line {line} does not have {count} numbers like the others.",
                        line=number,
                        count=per_line,
                    ),
                    remedy=Remedy("Correct or remove that line."),
                )
        return np.frombuffer(found)


def number_in(text: str) -> float:
    """NaN if it is none. In a header, a comma can only be a decimal one."""
    try:
        return float(text.strip().replace(",", ".").replace("−", "-"))
    except ValueError:
        return float("nan")


def unrounded(step: float) -> float:
    """A step of 0.0167° stands for 1′, and as printed it would shift a grid by whole cells."""
    half_minutes = round(step * 120, 0) / 120
    return half_minutes if half_minutes and abs(half_minutes - step) < _ROUNDING else step
