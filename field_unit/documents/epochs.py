"""What the receiver reports in one epoch."""

from datetime import datetime

from typing_extensions import TypedDict

from drivers.epoch import Epoch, Fix, System


class EpochDocument(TypedDict):
    """One solution, at the antenna's phase centre."""

    time: datetime | None
    fix: Fix
    latitude: float | None
    longitude: float | None
    ellipsoidal_height: float | None
    sigma_horizontal: float | None
    sigma_vertical: float | None
    satellites_used: dict[System, int] | None
    correction_age: float | None
    station_id: int | None
    baseline_length: float | None
    simulated: bool


def epoch_document(epoch: Epoch) -> EpochDocument:
    position, precision = epoch.position, epoch.precision
    return {
        "time": epoch.time,
        "fix": epoch.fix,
        "latitude": position.latitude if position else None,
        "longitude": position.longitude if position else None,
        "ellipsoidal_height": position.ellipsoidal_height if position else None,
        "sigma_horizontal": precision.horizontal if precision else None,
        "sigma_vertical": precision.vertical if precision else None,
        "satellites_used": epoch.satellites_used,
        "correction_age": epoch.correction_age,
        "station_id": epoch.station_id,
        "baseline_length": epoch.baseline_length,
        "simulated": epoch.simulated,
    }
