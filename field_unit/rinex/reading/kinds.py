"""What a file or an archive holds, told by content, and an archive's members as plain files."""

import re
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from shutil import disk_usage
from tempfile import mkdtemp

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.atomic import write_error
from field_unit.files.lines import lines_of
from field_unit.files.packing import CutShortError, Source, sources
from field_unit.files.text import MEGABYTE

_SPARE_BYTES = 100 * MEGABYTE  # a session may be logging to the same card
_NAMES_SHOWN = 10
_LONGEST_NAME = 60  # in letters of up to four bytes
_TABLE = re.compile(r"\.(csv|tsv|txt)$", re.IGNORECASE)
# What nobody expects to be processed: reports, checksums, and the rest of a session's own zip.
_BY_THE_WAY = re.compile(
    r"(\.(html?|pdf|md5|sha256|ubx|rtcm3?)|^(SHA256SUMS|MD5SUMS|orbits\.txt))$", re.IGNORECASE
)


class InputKind(StrEnum):
    """What an input file holds."""

    OBSERVATIONS = "observations"
    NAVIGATION = "navigation"
    WEATHER = "weather"
    SP3 = "sp3"
    ANTEX = "antex"
    CONTROL = "control"


_RINEX_KINDS = {"O": InputKind.OBSERVATIONS, "M": InputKind.WEATHER}


def kind_in(source: Source) -> InputKind | None:
    """By its first line. Control has none of its own, and is not told here."""
    first = ""
    try:
        first = next(filter(str.strip, lines_of(source)), "")
    except CutShortError:
        pass
    except InputError as error:
        if not (source.is_member and error.code == "packed_file"):  # such as a workbook
            raise
    if "CRINEX VERS" in first:
        return InputKind.OBSERVATIONS
    if "RINEX VERSION" in first:
        return _RINEX_KINDS.get(first[20:].lstrip()[:1].upper(), InputKind.NAVIGATION)
    if "ANTEX VERSION" in first:
        return InputKind.ANTEX
    return InputKind.SP3 if re.match(r"#[a-d][PV]", first) else None


def holds(path: Path, kind: InputKind) -> bool:
    """Whether it is such a file, or an archive with one in it."""
    return any(kind_in(source) is kind for source in sources(path))


def sources_of(path: Path, kind: InputKind) -> list[Source]:
    """An archive's members of that kind. Any other file is given back, for its reader to judge."""
    return [each for each in sources(path) if not each.is_member or kind_in(each) is kind]


def unpack(
    path: Path, folder: Path, warn: Callable[[Message], None] = lambda _: None
) -> dict[InputKind, list[Path]]:
    """An archive's members, or a compressed file, as plain files of their own names in `folder`.

    A plain file stays where it is. Any table is listed as control, which it may not be.
    """
    found: dict[InputKind, list[Path]] = {kind: [] for kind in InputKind}
    unused = []
    for source in sources(path):
        name = plain_name(source)
        kind, is_expected = kind_in(source), not _BY_THE_WAY.search(name)
        if kind or (is_expected and _TABLE.search(name)):
            plain = written_out(source, folder, warn) if source.is_packed else path
            found[kind or InputKind.CONTROL].append(plain)
        elif is_expected:
            unused.append(source.path.name)
    if unused:
        warn(
            Message(
                "These in {file} are of no known kind, and are not used: {names}.",
                file=path.name,
                names=shortened(unused),
            )
        )
    return found


def plain_name(source: Source) -> str:
    return re.sub(r"(?<=[^.])\.(gz|z|bz2)$", "", source.path.name, flags=re.I)[-_LONGEST_NAME:]


def shortened(names: list[str]) -> list[str]:
    return names[:_NAMES_SHOWN] + ["…"] * (len(names) > _NAMES_SHOWN)


def written_out(source: Source, folder: Path, warn: Callable[[Message], None]) -> Path:
    """Each in a new folder of its own, since members may share a name."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        room = disk_usage(folder).free - _SPARE_BYTES
        plain = Path(mkdtemp(dir=folder, prefix="")) / plain_name(source)
        try:
            _copy(source, plain, room, warn)
        except BaseException:
            plain.unlink(missing_ok=True)
            raise
    except OSError as error:
        raise write_error(folder, error) from error
    return plain


def _copy(source: Source, plain: Path, room: int, warn: Callable[[Message], None]) -> None:
    with plain.open("wb") as file:
        try:
            for chunk in source.chunks():
                if file.tell() + len(chunk) > room:
                    raise InputError(
                        Message("There is no room to unpack {file}.", file=source.path),
                        remedy=Remedy("Free some space on the disk."),
                        code="no_room",
                    )
                file.write(chunk)
        except CutShortError as error:
            warn(Message("{file}: {warning}", file=plain.name, warning=only_the_start(error)))


def only_the_start(error: CutShortError) -> Message:
    return Message("Only the start of the file was read, because {reason}.", reason=error)
