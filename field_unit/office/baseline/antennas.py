"""The calibrations of a line's two antennas."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from drivers.message import Message, Remedy
from field_unit.baseline.line import Antennas
from field_unit.geodesy.antex import BUILT_IN, antex_entries, calibration_from
from field_unit.geodesy.phase_centres import AntennaCalibration
from field_unit.office.baseline.recording import Recording


class Calibrated(NamedTuple):
    """What is known of one antenna."""

    calibration: AntennaCalibration
    entry: list[str] | None = None  # its lines in the ANTEX file
    is_known: bool = True
    lacks_radome: bool = False


@dataclass(frozen=True, slots=True)
class LineAntennas:
    """Both ends' calibrations, and how far they can be trusted."""

    base: Calibrated
    rover: Calibrated
    kind: Antennas
    warnings: list[Message]

    @property
    def are_sound(self) -> bool:
        """Both are calibrated, or are of one model, whose offsets cancel."""
        return self.kind is Antennas.ALIKE or (self.base.is_known and self.rover.is_known)


def line_antennas(base: Recording, rover: Recording, antex: Path | None) -> LineAntennas:
    changed = antex.stat().st_mtime_ns if antex else 0
    at_base, at_rover = (_calibrated(end.antenna, antex, changed) for end in (base, rover))
    is_alike = bool(base.antenna) and base.antenna == rover.antenna
    kind = Antennas.CALIBRATED if at_base.entry and at_rover.entry else Antennas.UNKNOWN
    warnings = (
        _warning(end, found, is_alike=is_alike)
        for end, found in ((rover, at_rover), (base, at_base))
    )
    return LineAntennas(
        at_base, at_rover, Antennas.ALIKE if is_alike else kind, list(filter(None, warnings))
    )


@lru_cache(maxsize=32)  # the IGS's file has some hundred thousand lines
def _calibrated(name: str, antex: Path | None, _changed: int) -> Calibrated:
    bare = f"{name.partition(' ')[0]} NONE"
    known = antex_entries((name, bare), antex) if antex else {}
    if antex and (entry := known.get(name) or known.get(bare)):
        return Calibrated(calibration_from(entry, antex), entry, lacks_radome=name not in known)
    return Calibrated(
        AntennaCalibration.of_height(BUILT_IN.get(name, 0)), is_known=name in BUILT_IN
    )


def _warning(end: Recording, found: Calibrated, *, is_alike: bool) -> Message | None:
    if found.lacks_radome:
        return Message(
            "{antenna} is calibrated only without its radome, and that is used.",
            antenna=end.antenna,
        )
    if found.is_known:
        return None
    if not end.antenna:
        return Message(
            "{file} names no antenna, so heights may be 10 cm out.",
            file=end.path.name,
            remedy=Remedy("Name it."),
        )
    if is_alike:
        return Message(
            "{antenna} has no known calibration, but is at both ends, and cancels.",
            antenna=end.antenna,
        )
    return Message(
        "{antenna} has no known calibration, so heights may be 10 cm out.",
        antenna=end.antenna,
        remedy=Remedy("Give an ANTEX file."),
    )
