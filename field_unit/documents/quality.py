"""The quality of an observation file."""

from collections.abc import Sequence
from datetime import datetime

from typing_extensions import TypedDict

from drivers.epoch import System
from drivers.message import Message
from field_unit.documents.checks import (
    CheckDocument,
    CitationDocument,
    check_document,
    citation_document,
)
from field_unit.documents.sessions import GapDocument
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.rinex.quality.findings import Findings, SystemFindings
from field_unit.rules.book import Citation, StaticRule
from field_unit.rules.checks import Check, all_passed


class SatelliteCountDocument(TypedDict):
    """How many of a system's satellites an epoch has above the mask."""

    fewest: int
    mean: float


class PdopDocument(TypedDict):
    """The position's dilution of precision over the file."""

    median: float
    worst: float


class SystemQualityDocument(TypedDict):
    """How well one satellite system was tracked."""

    satellites: int
    above_mask: SatelliteCountDocument | None
    completeness: float | None
    observations: int
    cycle_slips: int
    mp1: float | None
    mp2: float | None
    signal_strength: dict[str, float]


class QualityDocument(TypedDict):
    """What an observation file holds, and how it stands against a static rule."""

    marker: str | None
    rinex_version: float
    start: datetime
    end: datetime
    epochs: int
    interval: float | None
    duration: float
    completeness: float
    gaps: list[GapDocument]
    mask: float
    pdop: PdopDocument | None
    systems: dict[System, SystemQualityDocument]
    simulated: bool
    warnings: list[Message]
    rule: str | None
    rule_book: CitationDocument | None
    compliant: bool | None
    checks: list[CheckDocument]
    office: str | None


def quality_document(
    found: Findings, rule: StaticRule | None, book: Citation, checks: Sequence[Check]
) -> QualityDocument:
    return {
        "marker": found.header.text("MARKER NAME") or None,
        "rinex_version": found.header.version,
        "start": _utc(found.times[0]),
        "end": _utc(found.times[-1]),
        "epochs": len(found.times),
        "interval": found.interval,
        "duration": found.duration,
        "completeness": found.completeness,
        "gaps": [
            {"from": _utc(before), "seconds": round(after - before - (found.interval or 0), 3)}
            for before, after in found.gaps
        ],
        "mask": found.mask,
        "pdop": {"median": found.pdop[0], "worst": found.pdop[1]} if found.pdop else None,
        "systems": {system: _system(each) for system, each in found.systems.items()},
        "simulated": found.header.is_simulated,
        "warnings": found.warnings,
        "rule": rule.id if rule else None,
        "rule_book": citation_document(book) if rule else None,
        "compliant": all_passed(checks) if rule else None,
        "checks": list(map(check_document, checks)),
        "office": rule.limits.office if rule else None,
    }


def _system(found: SystemFindings) -> SystemQualityDocument:
    counts = found.above_mask
    return {
        "satellites": len(found.tracks),
        "above_mask": None
        if counts is None
        else {"fewest": int(counts.min()), "mean": float(counts.mean())},
        "completeness": found.completeness,
        "observations": found.observations,
        "cycle_slips": found.slips,
        "mp1": found.multipath(0),
        "mp2": found.multipath(1),
        "signal_strength": found.strengths,
    }


def _utc(gps_seconds: float) -> datetime:
    return GpsTime.from_seconds(float(gps_seconds)).utc
