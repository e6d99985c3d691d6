"""The units of length that a file may be in."""

from drivers.message import Message, Term


class Unit(Term):
    """A unit that the user can name."""

    METRE = "m"
    CENTIMETRE = "cm"
    MILLIMETRE = "mm"
    FOOT = "ft"
    US_FOOT = "us-ft"

    @property
    def metres(self) -> float:
        return _METRES[self]


_METRES = dict(zip(Unit, (1.0, 0.01, 0.001, 0.3048, 1200 / 3937), strict=True))


def is_same_unit(metres: float, other: float) -> bool:
    """The two feet differ by 2 ppm, which is metres in a northing."""
    return abs(metres / other - 1) < 1e-8


def unit_name(metres: float) -> Message:
    known = (unit.message for unit in Unit if is_same_unit(unit.metres, metres))
    return next(known, Message("units of {metres:g} m", metres=metres))
