"""The problems and warnings that an adjustment's tests show. No line is rejected for them."""

from collections import defaultdict
from collections.abc import Iterator
from math import dist

from drivers.message import Message, Remedy
from field_unit.network.adjustment import Adjustment
from field_unit.network.agreement import Agreement
from field_unit.network.frame_epoch import FRAME_EPOCH, VelocityMethod
from field_unit.network.screening import AXES, Screening
from field_unit.network.solution import listed

_ALIKE = 0.99  # statistics this close belong to errors that the network cannot tell apart
_VELOCITY_SHIFT = 0.05  # metres; more than this, and a velocity is likelier mistyped than better


def problems(adjusted: Adjustment) -> list[Message]:
    return faults(adjusted) or list(strain(adjusted))


def faults(adjusted: Adjustment) -> list[Message]:
    """The survey's own come first, since a blunder there also spoils the test of the control."""
    found, agreement = list(_survey_problems(adjusted.free)), adjusted.agreement
    if agreement and not agreement.passed:
        found.append(_control_problem(agreement))
    return found


def strain(adjusted: Adjustment) -> Iterator[Message]:
    """It fails no point."""
    if adjusted.is_strained:
        yield Message(
            "The control strains the network (σ0 {sigma0:.2f}), though within its own likely "
            "error; the precisions are scaled up to match.",
            sigma0=adjusted.sigma0,
        )


def warnings(adjusted: Adjustment) -> Iterator[Message]:
    stations, free = adjusted.stations.values(), adjusted.free
    yield from _name_warnings(adjusted)
    if adjusted.agreement is None:
        yield Message(
            "Only {name} is held, so nothing checks its coordinates.", name=adjusted.datum
        )
    if free.test is None:
        yield Message("No adjusted line is repeated or in a loop, so only the control checks them.")
    elif unchecked := [str(each.line) for each in free.lines if None in each.w]:
        yield Message("No other line checks {baselines}.", baselines=listed(unchecked))
    alone = (each.station for each in free.heights if each.bias is None)
    if once := [name for name in dict.fromkeys(alone) if not adjusted.stations[name].is_control]:
        yield Message(
            "A wrong antenna height would not show at {names}.",
            names=listed(once),
            remedy=Remedy("A second set-up checks it."),
        )
    if outside := [
        s.name for s in stations if s.velocity and s.velocity.method is VelocityMethod.EXTRAPOLATED
    ]:
        yield Message(
            "The velocity of {names} is extrapolated.",
            names=listed(outside),
            remedy=Remedy("Add stations on every side."),
        )
    yield from _velocity_warnings(adjusted)
    if adjusted.network.epoch and not any(each.velocity for each in stations):
        yield Message(
            "The control has no velocities, so the ground is taken not to have strained since "
            "2005.0."
        )


def _velocity_warnings(adjusted: Adjustment) -> Iterator[Message]:
    years = abs((adjusted.network.epoch or FRAME_EPOCH) - FRAME_EPOCH)
    for name, given in (adjusted.network.model_velocities or {}).items():
        around = adjusted.interpolated.get(name)
        if around and (shift := years * dist(given, around.vector)) > _VELOCITY_SHIFT:
            yield Message(
                "The velocity given for {name} puts it {shift:.3f} m from where the stations' "
                "velocities would.",
                name=name,
                shift=shift,
                remedy=Remedy("Check that it is in ECEF X, Y and Z, and in their frame."),
            )


def _name_warnings(adjusted: Adjustment) -> Iterator[Message]:
    network, spellings = adjusted.network, defaultdict(list)
    ends = dict.fromkeys(name for line in network.lines for name in (line.start, line.end))
    for name in ends | dict.fromkeys(each.name for each in network.control):
        spellings[name.casefold()].append(name)
    for names in (each for each in spellings.values() if len(each) > 1):
        yield Message(
            "The names {names} differ only in capitals, and are taken as separate points.",
            names=listed(names),
            remedy=Remedy("Check the names."),
        )
    if cut_off := [name for name in ends if name not in adjusted.stations]:
        yield Message(
            "Only lines that are not used reach {names}, so it has no coordinates.",
            names=listed(cut_off),
        )


def _survey_problems(free: Screening) -> Iterator[Message]:
    worst = free.largest_w
    if worst > free.w_limit:
        if heights := [each for each in free.heights if each.bias and each.worst >= _ALIKE * worst]:
            named = listed([f"{each.station} [{each.set_up}]" for each in heights])
            size = abs(heights[0].bias.size) if heights[0].bias else 0
            yield Message(
                "An antenna height seems {size:.3f} m out (w {w:.1f}).",
                size=size,
                w=worst,
                remedy=Remedy("Check {set_ups}.", set_ups=named),
            )
            return
        alike = [each for each in free.lines if each.worst >= _ALIKE * worst]
        axis = AXES[[abs(each or 0) for each in alike[0].w].index(alike[0].worst)]
        yield Message(
            "There seems to be a blunder in d{axis} (w {w:.1f}, limit {limit:.1f}).",
            axis=axis,
            w=worst,
            limit=free.w_limit,
            remedy=Remedy(
                "Check or leave out {baselines}.",
                baselines=listed([str(each.line) for each in alike]),
            ),
        )
    elif free.test and not free.test.passed:
        yield Message(
            "The lines fit each other worse than their covariances say (σ0 {sigma0:.2f}), but no "
            "one of them stands out.",
            sigma0=free.sigma0,
            remedy=Remedy("Look at the closures."),
        )


def _control_problem(agreement: Agreement) -> Message:
    shift, helmert = agreement.shift, agreement.helmert
    if helmert and helmert.test.passed and not shift.suspect:
        return Message(
            "The control is turned or scaled ({ppm:+.1f} ppm) against the survey.",
            ppm=helmert.scale_ppm,
            remedy=Remedy("Check its frame and its epoch."),
        )
    fit = next((each for each in (shift, helmert) if each and each.suspect), None)
    if fit and (offset := fit.suspect_offset):
        return Message(
            "The control point {name} disagrees with the survey and the other control by "
            "{distance:.3f} m ({plan:.3f} m in plan, {height:.3f} m in height).",
            name=fit.suspect,
            distance=fit.suspect_error,
            plan=offset.horizontal,
            height=abs(offset.up),
            remedy=Remedy("Check its coordinates and antenna height, or free it."),
        )
    return Message(
        "The control ({names}) disagrees with the survey by {distance:.3f} m.",
        names=listed(list(shift.residuals)),
        distance=agreement.largest_difference,
        remedy=Remedy("It takes a further control point to tell which is out."),
    )
