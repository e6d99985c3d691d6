"""Precise orbits in SP3."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.rinex.reading.epochs import calendar_seconds, gps_seconds
from field_unit.rinex.reading.lines import CutShortError, read_lines

MAX_EPOCHS = 20_000


@dataclass(slots=True)
class PreciseOrbits:
    """The positions, clocks and stated accuracies in some SP3 files."""

    # By GPS time and satellite: kilometres and microseconds, in the file's own columns.
    records: dict[float, dict[str, str]] = field(default_factory=dict)
    accuracies: dict[str, float] = field(default_factory=dict)  # metres, as the headers state them


def read_sp3(paths: Iterable[Path]) -> PreciseOrbits:
    orbits = PreciseOrbits()
    for path in paths:
        try:
            _read(path, orbits)
        except (CutShortError, ValueError) as error:
            raise InputError(
                Message("Cannot read {file} as SP3 orbits.", file=path),
                remedy=Remedy("Fetch it again."),
                code="not_sp3",
            ) from error
    return orbits


def _read(path: Path, orbits: PreciseOrbits) -> None:
    names, exponents, scale, epoch = list[str](), list[str](), "", None
    for line in read_lines(path):
        if line.startswith(("+ ", "++")):
            cells = (line[at : at + 3] for at in range(9, 60, 3))
            (exponents if line[1] == "+" else names).extend(cells)
        elif line.startswith("%c"):
            scale = scale or line[9:12]
        elif line.startswith("* "):
            epoch = orbits.records.setdefault(gps_seconds(calendar_seconds(line[1:]), scale), {})
            if len(orbits.records) > MAX_EPOCHS:
                raise InputError(
                    Message(
                        "{file} takes the orbits past {most} epochs.", file=path, most=MAX_EPOCHS
                    ),
                    remedy=Remedy("Give fewer days."),
                    code="too_many_orbits",
                )
        elif line.startswith("P") and epoch is not None:
            epoch[_name(line[1:4])] = line[4:60].ljust(56)
    if epoch is None:
        raise ValueError
    for name, exponent in zip(map(_name, names), exponents, strict=False):
        if 0 < int(exponent.strip() or 0) < 20:
            orbits.accuracies[name] = max(2 ** int(exponent) / 1000, orbits.accuracies.get(name, 0))


def _name(text: str) -> str:
    return (text[:1].strip() or "G") + text[1:].replace(" ", "0")
