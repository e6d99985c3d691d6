"""A solved baseline."""

from datetime import datetime
from typing import TYPE_CHECKING

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.baseline.treatment import Troposphere
from field_unit.documents.coordinates import Vector
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.geodesy.troposphere.weather import Weather
from field_unit.office.baseline.method import Engine, Ionosphere

if TYPE_CHECKING:  # the unit describes this document without loading numpy
    from field_unit.office.baseline.second_opinion import SecondOpinion
    from field_unit.office.baseline.solving import Baseline
    from field_unit.office.baseline.traces import Trace

Covariance = tuple[Vector, Vector, Vector]


class WeatherDocument(TypedDict):
    """Measured weather: °C, hPa and percent, at an ellipsoidal height."""

    temperature: float
    pressure: float
    humidity: float
    height: float


class SecondOpinionDocument(TypedDict):
    """The other engine's solution. `difference` is its rover less ours, in east, north and up."""

    engine: Engine
    fixed: bool
    difference: Vector | None
    disagrees: bool


class ResidualsDocument(TypedDict):
    """One satellite's phase residuals in metres, and how many times it slipped."""

    satellite: str
    rms: float
    slips: int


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
    engine: Engine
    troposphere_model: TroposphereModel
    weather: WeatherDocument | None
    why_float: Message | None
    residuals: list[ResidualsDocument] | None
    second_opinion: SecondOpinionDocument | None


def baseline_document(baseline: "Baseline") -> BaselineDocument:
    dx, dy, dz = baseline.vector or (None, None, None)
    air, opinion, traces = baseline.method.weather, baseline.second_opinion, baseline.traces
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
        "engine": baseline.method.engine,
        "troposphere_model": baseline.method.model,
        "weather": _weather(air) if air else None,
        "why_float": baseline.why_float,
        "residuals": list(map(_residuals, traces.satellites)) if traces else None,
        "second_opinion": _second_opinion(opinion) if opinion else None,
    }


def _weather(air: Weather) -> WeatherDocument:
    return {
        "temperature": air.temperature,
        "pressure": air.pressure,
        "humidity": air.humidity,
        "height": air.height,
    }


def _residuals(trace: "Trace") -> ResidualsDocument:
    return {"satellite": trace.satellite, "rms": trace.rms, "slips": len(trace.slips)}


def _second_opinion(opinion: "SecondOpinion") -> SecondOpinionDocument:
    return {
        "engine": opinion.engine,
        "fixed": opinion.is_fixed,
        "difference": opinion.difference,
        "disagrees": opinion.disagrees,
    }


# `from` is a keyword, which the class syntax cannot spell.
BaselineEnds = TypedDict("BaselineEnds", {"id": str, "from": str, "to": str})
