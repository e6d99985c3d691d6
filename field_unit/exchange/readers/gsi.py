"""Leica GSI, with words of 8 or 16 characters: the points whose coordinates it holds.

A word is its index, four characters of information of which the last is the unit, a sign and the
value. 11 names a point, 81 to 83 are its easting, northing and height, 84 to 86 are a station's,
and 71 is its code.
"""

import re
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, FilePoint, ReadOptions
from field_unit.exchange.point_rows import MAX_POINTS, too_many_points
from field_unit.exchange.readers.text import MAX_BYTES, refuse_oversize
from field_unit.exchange.table import RowError
from field_unit.exchange.units import Unit
from field_unit.files.text import read_text

_WORDS = {
    width: re.compile(rf"([0-9]{{2}})[0-9.]{{3}}([0-9.])([-+])(.{{{width}}})(?: +|$)")
    for width in (8, 16)
}
_FIRST_OF_16 = re.compile(r".{23} [0-9]{2}[0-9.]{4}[-+]")
_SECOND_OF_8 = re.compile(r".{15} [0-9]{2}[0-9.]{4}[-+]")
# The unit, and the parts of it that the last digit counts.
_UNITS = {
    "0": (Unit.METRE, 1_000),
    ".": (Unit.METRE, 1_000),
    "1": (Unit.FOOT, 1_000),
    "6": (Unit.METRE, 10_000),
    "7": (Unit.FOOT, 10_000),
    "8": (Unit.METRE, 100_000),
}
_POINT, _STATION = ("81", "82", "83"), ("84", "85", "86")
_OBSERVED = ("21", "22", "31", "32", "33")

_Word = tuple[str, str, str]  # its unit, sign and value


def read(path: Path, options: ReadOptions) -> Contents:
    text = read_text(path, MAX_BYTES, options.encoding)
    refuse_oversize(text, str(path))
    blocks = [(n, _words(line, n)) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    given = {word[0] for _, words in blocks for at in _POINT + _STATION if (word := words.get(at))}
    is_in_feet = bool(given) and given <= {"1", "7"}
    unit = Unit.FOOT if is_in_feet else Unit.METRE
    contents, observed = Contents(is_list=True, metres_per_unit=unit.metres), 0
    for line, words in blocks:
        if point := _point(words, line, unit):
            contents.points.append(point)
        else:
            observed += any(index in words for index in _OBSERVED)
    if len(contents.points) > MAX_POINTS:
        raise too_many_points(str(path))
    if observed and not contents.points:
        raise InputError(
            Message("{file} holds angles and distances, but no coordinates.", file=path),
            remedy=Remedy("Export its points' coordinates from the instrument or the office."),
            code="observations_only",
        )
    if observed:
        contents.warnings.append(
            Message.counted(
                "{count} observation has no coordinates, and was left out.",
                "{count} observations have no coordinates, and were left out.",
                count=observed,
            )
        )
    return contents


def _words(text: str, line: int) -> dict[str, _Word]:
    text = text.strip()
    is_wide = text.startswith("*") or (_FIRST_OF_16.match(text) and not _SECOND_OF_8.match(text))
    pattern, at, words = _WORDS[16 if is_wide else 8], int(text.startswith("*")), {}
    while at < len(text):
        if not (found := pattern.match(text, at)):
            raise _bad_word(line, text[at:].split()[0])
        words[found[1]], at = (found[2], found[3], found[4]), found.end()
    return words


def _point(words: dict[str, _Word], line: int, unit: Unit) -> FilePoint | None:
    for indices in (_POINT, _STATION):
        east, north, z = (_length(words[at], line, unit) if at in words else None for at in indices)
        if east is not None and north is not None:
            name = _text(words["11"]) or "0" if "11" in words else None
            code = _text(words["71"]).strip("-") if "71" in words else ""
            return FilePoint(name, east, north, z, code, line=line)
        if east is not None or north is not None:
            raise RowError(
                line,
                Message("it lacks Y or X."),
                remedy=Remedy("Complete the row or remove it."),
                code="empty_cell",
            )
    return None


def _length(word: _Word, line: int, wanted: Unit) -> float | None:
    """An instrument writes dashes for what it does not have."""
    unit, sign, value = word
    if re.fullmatch(r"0*-+", value):
        return None
    if unit not in _UNITS or not re.fullmatch(r" *[0-9]+(\.[0-9]+)?", value):
        raise _bad_word(line, "".join(word))
    own, parts = _UNITS[unit]
    length = float(sign + value.strip()) / (1 if "." in value else parts)
    return length if own is wanted else length * own.metres


def _text(word: _Word) -> str:
    return word[2].strip().lstrip("0")


def _bad_word(line: int, text: str) -> RowError:
    return RowError(
        line,
        Message("{text!r} is not a whole GSI word.", text=text[:30]),
        remedy=Remedy("Export the file again."),
        code="bad_gsi_word",
    )
