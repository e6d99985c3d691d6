"""The statistical tests of a network."""

from typing import TYPE_CHECKING

from typing_extensions import TypedDict

from field_unit.documents.baselines import BaselineEnds
from field_unit.documents.coordinates import Vector

if TYPE_CHECKING:  # the unit describes these documents without loading scipy
    from field_unit.network.agreement import Agreement, Fit
    from field_unit.network.closures import Closure
    from field_unit.network.screening import HeightTest, LineTest, Screening
    from field_unit.network.statistics import ChiSquare


class ChiSquareDocument(TypedDict):
    """A chi-square test."""

    statistic: float
    degrees_of_freedom: int
    limit: float
    passed: bool
    percentile: float


def chi_square_document(test: "ChiSquare") -> ChiSquareDocument:
    return {
        "statistic": test.statistic,
        "degrees_of_freedom": test.degrees_of_freedom,
        "limit": test.limit,
        "passed": test.passed,
        "percentile": test.percentile,
    }


class BaselineTestDocument(BaselineEnds):
    """A baseline's residuals and w-tests by axis. A figure is null where nothing checks it."""

    residual: Vector
    w: tuple[float | None, ...]
    redundancy: Vector
    detectable: tuple[float | None, ...]
    outlier: bool
    sigmas: Vector


def _baseline_test_document(test: "LineTest", w_limit: float) -> BaselineTestDocument:
    return {
        "id": test.line.id,
        "from": test.line.start,
        "to": test.line.end,
        "residual": test.residual,
        "w": test.w,
        "redundancy": test.redundancy,
        "detectable": test.detectable,
        "outlier": test.worst > w_limit,
        "sigmas": test.sigmas,
    }


class HeightTestDocument(TypedDict):
    """The error that an antenna height seems to have, and its w-test."""

    point: str
    set_up: str
    error: float | None
    w: float | None


def _height_test_document(test: "HeightTest") -> HeightTestDocument:
    size, w = test.bias or (None, None)
    return {"point": test.station, "set_up": test.set_up, "error": size, "w": w}


class FreeAdjustmentDocument(TypedDict):
    """The adjustment that holds only the point `datum`, and so tests the baselines alone."""

    datum: str
    passed: bool
    sigma0: float | None
    degrees_of_freedom: int
    global_test: ChiSquareDocument | None
    w_limit: float
    largest_w: float
    baselines: list[BaselineTestDocument]
    antenna_heights: list[HeightTestDocument]


def free_adjustment_document(free: "Screening", datum: str) -> FreeAdjustmentDocument:
    return {
        "datum": datum,
        "passed": free.passed,
        "sigma0": free.sigma0,
        "degrees_of_freedom": free.degrees_of_freedom,
        "global_test": chi_square_document(free.test) if free.test else None,
        "w_limit": free.w_limit,
        "largest_w": free.largest_w,
        "baselines": [_baseline_test_document(test, free.w_limit) for test in free.lines],
        "antenna_heights": list(map(_height_test_document, free.heights)),
    }


class ControlFitDocument(TypedDict):
    """A fit of the free network to its control, and the point that it suspects."""

    test: ChiSquareDocument
    residuals: dict[str, Vector]
    suspect: str | None
    suspect_error: float | None
    scale_ppm: float | None
    rotations: Vector | None


def _fit_document(fit: "Fit") -> ControlFitDocument:
    return {
        "test": chi_square_document(fit.test),
        "residuals": fit.residuals,
        "suspect": fit.suspect,
        "suspect_error": fit.suspect_error,
        "scale_ppm": fit.scale_ppm,
        "rotations": fit.rotations,
    }


class ControlTestDocument(TypedDict):
    """Whether the control agrees with the free network."""

    passed: bool
    largest_difference: float
    shift: ControlFitDocument
    helmert: ControlFitDocument | None


def control_test_document(agreement: "Agreement") -> ControlTestDocument:
    return {
        "passed": agreement.passed,
        "largest_difference": agreement.largest_difference,
        "shift": _fit_document(agreement.shift),
        "helmert": _fit_document(agreement.helmert) if agreement.helmert else None,
    }


class ClosureDocument(TypedDict):
    """The misclosure of a loop, a repeated baseline, or a baseline between control points."""

    stations: tuple[str, ...]
    lines: tuple[str, ...]
    misclosure: Vector
    length: float
    metres: float
    ppm: float
    axes_ppm: Vector
    horizontal: float
    vertical: float


def closure_document(closure: "Closure") -> ClosureDocument:
    return {
        "stations": closure.stations,
        "lines": closure.lines,
        "misclosure": closure.misclosure,
        "length": closure.length,
        "metres": closure.metres,
        "ppm": closure.ppm,
        "axes_ppm": closure.axes_ppm,
        "horizontal": closure.horizontal,
        "vertical": closure.vertical,
    }
