"""Whether a file's coordinates are too coarse to stake."""

from collections.abc import Iterator
from math import isfinite

from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents
from field_unit.exchange.marks import rounding_in
from field_unit.exchange.systems import METRES_PER_DEGREE

_FINE_DECIMALS = 7  # of a degree, which is a centimetre


def rounding_of_degrees(contents: Contents) -> float | None:
    """In metres, if that is too coarse."""
    step = contents.degree_step
    if step is None:
        decimals = 0
        for value in (value for each in contents.places() for value in each if isfinite(value)):
            while decimals < _FINE_DECIMALS and abs(round(value, decimals) - value) > 1e-11:
                decimals += 1
        step = 10.0**-decimals
    rounding = float(f"{step * METRES_PER_DEGREE:.0e}")
    return rounding if rounding >= 0.05 else None


def rounding_warnings(contents: Contents, file: str, rounding: float | None) -> Iterator[Message]:
    """`rounding` is the whole file's. Without it, single points and lines may be marked."""
    remedy = Remedy("Ask the cadastre office for the parcel's own coordinates.")
    marked = [rounding_in(point.remarks) for point in contents.points if point.remarks]
    marked += (line.rounding for line in contents.lines)
    if rounding:
        yield Message(
            "The coordinates of {file} are rounded to about {rounding:g} m, as the land "
            "registry's public downloads are, and are too coarse to stake.",
            file=file,
            rounding=rounding,
            remedy=remedy,
        )
    elif any(marked):
        yield Message(
            "Some of {file} is marked as rounded to about {rounding:g} m, too coarse to stake.",
            file=file,
            rounding=max(filter(None, marked)),
            remedy=remedy,
        )
