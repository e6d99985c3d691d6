"""The files that a processing is given besides the job's sessions, recognised by content."""

import filecmp
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from shutil import rmtree
from tempfile import TemporaryDirectory
from urllib.parse import quote

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.packing import sources
from field_unit.rinex.reading.kinds import InputKind, kind_in, unpack, written_out

REPORT, RESULT = "report.html", "result.json"
_LONGEST_NAME = 240
_ONE_OF_EACH = (InputKind.CONTROL, InputKind.ANTEX)


def kind_of(path: Path) -> InputKind:
    """An archive is of the first kind, in `InputKind`'s order, that it holds."""
    held = {kind_in(source) for source in sources(path)}
    if kind := next((each for each in InputKind if each in held), None):
        return kind
    with TemporaryDirectory() as folder:
        _files_in(path, Path(folder), lambda _: None)  # which says what is wrong with it
    return InputKind.CONTROL


def sorted_by_kind(
    paths: Iterable[Path],
    folder: Path | None = None,
    warn: Callable[[Message], None] = lambda _: None,
) -> dict[InputKind, list[Path]]:
    """Archives are unpacked beneath `folder`, in place of what the last call left there.

    Without a folder their members last until the program ends. `warn` is told what is not used.
    """
    unpacked = folder / ".unpacked" if folder else Path(_scratch().name)
    if folder:
        rmtree(unpacked, ignore_errors=True)
    found: dict[InputKind, list[Path]] = {kind: [] for kind in InputKind}
    for path in dict.fromkeys(path.resolve() for path in paths):
        for kind, file in _files_in(path, unpacked, warn):
            # Each station's archive may bring a copy of the same orbits or antennas.
            others = [] if kind is InputKind.OBSERVATIONS else found[kind]
            if not any(filecmp.cmp(file, other, shallow=False) for other in others):
                found[kind].append(file)
    for kind in _ONE_OF_EACH:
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


def lines_folder(job: Path) -> Path:
    return processing_folder(job) / "lines"


def line_report(job: Path, id: str) -> Path:
    """A station's name may hold a slash, or anything else."""
    return lines_folder(job) / f"{quote(id, safe='')[:_LONGEST_NAME]}.html"


def processing_folder(job: Path) -> Path:
    return job / "processing"


def _files_in(
    path: Path, folder: Path, warn: Callable[[Message], None]
) -> list[tuple[InputKind, Path]]:
    match sources(path):
        case [source] if not source.is_member:
            kind = kind_in(source) or InputKind.CONTROL
            if kind is InputKind.CONTROL and source.is_packed:  # whose reader takes plain text
                path = written_out(source, folder, warn)
            if kind is InputKind.CONTROL:
                _require_usable(kind, path)
            return [(kind, path)]
    usable, notes = [], list[Message]()
    for kind, files in unpack(path, folder, notes.append).items():
        for file in files:
            try:
                _require_usable(kind, file)
            except InputError as error:
                notes.append(_not_used(file, path, error))
            else:
                usable.append((kind, file))
    if not usable:
        cause = Message(
            "{file} is an archive or a workbook with no RINEX, orbits, antennas or control as CSV.",
            file=path,
            remedy=Remedy("Check the file."),
        )
        raise InputError(
            Message("{sentences: }", sentences=[cause, *notes[:3]]), code="nothing_in_archive"
        )
    for note in notes:
        warn(note)
    return usable


def _require_usable(kind: InputKind, path: Path) -> None:
    """Archives come with notes, and with a navigation file for a system that was not tracked."""
    # numpy is slow to load.
    from field_unit.exchange.network_files import read_control
    from field_unit.rinex.reading.navigation import ephemerides_in, read_navigation
    from field_unit.rinex.reading.weather import read_weather

    if kind is InputKind.CONTROL:
        read_control(path)
    elif kind is InputKind.WEATHER:
        read_weather(path)
    elif kind is InputKind.NAVIGATION and not next(ephemerides_in(path), None):
        read_navigation(path)  # which says so


def _not_used(file: Path, archive: Path, error: InputError) -> Message:
    unused = Message("{name} in {file} is not used.", name=file.name, file=archive.name)
    return Message("{sentences: }", sentences=[unused, error.message.cause])


@cache
def _scratch() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="field-unit-")
