"""The observation files that an archive holds or that were joined end to end, as one station's."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import dist, inf
from pathlib import Path

from drivers.epoch import System
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.packing import CutShortError, Source
from field_unit.rinex.reading.epochs import gps_seconds, text_epochs
from field_unit.rinex.reading.header import TYPE_LABELS, Header
from field_unit.rinex.reading.joined import joined_files
from field_unit.rinex.reading.kinds import InputKind, shortened, sources_of

MAX_TYPES = 200  # of one system
_SAME_PLACE_METRES = 100  # a header's position may be from one epoch's code
_ADDED_UP_LABELS = ("COMMENT", "GLONASS SLOT / FRQ #")
_HEADER_FAULTS = ("not_rinex", "not_observations", "rinex_version", "no_observation_types")

Types = dict[System, list[str]]


@dataclass(frozen=True, slots=True)
class Piece:
    """One header and the epochs under it."""

    source: Source
    number: int  # among the files that are joined in its source, from 0
    header: Header  # as it stands at the first epoch
    types: Types  # with those that its events bring
    first: float  # seconds of GPS time; infinite if it has no epoch
    lines: int


def find_pieces(path: Path) -> tuple[list[Piece], list[Message]]:
    """Those of one set-up in order of time, and a warning for whatever else was joined to them."""
    pieces, warnings = list[Piece](), list[Message]()
    for source in sources_of(path, InputKind.OBSERVATIONS):
        found = list(_scan(source))
        own = list(filter(None, found))
        first = next((each for each in own if each.first < inf), own[0])
        for number, each in enumerate(found):
            if each and (each.first == inf or _is_same_set_up(first, each)):
                pieces.append(each)
            else:
                warnings.append(_left_out(source, number, each))
    if not pieces:
        raise InputError(
            Message("{file} holds no RINEX observation file.", file=path),
            remedy=Remedy("Check the file."),
            code="not_observations",
        )
    pieces.sort(key=lambda each: (each.first, -each.lines))
    _require_one_set_up(path, [each for each in pieces if each.first < inf])
    return pieces, warnings


def joint_header(pieces: list[Piece]) -> Header:
    """The first one's, with the types, comments and GLONASS channels of all."""
    header, types = pieces[0].header, Types()
    for piece in pieces:
        _add(types, piece.header.types, piece.source.path)
        _add(types, piece.types, piece.source.path)
    added_up = {
        label: [line for piece in pieces for line in piece.header.records.get(label, [])]
        for label in _ADDED_UP_LABELS
    }
    own = header.types
    later = {
        s: [kind for kind in kinds if kind not in own.get(s, [])] for s, kinds in types.items()
    }
    return Header(header.records | added_up, later)


def opened(pieces: list[Piece]) -> Iterator[tuple[Piece, Iterator[str]]]:
    """Each with its lines. A source is begun again only to go back in it."""
    last, files = None, enumerate[Iterator[str]](())
    for piece in pieces:
        if last is None or last.source is not piece.source or last.number > piece.number:
            files = enumerate(joined_files(piece.source))
        last = piece
        yield piece, next((lines for number, lines in files if number == piece.number), iter(()))


def _scan(source: Source) -> Iterator[Piece | None]:
    """None for a joined file of no use. A fault in the first header is the whole file's."""
    with suppress(CutShortError):
        for number, lines in enumerate(joined_files(source)):
            try:
                header = _observation_header(lines, source.path)
            except InputError as error:
                if not number or error.code not in _HEADER_FAULTS:
                    raise
                yield None
            else:
                yield _piece(source, number, header, lines)


def _piece(source: Source, number: int, header: Header, lines: Iterator[str]) -> Piece:
    """Damage is passed over here, since the reading meets it again and tells of it."""
    first, types, count, listing = inf, Types(), 0, list[str]()
    with suppress(CutShortError, StopIteration):
        epoch = next(text_epochs(lines, header))
        first, header = gps_seconds(epoch.time, header.time_scale), epoch.header
    with suppress(CutShortError):
        for line in lines:
            count += 1
            if line[60:79] in TYPE_LABELS and len(listing) < MAX_TYPES:
                listing.append(line)
            elif listing and line[60:67] != "COMMENT":
                _add(types, header.amended(listing).types, source.path)
                listing = []
    return Piece(source, number, header, types, first, count)


def _observation_header(lines: Iterator[str], path: Path) -> Header:
    header = Header.read(lines, path)
    if header.kind != "O":
        raise InputError(
            Message("{file} is not an observation file.", file=path),
            remedy=Remedy(cli="Give orbits with --nav.", page="Check the file."),
            code="not_observations",
        )
    if not 2 <= header.version < 5:
        raise InputError(
            Message("{file} is RINEX {version:g}.", file=path, version=header.version),
            remedy=Remedy("Convert it to 2, 3 or 4."),
            code="rinex_version",
        )
    if not header.types:
        raise InputError(
            Message("The header of {file} lists no observation types.", file=path),
            remedy=Remedy("Write it again."),
            code="no_observation_types",
        )
    return header


def _add(types: Types, more: Types, path: Path) -> None:
    for system, kinds in more.items():
        types[system] = list(dict.fromkeys(types.get(system, []) + kinds))
        if max(len(kinds), len(types[system])) > MAX_TYPES:
            raise InputError(
                Message("{file} lists over {most} observation types.", file=path, most=MAX_TYPES),
                remedy=Remedy("Check the file."),
                code="too_large",
            )


def _is_same_set_up(one: Piece, other: Piece) -> bool:
    """Receivers that were given no marker's name differ only in their number and place."""
    headers = one.header, other.header
    places = [place for each in headers if (place := each.position)]
    receivers = {each.text("REC # / TYPE / VERS", 0, 20) for each in headers} - {""}
    return (
        one.header.set_up == other.header.set_up
        and len(receivers) < 2
        and (len(places) < 2 or dist(*places) < _SAME_PLACE_METRES)
    )


def _left_out(source: Source, number: int, found: Piece | None) -> Message:
    if found is None:
        return Message(
            "Part {number} of {file} is not an observation file that can be read, and does not "
            "count.",
            number=number + 1,
            file=source.path.name,
        )
    return Message(
        "Part {number} of {file} ({marker!r}) is of another marker, place, receiver, antenna or "
        "antenna height, and does not count.",
        number=number + 1,
        file=source.path.name,
        marker=found.header.text("MARKER NAME"),
        remedy=Remedy("Give it as a file of its own."),
    )


def _require_one_set_up(path: Path, pieces: list[Piece]) -> None:
    """Which of an archive's stations is meant cannot be guessed."""
    if others := [each for each in pieces[1:] if not _is_same_set_up(pieces[0], each)]:
        names = dict.fromkeys(each.source.path.name for each in (pieces[0], *others))
        raise InputError(
            Message(
                "{file} holds several stations or set-ups: {names}.",
                file=path,
                names=shortened(list(names)),
            ),
            remedy=Remedy("Unpack it, and give one."),
            code="several_stations",
        )
