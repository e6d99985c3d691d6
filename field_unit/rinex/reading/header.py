"""What a RINEX header says."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from drivers.ellipsoid import Ecef
from drivers.epoch import System
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.signals import SYSTEMS_BY_LETTER
from field_unit.files.packing import CutShortError, unreadable
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND, Offset
from field_unit.rinex.reading.joined import joined_files
from field_unit.rinex.reading.kinds import InputKind, sources_of

TYPE_LABELS = _TYPES, _OLD_TYPES = "SYS / # / OBS TYPES", "# / TYPES OF OBSERV"
_SCALES = "SYS / SCALE FACTOR"
_SET_UP_LABELS = ("MARKER NAME", "ANT # / TYPE", "ANTENNA: DELTA H/E/N")
_MAX_LINES = 10_000
_HIGHEST_ANTENNA = 100
_LABEL = re.compile(
    r"(RINEX VERSION / TYPE|CRINEX VERS   / TYPE|END OF HEADER|MARKER NAME|OBSERVER / AGENCY)\s*$"
)
_OWN_TIME_SCALES = {"R": "GLO", "C": "BDT"}


@dataclass(frozen=True, slots=True)
class Header:
    """The header of an observation, navigation or meteorological file."""

    records: dict[str, list[str]]  # the first 60 columns of each line, by its label
    # Those that events or joined files bring, beyond the ones that the records list.
    later_types: dict[System, list[str]] = field(default_factory=dict)

    @classmethod
    def read(cls, lines: Iterator[str], path: Path) -> Self:
        records: dict[str, list[str]] = {}
        try:
            for _, line in zip(range(_MAX_LINES), lines, strict=False):
                label, content = labelled(line)
                if label == "END OF HEADER" and "RINEX VERSION / TYPE" in records:
                    return cls(records)
                records.setdefault(label, []).append(content)
        except CutShortError as error:
            raise unreadable(path, error.message) from error
        raise InputError(
            Message("{file} has no whole RINEX header.", file=path),
            remedy=Remedy(
                cli="Give a RINEX file, or convert a capture with `field-unit rinex`.",
                page="Give a RINEX file.",
            ),
            code="not_rinex",
        )

    def amended(self, lines: Iterable[str]) -> "Header":
        """By an event's lines. A system that they do not name keeps its types and scales."""
        changes: dict[str, list[str]] = {}
        for label, content in map(labelled, lines):
            if label in (*_SET_UP_LABELS, *TYPE_LABELS, _SCALES):
                changes.setdefault(label, []).append(content)
        for label in changes.keys() & {_TYPES, _SCALES}:
            named = {line[0] for line in changes[label]}
            kept = (each for each in self._by_system(label) if each[0][0] not in named)
            changes[label][:0] = [line for lines in kept for line in lines]
        records = self.records | changes
        return self if records == self.records else Header(records)

    def text(self, label: str, start: int = 0, end: int = 60) -> str:
        content = self.records.get(label, [""])[0][start:end]
        return " ".join("".join(filter(str.isprintable, content)).split())

    def numbers(self, label: str) -> list[float]:
        return [float(each) for each in re.findall(r"-?\d*\.?\d+", self.text(label))]

    @property
    def version(self) -> float:
        return (self.numbers("RINEX VERSION / TYPE") or [0])[0]

    @property
    def kind(self) -> str:
        return self.text("RINEX VERSION / TYPE", 20, 40)[:1].upper()

    @property
    def is_compact(self) -> bool:
        return "CRINEX VERS   / TYPE" in self.records

    @property
    def is_simulated(self) -> bool:
        return any(each.startswith("SIMULATED") for each in self.records.get("COMMENT", []))

    @property
    def time_scale(self) -> str:
        usual = _OWN_TIME_SCALES.get(self.text("RINEX VERSION / TYPE", 40, 41), "GPS")
        return self.text("TIME OF FIRST OBS", 48, 51) or usual

    @property
    def position(self) -> Ecef | None:
        axes = self.numbers("APPROX POSITION XYZ")
        place = Ecef(*axes) if len(axes) == 3 else None
        return place if place and LOWEST_GROUND < place.to_geodetic()[2] < HIGHEST_GROUND else None

    @property
    def channels(self) -> dict[int, int]:
        slots = re.findall(
            r"R(\d\d) +(-?\d)", " ".join(self.records.get("GLONASS SLOT / FRQ #", []))
        )
        return {int(slot): int(channel) for slot, channel in slots}

    @property
    def eccentricity(self) -> Offset:
        """From the mark to the antenna's reference point; zero where it is not written."""
        up, east, north = [*self.numbers("ANTENNA: DELTA H/E/N"), 0.0, 0.0, 0.0][:3]
        return Offset(east, north, up)

    @property
    def set_up(self) -> tuple[object, ...]:
        marker, antenna, _ = _SET_UP_LABELS
        return self.text(marker).casefold(), self.text(antenna, 20, 40), self.eccentricity

    @property
    def old_types(self) -> list[str]:
        """As version 2 lists them for all systems, and every version for the weather."""
        return [kind for line in self.records.get(_OLD_TYPES, []) for kind in line[6:].split()]

    @property
    def types(self) -> dict[System, list[str]]:
        if self.version < 3:
            listed = dict.fromkeys(System, self.old_types)
        else:
            listed = {system: kinds for system, _, kinds in self._listed(_TYPES, 6)}
        return {
            system: kinds
            for system in listed | self.later_types
            if (kinds := listed.get(system, []) + self.later_types.get(system, []))
        }

    def scale(self, system: System, kind: str) -> float:
        """What the values of a type were multiplied by."""
        for each, start, kinds in self._listed(_SCALES, 10):
            if each is system and (kind in kinds or not kinds):
                return float(start[2:6]) if start[2:6].strip() in ("10", "100", "1000") else 1
        return 1

    def _listed(self, label: str, column: int) -> Iterator[tuple[System, str, list[str]]]:
        """Each record's system, its first line, and the types that it lists from that column."""
        for lines in self._by_system(label):
            if system := SYSTEMS_BY_LETTER.get(lines[0][0]):
                kinds = [kind for line in lines for kind in line[column:].split()]
                is_beidou = system is System.BEIDOU
                yield system, lines[0], _in_band_2(kinds, self.version) if is_beidou else kinds

    def _by_system(self, label: str) -> list[list[str]]:
        """A record begins with a system's letter, and may run on over further lines."""
        records: list[list[str]] = []
        for line in self.records.get(label, []):
            if line[0] != " " or not records:
                records.append([])
            records[-1].append(line)
        return records


def require_plausible_height(header: Header, path: Path) -> None:
    if abs(length := max(header.eccentricity, key=abs)) > _HIGHEST_ANTENNA:
        raise InputError(
            Message("{file} has an antenna height of {height:g} m.", file=path, height=length),
            remedy=Remedy("Correct its header."),
            code="bad_antenna_height",
        )


def headed_files(path: Path, kind: InputKind) -> Iterator[tuple[Header, Iterator[str]]]:
    """Each file that is joined in `path`, or in an archive's members of that kind, and its body."""
    for source in sources_of(path, kind):
        with suppress(CutShortError):
            for number, lines in enumerate(joined_files(source)):
                try:
                    yield Header.read(lines, source.path), lines
                except InputError as error:
                    if not number or error.code != "not_rinex":  # else a header was cut short
                        raise


def _in_band_2(kinds: list[str], version: float) -> list[str]:
    """BeiDou's B1I is in band 2, but version 3.02 had it in band 1, and some writers kept that.

    Since 3.04 band 1 is B1C, which has an X of its own but no I or Q. An older file's 1X is B1C
    too, if the file also has band 2 or B1C's other codes.
    """
    has_b1c = version >= 3.04 or any(kind[1:] in ("1D", "1P") or kind[1:2] == "2" for kind in kinds)
    old = ("1I", "1Q") if has_b1c else ("1I", "1Q", "1X")
    return [
        new if kind[1:] in old and (new := f"{kind[0]}2{kind[2]}") not in kinds else kind
        for kind in kinds
    ]


def labelled(line: str) -> tuple[str, str]:
    """A name with Turkish letters may have pushed its label out of place."""
    if found := _LABEL.search(line):
        return found[1], line[: found.start()].ljust(60)
    return line[60:].strip(), line[:60].ljust(60)
