"""The RINEX files that a user gives for a session: told by their content, and copied into it."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from shutil import copyfileobj

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.atomic import drafting
from field_unit.geodesy.orbits import REACH_SECONDS
from field_unit.job.raw_data import digest_of
from field_unit.operations.static.space import require_within_import_limits
from field_unit.rinex.reading.header import Header
from field_unit.rinex.reading.navigation import read_navigation
from field_unit.rinex.reading.observations import ObservationFile
from field_unit.survey.static.logged import Logged

_ORBIT_REACH_SECONDS = REACH_SECONDS + 60  # no ephemeris is used further from its time
_LONGEST_NAME = 60
_UNSAFE_IN_A_NAME = re.compile(r"[^\w.-]|^[.-]|\.(?=\.|$)")
# A session's own files, and those that a backup leaves out.
_RESERVED_NAME = re.compile(r"(?i)job\.sqlite.*|sha256sums|.*\.(json|toml|html|txt|zip)")


@dataclass(frozen=True, slots=True)
class RinexFile:
    """Observations, broadcast orbits or, in an archive, both."""

    path: Path
    digest: str | None
    header: Header | None  # of its observations
    orbit_times: frozenset[float]

    def has_orbits_for(self, logged: Logged) -> bool:
        start = (logged.first or 0) - _ORBIT_REACH_SECONDS
        end = (logged.last or 0) + _ORBIT_REACH_SECONDS
        return any(start <= time <= end for time in self.orbit_times)


def is_rinex(path: Path) -> bool:
    """Also where it is empty, damaged or packed, so that the reader says what is wrong."""
    try:
        return path.is_file() and bool(ObservationFile(path))
    except InputError as error:
        is_empty = not path.stat().st_size and path.suffix.lower() != ".ubx"  # a card's may be
        return error.code != "not_rinex" or is_empty


def recognised(paths: Sequence[Path]) -> list[RinexFile]:
    """A file that is given twice counts once, under whichever names."""
    require_within_import_limits([path.stat().st_size for path in paths if path.is_file()])
    by_digest: dict[object, RinexFile] = {}
    for file in map(recognise, paths):
        by_digest.setdefault(file.digest, file)
    return list(by_digest.values())


def recognise(path: Path) -> RinexFile:
    header, times, digest = None, frozenset[float](), digest_of(path)
    try:
        header = ObservationFile(path).header
    except InputError as error:
        if error.code != "not_observations":
            raise
        times = _orbit_times(path)
    else:
        with suppress(InputError):
            times = _orbit_times(path)
    return RinexFile(path, digest, header, times)


def kept_names(files: Iterable[RinexFile], taken: Collection[str] = ()) -> dict[Path, str]:
    """Each keeps its own name, with a number before it if that is taken or reserved.

    The number's dot keeps it apart from the office's zip, whose name has only one.
    """
    names: dict[Path, str] = {}
    for file in files:
        own = _UNSAFE_IN_A_NAME.sub("_", file.path.name[-_LONGEST_NAME:])
        used = {name.casefold() for name in (*taken, *names.values())}
        choices = (
            f"{number}.{own}" if number else own
            for number in count(1 if _RESERVED_NAME.fullmatch(own) else 0)
        )
        names[file.path] = next(name for name in choices if name.casefold() not in used)
    return names


def copy_into(folder: Path, files: Iterable[RinexFile], names: Mapping[Path, str]) -> None:
    """The originals are only read."""
    for file in files:
        with drafting(kept := folder / names[file.path]) as copy, file.path.open("rb") as source:
            copyfileobj(source, copy)
        if digest_of(kept) != file.digest:
            kept.unlink()
            raise InputError(
                Message("{file} changed while it was being read.", file=file.path),
                remedy=Remedy("Wait until it is whole, and give it again."),
                code="file_changed",
            )


def _orbit_times(path: Path) -> frozenset[float]:
    try:
        return frozenset(ephemeris.time for ephemeris in read_navigation(path))
    except InputError as error:
        if error.code != "not_navigation":
            raise
        raise InputError(
            Message("{file} holds neither observations nor broadcast orbits.", file=path),
            remedy=Remedy("Leave it out."),
            code="not_observations",
        ) from error
