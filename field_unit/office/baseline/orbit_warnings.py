"""Which of a line's systems lack orbits, so that none drops out in silence."""

from collections.abc import Iterator
from math import floor

from drivers.message import Message, Remedy
from field_unit.office.baseline.method import Engine
from field_unit.office.baseline.task import Answer, Task


def orbit_warnings(task: Task, answer: Answer) -> Iterator[Message]:
    precise = task.products.precise
    observed = task.base.systems & task.rover.systems & task.options.systems
    covered = {each.system for each in precise.states} if precise else set()
    broadcast = {each.system for each in task.products.broadcast.satellites}
    if (share := task.products.broadcast.is_issued_near(task.seconds).mean()) < 1 and not precise:
        yield Message(
            "The broadcast orbits cover only {percent:.0f} % of the common time.",
            percent=floor(100 * share),
            remedy=Remedy("Add the missing day's."),
        )
    if lacking := sorted(observed - broadcast - (covered & {e.system for e in answer.offered})):
        yield Message(
            "There are no broadcast orbits of {systems}, whose satellites are left out.",
            systems=lacking,
            remedy=Remedy("A navigation file of all systems would bring them in."),
        )
    if not (precise and (lacking := sorted((observed & broadcast) - covered))):
        return
    if task.options.is_precise_only or answer.method.engine is Engine.RTKLIB:
        yield Message(
            "The SP3 orbits lack {systems}, whose satellites are left out.",
            systems=lacking,
            remedy=Remedy("A multi-GNSS SP3 file would bring them in."),
        )
    else:
        yield Message(
            "The SP3 orbits lack {systems}, for which the broadcast orbits are used.",
            systems=lacking,
        )
