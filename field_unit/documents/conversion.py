"""A capture's conversion to RINEX."""

from collections.abc import Iterable

from typing_extensions import TypedDict

from drivers.epoch import System
from drivers.message import Message
from field_unit.rinex.writing.conversion import Conversion
from field_unit.rinex.writing.header import interval_of
from field_unit.rinex.writing.options import Options


class ConversionDocument(TypedDict):
    """The RINEX files that were written from a capture, and what they hold."""

    observation: str
    navigation: str | None
    navigation_files: list[str]
    epochs: int
    interval: float | None
    duration: float
    ephemerides: dict[System, int]
    dropped_bytes: int
    simulated: bool
    warnings: list[Message]


def conversion_document(
    conversion: Conversion, options: Options, warnings: Iterable[Message]
) -> ConversionDocument:
    found, navigation = conversion.found, list(map(str, conversion.navigation))
    return {
        "observation": str(conversion.observation),
        "navigation": next(iter(navigation), None),
        "navigation_files": navigation,
        "epochs": found.epochs,
        "interval": interval_of(options, found),
        "duration": found.span,
        "ephemerides": conversion.ephemerides,
        "dropped_bytes": conversion.dropped_bytes,
        "simulated": found.simulated,
        "warnings": list(warnings),
    }
