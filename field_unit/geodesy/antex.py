"""Phase-centre offsets by antenna name: a few built in, and any from an ANTEX file."""

import re
from collections.abc import Collection, Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.signals import L1, SYSTEMS_BY_LETTER, SatelliteId
from field_unit.files.lines import read_lines
from field_unit.files.packing import CutShortError
from field_unit.geodesy.antenna import AntennaModel
from field_unit.geodesy.gnss_time import GpsTime

if TYPE_CHECKING:
    from drivers.observations.measurements import Array
    from field_unit.geodesy.phase_centres import AntennaCalibration

MAX_ANTEX_BYTES = 200_000_000
# L1 up offsets from the NGS (ngs14) and IGS (igs14) calibrations.
BUILT_IN = {"AS-ANT2BCAL NONE": 0.05844, "EML_REACH_RS2 NONE": 0.13492}
# What converters write where they were told no antenna.
_NO_ANTENNA = re.compile(r"\W*(unk|none\b|null|advnull|n/?a\b|default|not\b|$)", re.IGNORECASE)
_SATELLITE = re.compile(r"([GRECJ])(\d\d)")


def find_antenna(name: str, antex: Path | None = None) -> AntennaModel:
    """A name without a radome means the radome NONE."""
    wanted = full_name(name)
    for known, offset in _calibrations(antex) if antex else BUILT_IN.items():
        if known == wanted:
            return AntennaModel(known, offset)
    if antex:
        cause = Message("The antenna {name!r} is not in {path}.", name=wanted, path=antex)
    else:
        cause = Message(
            "The antenna {name!r} is not in the built-in list ({known}).",
            name=wanted,
            known=list(BUILT_IN),
        )
    remedy = Remedy(
        cli="Give an ANTEX file that has it with --antex, or its offset with "
        "--phase-centre-offset.",
        page="Choose one from the list.",
    )
    raise InputError(cause, remedy=remedy, code="no_such_antenna")


def full_name(name: str) -> str:
    words = name.upper().split()
    return " ".join([*words, "NONE"] if len(words) == 1 else words)


def model_named(text: str) -> str:
    """Its full name. A placeholder gives none, or two of them would pass for one model."""
    return "" if _NO_ANTENNA.match(text) else full_name(text)


def antex_entries(names: Collection[str], path: Path) -> dict[str, list[str]]:
    """The lines of the first entry for each of those full names."""
    found: dict[str, list[str]] = {}
    for heading, entry in _entries(path):
        if (name := full_name(heading[:20])) in names:
            found.setdefault(name, entry)
    return found


def calibration_from(entry: list[str], path: Path) -> "AntennaCalibration":
    from field_unit.geodesy.phase_centres import AntennaCalibration  # numpy is slow to load

    try:
        if not any(line[60:].startswith("END OF ANTENNA") for line in entry):
            raise ValueError(entry)  # or a lost frequency would take another's calibration
        return AntennaCalibration.from_antex(entry)
    except ValueError as error:
        raise _unreadable(path, Message("damaged or cut short")) from error


def satellite_offsets(path: Path, time: float) -> "dict[SatelliteId, Array]":
    """From the centre of mass to the antenna, of each satellite that had its number then."""
    today, offsets = GpsTime.from_seconds(time).calendar.strftime("%Y%m%d"), {}
    for heading, entry in _entries(path):
        if not (name := _SATELLITE.fullmatch(heading[20:40].strip())):
            continue
        valid = {
            line[60:].strip(): "".join(part.zfill(2) for part in line[:18].split())
            for line in entry
            if line[60:].startswith("VALID")
        }
        if valid.get("VALID FROM", "") <= today <= valid.get("VALID UNTIL", today):
            satellite = SatelliteId(SYSTEMS_BY_LETTER[name[1]], int(name[2]))
            offsets[satellite] = calibration_from(entry, path).at(L1).offset
    return offsets


def _entries(path: Path) -> Iterator[tuple[str, list[str]]]:
    """Each antenna's line of its type and serial number, and all its lines."""
    heading, entry, count = "", list[str](), 0
    for line in chain(_lines(path), [" " * 60 + "START OF ANTENNA"]):
        label = line[60:].strip()
        if label == "START OF ANTENNA":
            yield from [(heading, entry)] * bool(heading)
            heading, entry = "", []
        elif label == "TYPE / SERIAL NO":
            heading, count = line, count + 1
        entry.append(line)
    if not count:
        raise _unreadable(path, Message("it holds no antenna"))


def _calibrations(path: Path) -> Iterator[tuple[str, float]]:
    name = frequency = ""
    for line in _lines(path):
        label = line[60:].strip()
        if label == "TYPE / SERIAL NO":
            name = " ".join(line[:20].upper().split())
        elif label.startswith("START OF FREQ"):
            frequency = line[:60].strip() if label == "START OF FREQUENCY" else ""
        elif label == "NORTH / EAST / UP" and frequency == "G01":
            try:
                yield name, round(float(line[20:30]) / 1000, 6)
            except ValueError as error:
                reason = Message("{text!r} is not a number", text=line[20:30].strip())
                raise _unreadable(path, reason) from error


def _lines(path: Path) -> Iterator[str]:
    remaining = MAX_ANTEX_BYTES
    try:
        for line in read_lines(path):
            if (remaining := remaining - len(line)) < 0:
                reason = Message("over {megabytes} MB", megabytes=MAX_ANTEX_BYTES // 10**6)
                raise _unreadable(path, reason)
            yield line
    except CutShortError as error:
        raise _unreadable(path, Message("damaged or cut short")) from error


def _unreadable(path: Path, reason: Message) -> InputError:
    return InputError(
        Message("Cannot read {path} as ANTEX ({reason}).", path=path, reason=reason),
        remedy=Remedy("Check the file."),
        code="not_antex",
    )
