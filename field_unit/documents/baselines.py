"""A baseline as JSON. Scripts rely on these keys: add to them, never rename them."""

from dataclasses import asdict

from field_unit.documents.checks import Document
from field_unit.office.baseline.solving import Baseline


def baseline_document(baseline: Baseline) -> Document:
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
        **asdict(baseline.method),
        "orbit_accuracy": baseline.orbit_accuracy,
        "warnings": list(baseline.warnings),
    }
