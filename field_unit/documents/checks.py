"""Epochs, checks and times as JSON. Scripts rely on these keys: add to them, never rename them."""

from dataclasses import replace

from drivers.epoch import Epoch
from field_unit.rules.checks import Check
from field_unit.rules.wording import limit_text, measured_text, remedy

Document = dict[str, object]


def epoch_document(epoch: Epoch) -> Document:
    position, precision = epoch.position, epoch.precision
    return {
        "time": epoch.time,
        "fix": epoch.fix,
        "latitude": position and position.latitude,
        "longitude": position and position.longitude,
        "ellipsoidal_height": position and position.ellipsoidal_height,
        "sigma_horizontal": precision and precision.horizontal,
        "sigma_vertical": precision and precision.vertical,
        "satellites_used": epoch.satellites_used,
        "correction_age": epoch.correction_age,
        "station_id": epoch.station_id,
        "baseline_length": epoch.baseline_length,
        "simulated": epoch.simulated,
    }


def limit_document(check: Check) -> Document:
    return {
        "id": check.id,
        "article": check.article,
        "comparison": check.comparison,
        "limit": check.limit,
    }


def check_document(check: Check) -> Document:
    return limit_document(check) | {
        "measured": check.measured,
        "status": check.status,
        "declared": check.declared,
        "remedy": remedy(check),
        "measured_text": None
        if check.measured is None
        else measured_text(replace(check, declared=False)),
        "limit_text": limit_text(check),
    }
