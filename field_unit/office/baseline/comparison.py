"""How much a line's height owes to the choice of troposphere and mask."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

from field_unit.office.baseline.method import BaselineOptions, Troposphere
from field_unit.office.baseline.solving import Baseline, Pair

_MASKS = 10, 15, 20


class Variant(NamedTuple):
    """A baseline solved again with another troposphere treatment or mask."""

    troposphere: Troposphere
    mask: float
    fixed: bool
    height_change: float | None  # of the rover, from the solution that was asked for


def variants(pair: Pair, options: BaselineOptions, usual: Baseline) -> list[Variant]:
    def variant(other: BaselineOptions) -> Variant:
        found, change = pair.solve(other), None
        if found.rover and usual.rover:
            change = round(found.rover.to_geodetic()[2] - usual.rover.to_geodetic()[2], 4)
        return Variant(found.method.troposphere, other.mask, found.is_fixed, change)

    masks = sorted({*_MASKS, options.mask})
    others = (
        replace(options, troposphere=each, mask=mask) for each in Troposphere for mask in masks
    )
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        return list(threads.map(variant, others))
