"""Point names: what any name must be, what article 9 asks, and which comes next."""

import re
import unicodedata
from collections.abc import Collection
from math import floor

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.rules.book import PointClass

MAX_NAME_LENGTH = 64
MAX_TEXT_LENGTH = 200
MAX_NOTE_LENGTH = 500

_ODD_BLANK = re.compile(r"[\t\u00a0\u2000-\u200a\u202f\u3000]")
_EMOJI_JOINER = "\u200d"
_TRAVERSE = re.compile(r"P[1-9][0-9]*(/[1-9][0-9]*)?")
_CONTROL = re.compile(r"(?P<sheet>[A-Z][0-9]{2})(?P<digit>[123])(?!0000)[0-9]{4}(/.+)?")
_LAST_NUMBER = re.compile(r"(.*?)([0-9]+)([^0-9]*)")
_CLASS_DIGITS = {PointClass.C1: "1", PointClass.C2: "2", PointClass.C3: "3"}
_SHEET_ROWS = "ABCDEFGHIJKLMNOP"  # southwards from 44° N; the lettering below 36° N is uncertain


class TextKind(Term):
    """What a user's text is for, as a refusal of it says."""

    NAME = "name"
    POINT_NAME = "point name"
    LINE_NAME = "line name"
    CODE = "code"
    REASON = "reason"
    ANTENNA_NAME = "antenna name"
    ANTENNA_SERIAL = "antenna serial"
    RECEIVER_SERIAL = "receiver serial"
    OBSERVER = "observer"
    AGENCY = "agency"
    NOTES = "notes"
    NOTE = "note"


def clean_text(text: str, what: TextKind | str, max_length: int = MAX_TEXT_LENGTH) -> str:
    """One line of the user's words, in the one spelling of its accented letters."""
    text = _ODD_BLANK.sub(" ", unicodedata.normalize("NFC", text)).strip()
    if len(text) > max_length:
        raise InputError(
            Message(
                "The {kind} may have at most {most} characters.",
                kind=Message.looked_up(TextKind.__name__, str(what)),
                most=max_length,
            ),
            remedy=Remedy("Shorten it."),
            code="text_too_long",
        )
    if not text.replace(_EMOJI_JOINER, "").isprintable():
        raise InputError(
            Message(
                "The {kind} {text!r} holds a control character.",
                kind=Message.looked_up(TextKind.__name__, str(what)),
                text=text,
            ),
            remedy=Remedy("Type it again."),
            code="control_character",
        )
    return text


def clean_name(name: str) -> str:
    if name := clean_text(name, TextKind.POINT_NAME, MAX_NAME_LENGTH):
        return name
    raise InputError(
        Message("The point has no name."), remedy=Remedy("Give it one."), code="no_name"
    )


def clean_note(note: str) -> str:
    """On one line, as every export wants it."""
    return clean_text(" ".join(note.split()), TextKind.NOTE, MAX_NOTE_LENGTH)


def clean_line_name(name: str) -> str:
    if name := clean_text(name, TextKind.LINE_NAME, MAX_NAME_LENGTH):
        return name
    raise InputError(
        Message("The line has no name."), remedy=Remedy("Give it one."), code="no_name"
    )


def name_warning(name: str, point_class: PointClass) -> Message | None:
    """How the name departs from article 9. A name never changes a verdict."""
    control = _CONTROL.fullmatch(name)
    if point_class is PointClass.DETAIL:
        if control or _TRAVERSE.fullmatch(name):
            return Message(
                "Article 9 gives names like {name} to control points, and this is a detail point.",
                name=name,
            )
    elif point_class is PointClass.TRAVERSE:
        if not _TRAVERSE.fullmatch(name):
            return Message(
                "Article 9 names traverse points P1, P2 (auxiliary: P1/1), not {name}.", name=name
            )
    elif not control or control["digit"] != _CLASS_DIGITS[point_class]:
        example = f"G25{_CLASS_DIGITS[point_class]}0032"
        return Message(
            "Article 9 names such points by sheet, class and serial ({example}), not {name}.",
            example=example,
            name=name,
        )
    return None


def class_by_name(name: str) -> PointClass | None:
    """The class that article 9 gives such names to."""
    if control := _CONTROL.fullmatch(name):
        return next(each for each, digit in _CLASS_DIGITS.items() if digit == control["digit"])
    return PointClass.TRAVERSE if _TRAVERSE.fullmatch(name) else None


def name_after(name: str, taken: Collection[str]) -> str:
    """The next free name of the same series: 101 to 102, P1/1 to P1/2, A09 to A10."""
    if _CONTROL.fullmatch(name):
        name, taken = name[:8], {other.partition("/")[0] for other in taken}
    parts = _LAST_NUMBER.fullmatch(name)
    stem, digits, tail = parts.groups() if parts else (f"{name}-", "1", "")
    number = int(digits) + 1
    while (candidate := f"{stem}{number:0{len(digits)}}{tail}") in taken:
        number += 1
    return candidate if len(candidate) <= MAX_NAME_LENGTH else name_after(name[1:], taken)


def series_of(name: str) -> tuple[tuple[str, str], int] | None:
    """What stands round a name's last number, and that number."""
    parts = _LAST_NUMBER.fullmatch(name)
    return ((parts[1], parts[3]), int(parts[2])) if parts else None


def next_name(point_class: PointClass, names: Collection[str], sheet: str | None = None) -> str:
    """The name after the highest of its class. C1 to C3 need the map sheet."""
    if point_class is PointClass.DETAIL:
        prefix, width = "", 1
    elif point_class is PointClass.TRAVERSE:
        prefix, width = "P", 1
    elif sheet is None:
        raise InputError(
            Message("A control point is named after its map sheet."),
            remedy=Remedy(cli="Give --position=LAT,LON.", page="Give its position."),
            code="no_map_sheet",
        )
    else:
        prefix, width = sheet + _CLASS_DIGITS[point_class], 4
    # P9/1 is an auxiliary of P9, but 1453/1 is a parcel's corner and no detail's number.
    series = re.compile(rf"{prefix}([0-9]+)(/.+)?" if prefix else "([0-9]+)")
    highest = max((int(found[1]) for name in names if (found := series.fullmatch(name))), default=0)
    return f"{prefix}{highest + 1:0{width}}"


def map_sheet(latitude: float, longitude: float) -> str:
    """The 1:100 000 sheet. The lettering is from an unofficial source: a suggestion only."""
    row, column = floor((44 - latitude) * 2), floor(2 * longitude) - 36
    if not (0 <= row < len(_SHEET_ROWS) and 14 <= column <= 54):
        raise InputError(
            Message("Map sheets are only known for Turkey north of 36° N."),
            remedy=Remedy("Read the sheet from the map."),
            code="map_sheet_unknown",
        )
    return f"{_SHEET_ROWS[row]}{column}"
