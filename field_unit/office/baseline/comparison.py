"""How much a line's height owes to the troposphere's model, its treatment and the mask."""

from dataclasses import dataclass, replace
from itertools import product
from math import hypot
from typing import NamedTuple

from drivers.message import Message
from field_unit.baseline.treatment import Troposphere
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.office.baseline.method import BaselineOptions, Engine, Method
from field_unit.office.baseline.solving import Baseline, Pair
from field_unit.rules.book import DEFAULT_MASK

_MASKS = 10, 15, 20
_TELLING_CHANGE, _TELLING_SIGMAS = 0.01, 3


class Variant(NamedTuple):
    """A baseline solved again in another way."""

    method: Method
    fixed: bool
    height_change: float | None  # of the rover, from the solution that was asked for
    objection: Message | None  # why it is unsuitable


@dataclass(frozen=True, slots=True)
class Comparison:
    """A line at each mask: under each model, and under each treatment of the one asked for."""

    models: list[Variant]
    treatments: list[Variant]


def compare(pair: Pair, options: BaselineOptions, usual: Baseline) -> Comparison:
    def variant(other: BaselineOptions) -> Variant:
        found, change = pair.solve(replace(other, wants_second_opinion=False)), None
        if found.rover and usual.rover:
            change = round(found.rover.to_geodetic()[2] - usual.rover.to_geodetic()[2], 4)
        return Variant(found.method, found.is_fixed, change, _objection(found, usual, change))

    masks = sorted({*_MASKS, options.mask})
    models = TroposphereModel if options.engine is Engine.OWN else ()
    return Comparison(
        [variant(replace(options, model=e, mask=mask)) for e, mask in product(models, masks)],
        [
            variant(replace(options, troposphere=each, mask=mask))
            for each, mask in product(Troposphere, masks)
        ],
    )


def _objection(found: Baseline, usual: Baseline, change: float | None) -> Message | None:
    method = found.method
    if not found.rover:
        return Message("it has no solution")
    if method.model is TroposphereModel.NONE:
        return Message("the troposphere is ignored")
    if method.mask < DEFAULT_MASK:
        return Message("the regulation's mask is {mask}°", mask=DEFAULT_MASK)
    rise = abs(found.rover.to_geodetic()[2] - found.base.to_geodetic()[2])
    if method.model.is_unfit_for(rise):
        return Message("this model counts the rise of {rise:.0f} m twice", rise=rise)
    if not found.is_fixed:
        return Message("it is not fixed")
    if not (usual.is_fixed and usual.method.model is not TroposphereModel.NONE):
        return None
    sigma, usual_sigma = (e.local_sigmas.up if e.local_sigmas else 0 for e in (found, usual))
    if sigma > max(_TELLING_CHANGE, 2 * usual_sigma):
        return Message("its height is under half as precise")
    if abs(change or 0) > max(_TELLING_CHANGE, _TELLING_SIGMAS * hypot(sigma, usual_sigma)):
        return Message("its height is over {times}σ away", times=_TELLING_SIGMAS)
    return None
