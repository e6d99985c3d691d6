"""What a base's wrong position does to its line. An orthometric height is 35 m out in Turkey."""

from math import dist
from typing import NamedTuple

from drivers.message import Message, Remedy
from field_unit.office.baseline.products import GROSS_METRES
from field_unit.office.baseline.task import Task

_ORBIT_RADIUS = 26e6
_TELLING = 0.003


class MisplacedBase(NamedTuple):
    """How far the line may be out for it, and the words for that."""

    error: float
    warning: Message


def misplaced_base(task: Task) -> MisplacedBase | None:
    share = task.length / _ORBIT_RADIUS
    if share * GROSS_METRES < _TELLING:
        return None
    found = task.products.by_code(task.base, task.places[0])
    apart = dist(found.place, task.places[0]) if found else 0
    if not found or apart <= found.reach or share * apart < _TELLING:
        return None
    warning = Message(
        "{file} was recorded {distance:.0f} m from the position used for it, which may put this "
        "line {error:.3f} m out.",
        file=task.base.path.name,
        distance=apart,
        error=share * apart,
        remedy=Remedy("Give its true coordinates, made from its ellipsoidal height."),
    )
    return MisplacedBase(share * apart, warning)
