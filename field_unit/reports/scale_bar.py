"""A sketch's scale bar."""

from math import floor, log10
from typing import NamedTuple

_LONGEST = 130


class Bar(NamedTuple):
    """A scale bar: the length that it stands for, and its length in the drawing."""

    metres: float
    units: float


def scale_bar(scale: float) -> Bar:
    most = _LONGEST / scale
    tens = 10.0 ** floor(log10(most))
    metres = max(times * tens for times in (1, 2, 5) if times * tens <= most * 1.001)
    return Bar(metres, round(metres * scale, 1))
