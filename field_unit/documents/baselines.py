"""A solved baseline."""

from datetime import datetime
from typing import TYPE_CHECKING

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.documents.coordinates import Vector
from field_unit.office.baseline.method import Ionosphere, Troposphere

if TYPE_CHECKING:  # the unit describes this document without loading numpy
    from field_unit.office.baseline.solving import Baseline

Covariance = tuple[Vector, Vector, Vector]


class BaselineDocument(TypedDict):
    """The vector from mark to mark in ECEF, and how it was solved."""

    dx: float | None
    dy: float | None
    dz: float | None
    length: float | None
    covariance: Covariance | None
    formal_covariance: Covariance | None
    fixed: bool
    ratio: float | None
    satellites: int | None
    base_xyz: Vector
    rover_xyz: Vector | None
    start: datetime
    end: datetime
    common_seconds: float
    interval: float
    mask: float
    troposphere: Troposphere
    ionosphere: Ionosphere
    orbit_accuracy: float | None
    warnings: list[Message]


def baseline_document(baseline: "Baseline") -> BaselineDocument:
    dx, dy, dz = baseline.vector or (None, None, None)
    return {
        "dx": dx,
        "dy": dy,
        "dz": dz,
        "length": baseline.length,
        "covariance": baseline.covariance,
        "formal_covariance": baseline.formal_covariance,
        "fixed": baseline.is_fixed,
        "ratio": baseline.ratio,
        "satellites": baseline.satellites,
        "base_xyz": baseline.base,
        "rover_xyz": baseline.rover,
        "start": baseline.start,
        "end": baseline.end,
        "common_seconds": baseline.common_seconds,
        "interval": baseline.step,
        "mask": baseline.method.mask,
        "troposphere": baseline.method.troposphere,
        "ionosphere": baseline.method.ionosphere,
        "orbit_accuracy": baseline.orbit_accuracy,
        "warnings": list(baseline.warnings),
    }


# `from` is a keyword, which the class syntax cannot spell.
BaselineEnds = TypedDict("BaselineEnds", {"id": str, "from": str, "to": str})
