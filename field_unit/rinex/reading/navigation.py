"""The ephemerides in a navigation file."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from math import isfinite
from pathlib import Path

from drivers.epoch import System
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.ephemeris import Ephemeris
from drivers.observations.signals import SYSTEMS_BY_LETTER, SatelliteId
from drivers.observations.times import WEEK_SECONDS
from field_unit.files.lines import UnendedLine
from field_unit.files.packing import CutShortError
from field_unit.rinex.reading.epochs import calendar_seconds
from field_unit.rinex.reading.header import headed_files
from field_unit.rinex.reading.kinds import InputKind
from field_unit.rinex.records import FIELDS, GLONASS_FIELDS_BEFORE_3_05

MAX_EPHEMERIDES = 100_000
_VERSION_2_LETTERS = {"N": "G", "G": "R", "E": "E", "L": "E", "J": "J"}
# Version 4 has further kinds of message, whose records are laid out otherwise.
_KNOWN_MESSAGES = {"LNAV", "INAV", "FNAV", "D1", "D2", "FDMA"}
_WIDTH = 19
_KEPLERIAN_FIELDS = 20


def read_navigation(path: Path) -> list[Ephemeris]:
    """Of a file, of files joined end to end, or of all the navigation files in an archive.

    A record that cannot be read is left out, and its satellite's place is then unknown.
    """
    if found := list(ephemerides_in(path)):
        return found
    raise InputError(
        Message("{file} holds no ephemeris that can be read.", file=path),
        remedy=Remedy("Give another file."),
        code="no_ephemeris",
    )


def ephemerides_in(path: Path) -> Iterator[Ephemeris]:
    for count, record in enumerate(_all_records(path)):
        if count == MAX_EPHEMERIDES:
            raise InputError(
                Message("{file} has over {most} records.", file=path, most=MAX_EPHEMERIDES),
                remedy=Remedy("Give one day's file."),
                code="too_many_orbits",
            )
        with suppress(ValueError, KeyError):
            yield _ephemeris(record)


def _all_records(path: Path) -> Iterator[list[str]]:
    is_navigation = False
    for header, lines in headed_files(path, InputKind.NAVIGATION):
        if header.kind in _VERSION_2_LETTERS:
            is_navigation = True
            with suppress(CutShortError):
                letter = _VERSION_2_LETTERS[header.kind] if header.version < 3 else ""
                yield from _records(lines, letter)
    if not is_navigation:
        raise InputError(
            Message("{file} is not a navigation file.", file=path),
            remedy=Remedy("Give the one with broadcast orbits."),
            code="not_navigation",
        )


def _records(lines: Iterator[str], old_letter: str) -> Iterator[list[str]]:
    """Each record's lines, moved into version 3's columns."""
    record: list[str] = []
    is_known = True
    for line in chain(filter(str.strip, lines), [">"]):
        starts = bool(line[:2].strip())
        if starts and record:
            yield record
            record = []
        if isinstance(line, UnendedLine) and len(old_letter + line.rstrip()) % _WIDTH != 4:
            record = []  # cut in the middle of a number
        elif line.startswith(">"):
            is_known = line[2:5] == "EPH" and line[9:].strip() in _KNOWN_MESSAGES
        elif is_known and (starts or 0 < len(record) < 8):
            record.append((old_letter if starts else " " * len(old_letter)) + line)


def _ephemeris(record: list[str]) -> Ephemeris:
    system = SYSTEMS_BY_LETTER[record[0][0]]
    text = "".join(line[4:80].ljust(4 * _WIDTH) for line in record)
    cells = [text[at : at + _WIDTH].strip() for at in range(_WIDTH, len(text), _WIDTH)]
    numbers = [float(cell.upper().replace("D", "E") or 0) for cell in cells]
    least = GLONASS_FIELDS_BEFORE_3_05 if system is System.GLONASS else _KEPLERIAN_FIELDS
    if len(numbers) < least or not all(map(isfinite, numbers)):
        raise ValueError(record)
    time, names = calendar_seconds(text[:_WIDTH]), FIELDS[system]
    values = dict(zip(names, numbers + [0.0] * len(names), strict=False))
    satellite = SatelliteId(system, int(record[0][1:3]))
    return Ephemeris(satellite, time, values | {"toc": time % WEEK_SECONDS})
