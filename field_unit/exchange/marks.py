"""The marks that travel with a point or a line in our own files."""

import re
from collections.abc import Iterable

from field_unit.exchange.heights import ELLIPSOIDAL_Z, NO_Z, Surface, remarks
from field_unit.survey.point import DOUBTS, Point

_FIXED = frozenset({ELLIPSOIDAL_Z, NO_Z, *(doubt.upper() for doubt in DOUBTS)})
_ROUNDED = re.compile(r"ROUNDED-([0-9]{1,6}(?:\.[0-9]{1,4})?)M")


def point_marks(point: Point, surface: Surface) -> tuple[str, ...]:
    """All of them, for a format with a single Z."""
    return *remarks(point, surface), *rounding_marks(point.rounding)


def rounding_marks(rounding: float | None) -> tuple[str, ...]:
    """ROUNDED-10M, on what is too coarse to stake."""
    return (f"ROUNDED-{rounding:g}M",) if rounding else ()


def rounding_in(marks: Iterable[str]) -> float | None:
    found = (float(rounded[1]) for mark in marks if (rounded := _ROUNDED.fullmatch(mark)))
    return max(found, default=None) or None


def has_doubts(marks: Iterable[str]) -> bool:
    return any(mark.lower() in DOUBTS for mark in marks)


def is_only_marks(text: str) -> bool:
    return all(word in _FIXED or _ROUNDED.fullmatch(word) for word in text.upper().split())
