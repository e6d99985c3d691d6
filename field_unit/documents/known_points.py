"""A check on a known point."""

from datetime import datetime

from typing_extensions import TypedDict

from field_unit.survey.known_point import Findings, Spread, Statistics


class SpreadDocument(TypedDict):
    """The errors along one axis."""

    bias: float
    deviation: float
    rms: float


def _spread_document(spread: Spread) -> SpreadDocument:
    return {"bias": spread.bias, "deviation": spread.deviation, "rms": spread.rms}


class StatisticsDocument(TypedDict):
    """The errors of some epochs, axis by axis."""

    epochs: int
    north: SpreadDocument
    east: SpreadDocument
    up: SpreadDocument | None


def _statistics_document(statistics: Statistics) -> StatisticsDocument:
    return {
        "epochs": statistics.epochs,
        "north": _spread_document(statistics.north),
        "east": _spread_document(statistics.east),
        "up": _spread_document(statistics.up) if statistics.up else None,
    }


class EpochErrorDocument(TypedDict):
    """One epoch's error, measured less known, and whether it is within three sigmas."""

    east: float
    north: float
    up: float | None
    kept: bool


class KnownPointDocument(TypedDict):
    """How far the solution was from a known point, over all epochs and those within 3 sigmas."""

    name: str
    start: datetime | None
    source: str | None
    simulated: bool
    replayed: bool
    antenna_height: float
    all: StatisticsDocument
    clipped: StatisticsDocument
    errors: list[EpochErrorDocument]


def known_point_document(findings: Findings) -> KnownPointDocument:
    check = findings.check
    return {
        "name": check.name,
        "start": findings.start,
        "source": findings.source,
        "simulated": findings.simulated,
        "replayed": check.replayed,
        "antenna_height": check.antenna.vertical_height,
        "all": _statistics_document(findings.before),
        "clipped": _statistics_document(findings.after),
        "errors": [
            {
                "east": round(east, 4),
                "north": round(north, 4),
                "up": round(up, 4) if check.has_height else None,
                "kept": kept,
            }
            for (east, north, up), kept in zip(findings.errors, findings.kept, strict=True)
        ],
    }
