"""The files that a processing is given besides the job's sessions, recognised by content."""

from collections.abc import Iterable
from contextlib import suppress
from enum import StrEnum
from itertools import islice
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.rinex.reading.lines import CutShortError, read_lines

REPORT, RESULT = "report.html", "result.json"


class InputKind(StrEnum):
    """What an input file holds."""

    OBSERVATIONS = "observations"
    NAVIGATION = "navigation"
    WEATHER = "weather"
    SP3 = "sp3"
    ANTEX = "antex"
    CONTROL = "control"


def kind_of(path: Path) -> InputKind:
    lines: list[str] = []
    with suppress(CutShortError):
        lines += filter(str.strip, islice(read_lines(path), 5))
    first = next(iter(lines), "")
    if "CRINEX VERS" in first:
        return InputKind.OBSERVATIONS
    if "RINEX VERSION" in first:
        kinds = {"O": InputKind.OBSERVATIONS, "M": InputKind.WEATHER}
        return kinds.get(first[20:].lstrip()[:1].upper(), InputKind.NAVIGATION)
    if "ANTEX VERSION" in first:
        return InputKind.ANTEX
    if first[:1] == "#" and first[1:3] in {a + b for a in "abcd" for b in "PV"}:
        return InputKind.SP3
    from field_unit.exchange.network_files import read_control  # numpy is slow to load

    read_control(path)  # which says what is wrong with it
    return InputKind.CONTROL


def sorted_by_kind(paths: Iterable[Path]) -> dict[InputKind, list[Path]]:
    found: dict[InputKind, list[Path]] = {kind: [] for kind in InputKind}
    for path in dict.fromkeys(path.resolve() for path in paths):
        found[kind_of(path)].append(path)
    for kind in (InputKind.CONTROL, InputKind.ANTEX):
        if len(found[kind]) > 1:
            names = [path.name for path in found[kind]]
            raise InputError(
                Message("Only one such file can be used, and there are {files}.", files=names),
                remedy=Remedy("Keep one."),
                code="several_files",
            )
    return found


def kept_inputs(job: Path) -> list[Path]:
    return sorted(inputs_folder(job).glob("[!.]*"))


def inputs_folder(job: Path) -> Path:
    return processing_folder(job) / "inputs"


def processing_folder(job: Path) -> Path:
    return job / "processing"
