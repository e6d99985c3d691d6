"""Phase-centre offsets by antenna name: a few built in, and any from an ANTEX file."""

import gzip
import zlib
from collections.abc import Collection, Iterator
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason
from field_unit.geodesy.antenna import AntennaModel

MAX_ANTEX_BYTES = 200_000_000
# L1 up offsets from the NGS (ngs14) and IGS (igs14) calibrations.
BUILT_IN = {"AS-ANT2BCAL NONE": 0.05844, "EML_REACH_RS2 NONE": 0.13492}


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


def antex_entries(names: Collection[str], path: Path) -> dict[str, list[str]]:
    """The lines of the first entry for each of those full names."""
    found, entry = dict[str, list[str]](), list[str]()
    for line in _lines(path):
        label = line[60:].strip()
        if label == "START OF ANTENNA":
            entry = []
        entry.append(line.rstrip("\n"))
        if label == "TYPE / SERIAL NO" and (name := full_name(line[:20])) in names:
            found.setdefault(name, entry)
    return found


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
    opener = gzip.open if path.suffix.lower() == ".gz" else open
    try:
        with opener(path, "rt", encoding="latin-1") as file:
            remaining = MAX_ANTEX_BYTES
            while line := file.readline(4096):
                if (remaining := remaining - len(line)) < 0:
                    reason = Message("over {megabytes} MB", megabytes=MAX_ANTEX_BYTES // 10**6)
                    raise _unreadable(path, reason)
                yield line
    except (OSError, EOFError, ValueError, zlib.error) as error:
        if isinstance(error, OSError) and error.errno:  # gzip's own have no number
            raise _unreadable(path, os_reason(error)) from error
        raise _unreadable(path, Message("damaged or cut short")) from error


def _unreadable(path: Path, reason: Message) -> InputError:
    return InputError(
        Message("Cannot read {path} as ANTEX ({reason}).", path=path, reason=reason),
        remedy=Remedy("Check the file."),
        code="not_antex",
    )
