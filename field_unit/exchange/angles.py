"""Latitudes and longitudes as people write them: 37.89914, 37°53'56.9"N, 37 53 56,9 K."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy

_PART = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEWKGDB](?=[ 0-9]))? ?(?P<sign>[-+−])?(?P<degrees>{_PART})"
    rf"(?:(?: ?[°º˚d:] ?|[ -])(?P<minutes>{_PART})"
    rf"(?:(?: ?['’′m:] ?|[ -])(?P<seconds>{_PART})(?: ?(?:[\"”″s]|''|’’))?|(?: ?['’′m])?)"
    r"|(?: ?[°º˚])?) ?(?P<after>[NSEWKGDB])?"
)
_MARKED = re.compile(r"[°º˚]|[0-9]:[0-9]+:[0-9]+[.,]|[0-9] [0-9]{1,2} [0-9]|[0-9] ?[NSEWKGDB]$")
_EXPONENT = re.compile(r"[-+]?[0-9][.,][0-9]+[eE][-+][0-9]{1,2}")
_OF_LATITUDE, _NEGATIVE = "NSKG", "SWGB"  # Kuzey, Güney, Doğu, Batı
_WHOLE_DEGREES, _MINUTES = r"[-+−]?[0-9]{1,3}", r"[0-5]?[0-9]"
_THREE_CELLS = rf"{_WHOLE_DEGREES}\t{_MINUTES}\t{_MINUTES}(?:[.,][0-9]+)?(?:\t[NSEWKGDB])?"
_SIX_CELLS = re.compile(rf"(?<![^\t])({_THREE_CELLS})\t({_THREE_CELLS})(?![^\t])")


class Angle(NamedTuple):
    """In degrees, with the worth of its last digit."""

    degrees: float
    step: float
    is_latitude: bool | None  # where a letter names its hemisphere


def is_marked_angle(text: str) -> bool:
    """Whether it can be nothing else, unlike a plain number."""
    return bool(_MARKED.search(text) and _ANGLE.fullmatch(text))


def parse_angle(text: str) -> Angle:
    plain = format(Decimal(text.replace(",", ".")), "f") if _EXPONENT.fullmatch(text) else text
    found = _ANGLE.fullmatch(" ".join(plain.split()))
    texts = [found[part] for part in ("degrees", "minutes", "seconds")] if found else []
    parts = [part.replace(",", ".") for part in texts if part]
    values = list(map(float, parts))
    is_sound = all(map(str.isdigit, parts[:-1])) and all(value < 60 for value in values[1:])
    if not (found and is_sound and values[0] <= 180) or (found["before"] and found["after"]):
        raise InputError(
            Message("{text!r} is not a latitude or a longitude.", text=text[:40]),
            remedy=Remedy("Write degrees as 37.8991400 or 37°53'56.904\"."),
            code="not_an_angle",
        )
    letter = found["before"] or found["after"]
    degrees = sum(value / 60**place for place, value in enumerate(values))
    is_negative = found["sign"] in ("-", "−") or (letter and letter in _NEGATIVE)
    step = 10.0 ** -len(parts[-1].partition(".")[2]) / 60 ** (len(parts) - 1)
    is_latitude = letter in _OF_LATITUDE if letter else None
    return Angle(-degrees if is_negative else degrees, step, is_latitude)


def joined_angles(cells: Sequence[str], *, keep_places: bool) -> list[str]:
    """Degrees, minutes and seconds that stand in cells of their own become one cell."""

    def joined(found: re.Match[str]) -> str:
        padded = (
            each.replace("\t", " ") + "\t" * (each.count("\t") * keep_places)
            for each in found.groups()
        )
        return "\t".join(padded)

    text = "\t".join(cell.replace("\t", " ") for cell in cells)
    return _SIX_CELLS.sub(joined, text, count=1).split("\t")
