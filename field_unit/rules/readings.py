"""What an epoch, or the step from one epoch to the next, shows for each limit."""

from collections.abc import Iterator
from math import sqrt

from drivers.epoch import GLOBAL_SYSTEMS, Epoch, Precision
from field_unit.rules.book import RealtimeLimits
from field_unit.rules.checks import Reading
from field_unit.rules.reference import Declaration, read_reference


def read_epoch(epoch: Epoch, limits: RealtimeLimits, declared: Declaration) -> Iterator[Reading]:
    """A limit that does not apply to this epoch is left out; one that is unknown is None."""
    yield "fix", epoch.fix.value, False
    yield "satellites", _satellites(epoch, limits), False
    yield "elevation_mask", _lowest_elevation(epoch, limits.min_elevation), False
    yield from read_reference(epoch, declared)
    if epoch.correction_age is not None:
        yield "correction_age", epoch.correction_age, False

    at = epoch.position
    yield "rounding", at and max(at.horizontal_step, at.vertical_step), False
    precision = stated_precision(epoch)
    yield "sigma_horizontal", precision.horizontal if precision else None, False
    yield "sigma_vertical", precision.vertical if precision else None, False
    if epoch.phase_centre is None:
        yield "sway_horizontal", None, False
        yield "sway_vertical", None, False
    if epoch.time is None:
        yield "interval", None, False


def stated_precision(epoch: Epoch) -> Precision | None:
    """The receiver's figure, unless the position was rounded more coarsely than that."""
    if epoch.precision is None or epoch.position is None:
        return None
    # Rounding to a step spreads evenly, with a deviation of step/√12 on each axis.
    return Precision(
        max(epoch.precision.horizontal, epoch.position.horizontal_step / sqrt(6)),
        max(epoch.precision.vertical, epoch.position.vertical_step / sqrt(12)),
    )


def seconds_between(earlier: Epoch, later: Epoch) -> float | None:
    """To 10 ms, below which time tags jitter. None unless both are dated and in order."""
    if earlier.time is None or later.time is None or later.time <= earlier.time:
        return None
    return round((later.time - earlier.time).total_seconds(), 2)


def _satellites(epoch: Epoch, limits: RealtimeLimits) -> int | None:
    if epoch.used is None:
        return None
    used = [satellite for satellite in epoch.used if satellite.system in GLOBAL_SYSTEMS]
    mask, pick = limits.min_elevation, min if limits.satellites_in_every_system else max
    high = [s.system for s in used if s.elevation is not None and s.elevation >= mask]
    maybe = high + [s.system for s in used if s.elevation is None]
    systems = {satellite.system for satellite in used}
    # Satellites lost since the list was sent may all have been from the system that counts.
    at_least = pick(map(high.count, systems), default=0) - epoch.satellites_lost
    at_most = pick(map(maybe.count, systems), default=0)
    if epoch.satellite_count is not None:
        at_least, at_most = (min(count, epoch.satellite_count) for count in (at_least, at_most))
    if at_least >= limits.min_satellites:
        return at_least
    return at_most if at_most < limits.min_satellites else None


def _lowest_elevation(epoch: Epoch, mask: float) -> int | None:
    used = epoch.used or ()
    known = [satellite.elevation for satellite in used if satellite.elevation is not None]
    if not known or min(known) < mask:
        return min(known, default=None)
    # A lost or overfull GSA leaves satellites unlisted. They must all be among the high ones.
    if unlisted := epoch.satellites_unlisted:
        others = [s.elevation or 0 for s in epoch.in_view if s.carrier_to_noise and s not in used]
        if len(others) < unlisted or min(others) < mask:
            return None
    return min(known) if len(known) == len(used) else None
