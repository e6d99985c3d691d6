"""The body of an observation file, split into epochs but not yet into values."""

from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from itertools import islice
from math import ceil
from operator import add
from typing import NamedTuple

from drivers.message import Message
from drivers.observations.times import BEIDOU_LAG_SECONDS, leap_seconds_at
from field_unit.files.lines import UnendedLine
from field_unit.files.packing import CutShortError
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.rinex.reading.header import Header

_POWER_FAILURE, _MOVING, _NEW_SITE, _SLIP_RECORDS = 1, 2, 3, 6


class TextEpoch(NamedTuple):
    """An epoch, with its records still as text."""

    time: float  # seconds, on the file's own time scale
    header: Header  # as the events so far have left it
    records: list[str]  # a satellite's name, and then its fields or their compact form
    is_fresh: bool = False  # in the compact form: it does not build on the epoch before


class EpochLine(NamedTuple):
    """The line that opens an epoch or an event."""

    time: float
    flag: int
    size: int  # in satellites, or in the lines of an event

    @property
    def is_event(self) -> bool:
        return _POWER_FAILURE < self.flag < _SLIP_RECORDS


def _epoch_line(line: str, *, is_old: bool) -> EpochLine:
    at = 28 if is_old else 31
    try:
        flag, count = int(line[at : at + 1].strip() or 0), int(line[at + 1 : at + 4])
        if not 0 <= flag <= _SLIP_RECORDS or count < 0 or not (is_old or line[0] == ">"):
            raise ValueError
        is_undated = flag > _POWER_FAILURE and not line[1:at].strip()
        time = float("nan") if is_undated else calendar_seconds(line[1:at])
    except ValueError:
        raise CutShortError(
            Message("{text!r} is not the start of an epoch", text=line[:35])
        ) from None
    return EpochLine(time, flag, count)


def calendar_seconds(text: str) -> float:
    *parts, seconds = text.split()
    year, month, day, hour, minute = map(int, parts)
    year += 0 if year > 99 else 2000 if year < 80 else 1900
    if not (1980 <= year < 2200 and 0 <= float(seconds) < 61):
        raise ValueError(text)
    start = datetime(year, month, day, hour, minute)  # noqa: DTZ001 - it is not civil time
    return GpsTime.from_calendar(start).seconds + float(seconds)


def gps_seconds(time: float, scale: str) -> float:
    if scale in ("GLO", "UTC"):
        return time + leap_seconds_at(time)
    return time + BEIDOU_LAG_SECONDS * (scale == "BDT")


def text_epochs(lines: Iterator[str], header: Header) -> Iterator[TextEpoch]:
    return (_compact_epochs if header.is_compact else _plain_epochs)(lines, header)


def _plain_epochs(lines: Iterator[str], header: Header) -> Iterator[TextEpoch]:
    is_old, has_begun = header.version < 3, False
    for line in filter(str.strip, lines):
        start = _epoch_line(line, is_old=is_old)
        if start.is_event:
            header = _after_event(header, start, lines, has_begun=has_begun)
            continue
        records = _old_records(line, start, lines, header) if is_old else _take(lines, start.size)
        if start.flag != _SLIP_RECORDS:
            has_begun = True
            yield TextEpoch(start.time, header, records)


def _old_records(line: str, start: EpochLine, lines: Iterator[str], header: Header) -> list[str]:
    """Version 2 lists the satellites first, and folds each one's fields five to a line."""
    listed = [line, *_take(lines, max(start.size - 1, 0) // 12)]
    names = _satellite_names("".join(each[32:68].ljust(36) for each in listed), start.size)
    each = max(ceil(len(header.old_types) / 5), 1)
    # An editor may have trimmed the last satellite's blank lines from the end of the file.
    folded = _take(lines, each * start.size, spare=each - 1)
    text, width = "".join([part[:80].ljust(80) for part in folded]), 80 * each
    return [name + text[at * width : (at + 1) * width] for at, name in enumerate(names)]


def _compact_epochs(lines: Iterator[str], header: Header) -> Iterator[TextEpoch]:
    is_old, has_begun = header.version < 3, False
    fresh_mark, names_start = ("&", 32) if is_old else (">", 41)
    epoch_line = ""
    for line in lines:
        is_fresh = line.startswith(fresh_mark)
        if not is_fresh and (not line.strip() or line[0] == "&"):  # kept for future use
            continue
        epoch_line = _changed("" if is_fresh else epoch_line, line)
        start = _epoch_line(epoch_line, is_old=is_old)
        if start.is_event:
            header = _after_event(header, start, lines, has_begun=has_begun)
        elif start.flag == _SLIP_RECORDS:
            _take(lines, start.size)
        else:
            names = _satellite_names(epoch_line[names_start:], start.size)
            _clock, *changes = _take(lines, 1 + start.size)
            if changes and isinstance(changes[-1], UnendedLine):  # half a number is a number too
                raise CutShortError(Message("it ends in the middle of an epoch"))
            has_begun = True
            yield TextEpoch(start.time, header, list(map(add, names, changes)), is_fresh)


def _changed(old: str, changes: str) -> str:
    """A blank keeps the old character, and & makes it a blank."""
    pairs = zip(old.ljust(len(changes)), changes, strict=False)
    new = "".join([was if now == " " else now for was, now in pairs])
    return new.replace("&", " ") + old[len(changes) :]


def _after_event(
    header: Header, event: EpochLine, lines: Iterator[str], *, has_begun: bool
) -> Header:
    """An event before the first epoch may amend the set-up. A later change ends the reading."""
    amended = header.amended(_take(lines, event.size))
    if has_begun and event.flag in (_MOVING, _NEW_SITE):
        raise CutShortError(Message("the antenna is moved after that"))
    if has_begun and amended.set_up != header.set_up:
        raise CutShortError(Message("its marker, antenna or antenna height changes after that"))
    return amended


def _take(lines: Iterator[str], count: int, spare: int = 0) -> list[str]:
    taken = list(islice(lines, count))
    if len(taken) < count - spare:
        raise CutShortError(Message("it ends in the middle of an epoch"))
    return taken


@lru_cache(maxsize=1)  # the list seldom changes from one epoch to the next
def _satellite_names(listed: str, count: int) -> tuple[str, ...]:
    """Version 2 may leave out GPS's letter, and a leading zero."""
    names = (listed[at : at + 3].ljust(3) for at in range(0, 3 * count, 3))
    return tuple((name[0].strip() or "G") + name[1:] for name in names)
