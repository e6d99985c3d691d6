"""What an adjustment's tests amount to, in words. Nothing is ever rejected on their strength."""

from collections import defaultdict
from collections.abc import Iterator

from field_unit.network.adjustment import Adjustment
from field_unit.network.agreement import Agreement
from field_unit.network.frame_epoch import VelocityMethod
from field_unit.network.screening import AXES, Screening
from field_unit.network.solution import listed

_ALIKE = 0.99  # statistics this close belong to errors that the network cannot tell apart


def problems(adjusted: Adjustment) -> list[str]:
    """The survey's own come first, since a blunder there also spoils the test of the control."""
    free, agreement = adjusted.free, adjusted.agreement
    found = list(_survey_problems(free))
    if agreement and not agreement.passed:
        found.append(_control_problem(agreement))
    if not found and not adjusted.passed:
        found.append(
            f"The control strains the network (σ0 {adjusted.sigma0:.2f}), though within its own "
            "likely error; the precisions are scaled up to match."
        )
    return found


def warnings(adjusted: Adjustment) -> Iterator[str]:
    stations, free = adjusted.stations.values(), adjusted.free
    yield from _name_warnings(adjusted)
    if adjusted.agreement is None:
        yield f"Only {adjusted.datum} is held, so nothing checks its coordinates."
    if free.test is None:
        yield "No line is repeated or in a loop, so only the control checks the survey."
    elif unchecked := [str(each.line) for each in free.lines if None in each.w]:
        yield f"No other line checks {listed(unchecked)}."
    alone = (each.station for each in free.heights if each.bias is None)
    if once := [name for name in dict.fromkeys(alone) if not adjusted.stations[name].is_control]:
        yield f"A wrong antenna height would not show at {listed(once)}; a second set-up checks it."
    if outside := [
        s.name for s in stations if s.velocity and s.velocity.method is VelocityMethod.EXTRAPOLATED
    ]:
        yield f"The velocity of {listed(outside)} is extrapolated; add stations on every side."
    if adjusted.network.epoch and not any(each.velocity for each in stations):
        yield (
            "The control has no velocities, so the ground is taken not to have strained since "
            "2005.0."
        )


def _name_warnings(adjusted: Adjustment) -> Iterator[str]:
    network, spellings = adjusted.network, defaultdict(list)
    ends = dict.fromkeys(name for line in network.lines for name in (line.start, line.end))
    for name in ends | dict.fromkeys(each.name for each in network.control):
        spellings[name.casefold()].append(name)
    for names in (each for each in spellings.values() if len(each) > 1):
        yield (
            f"The names {listed(names)} differ only in capitals, and are taken as separate points; "
            "check them."
        )
    if cut_off := [name for name in ends if name not in adjusted.stations]:
        yield f"Only lines that are not used reach {listed(cut_off)}, so it has no coordinates."


def _survey_problems(free: Screening) -> Iterator[str]:
    worst = free.largest_w
    if worst > free.w_limit:
        if heights := [each for each in free.heights if each.bias and each.worst >= _ALIKE * worst]:
            named = listed([f"{each.station} [{each.set_up}]" for each in heights])
            size = abs(heights[0].bias.size) if heights[0].bias else 0
            yield f"An antenna height seems {size:.3f} m out (w {worst:.1f}); check {named}."
            return
        alike = [each for each in free.lines if each.worst >= _ALIKE * worst]
        axis = AXES[[abs(each or 0) for each in alike[0].w].index(alike[0].worst)]
        yield (
            f"There seems to be a blunder in d{axis} (w {worst:.1f}, limit {free.w_limit:.1f}); "
            f"check or leave out {listed([str(each.line) for each in alike])}."
        )
    elif free.test and not free.test.passed:
        yield (
            f"The lines fit each other worse than their covariances say (σ0 {free.sigma0:.2f}), "
            "but no one of them stands out; look at the closures."
        )


def _control_problem(agreement: Agreement) -> str:
    shift, helmert = agreement.shift, agreement.helmert
    if helmert and helmert.test.passed and not shift.suspect:
        return (
            f"The control is turned or scaled ({helmert.scale_ppm:+.1f} ppm) against the survey; "
            "check its frame and its epoch."
        )
    if fit := next((each for each in (shift, helmert) if each and each.suspect), None):
        return (
            f"The control point {fit.suspect} disagrees with the survey and the other control by "
            f"{fit.suspect_error:.3f} m; check its coordinates and antenna height, or free it."
        )
    return (
        f"The control ({listed(list(shift.residuals))}) disagrees with the survey by "
        f"{agreement.largest_difference:.3f} m; it takes a further control point to tell which is "
        "out."
    )
