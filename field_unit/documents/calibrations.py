"""A site calibration."""

from collections.abc import Sequence

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.geodesy.height_fit import HeightFit
from field_unit.survey.calibration import Calibration


class HeightFitDocument(TypedDict):
    """The plane that is added to heights: its shift at the centre, and its slopes."""

    centre: tuple[float, float]
    shift: float
    slope_east: float
    slope_north: float


def _height_fit_document(fit: HeightFit) -> HeightFitDocument:
    return {
        "centre": fit.centre,
        "shift": fit.shift,
        "slope_east": fit.slope_east,
        "slope_north": fit.slope_north,
    }


class ResidualDocument(TypedDict):
    """A common point's residuals, and its test statistic."""

    name: str
    easting: float
    northing: float
    height: float | None
    test: float | None


def _residual_document(calibration: Calibration, index: int) -> ResidualDocument:
    fit, point = calibration.plane, calibration.points[index]
    return {
        "name": point.name,
        "easting": fit.residuals[index].easting,
        "northing": fit.residuals[index].northing,
        "height": calibration.height_residual(point),
        "test": fit.point_tests[index] if fit.point_tests else None,
    }


class CalibrationDocument(TypedDict):
    """A Helmert fit to a local system, with its tests. The rotation is in grads."""

    scale: float
    rotation: float
    m0: float | None
    point_limit: float | None
    scale_test: float | None
    scale_limit: float | None
    scale_is_significant: bool | None
    outlier: str | None
    in_doubt: bool
    heights: HeightFitDocument | None
    points: list[ResidualDocument]
    applied: bool
    warnings: list[Message]


def calibration_document(
    calibration: Calibration, warnings: Sequence[Message] = (), *, applied: bool = False
) -> CalibrationDocument:
    fit, heights = calibration.plane, calibration.heights
    return {
        "scale": fit.transformation.scale,
        "rotation": fit.transformation.rotation,
        "m0": fit.m0,
        "point_limit": fit.point_limit,
        "scale_test": fit.scale_test,
        "scale_limit": fit.scale_limit,
        "scale_is_significant": (fit.scale_test or 0) > fit.scale_limit
        if fit.scale_limit
        else None,
        "outlier": None if fit.outlier is None else calibration.points[fit.outlier].name,
        "in_doubt": bool(calibration.doubts),
        "heights": _height_fit_document(heights) if heights else None,
        "points": [
            _residual_document(calibration, index) for index in range(len(calibration.points))
        ],
        "applied": applied,
        "warnings": list(warnings),
    }
