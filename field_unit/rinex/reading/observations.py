"""An observation file as batches of numbers, so that a file of any length fits in memory."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count
from operator import itemgetter
from pathlib import Path

import numpy as np

from drivers.epoch import System
from drivers.message import Message
from drivers.observations.measurements import Array
from drivers.observations.signals import LETTERS
from field_unit.files.packing import CutShortError
from field_unit.rinex.reading.compact import Expansion
from field_unit.rinex.reading.epochs import TextEpoch, gps_seconds, text_epochs
from field_unit.rinex.reading.fields import Fields, plain_fields
from field_unit.rinex.reading.header import Header
from field_unit.rinex.reading.kinds import only_the_start
from field_unit.rinex.reading.pieces import Piece, find_pieces, joint_header, opened

_BATCH_RECORDS = 15_000
_ZERO = ord("0")
_UNREADABLE = Message("Some values are unreadable, and do not count.")


@dataclass(frozen=True, slots=True)
class Table:
    """One system's records, a row each."""

    types: list[str]
    epochs: Array  # indexes into the batch's times
    numbers: Array
    values: Array  # a column to a type; NaN where there is none
    lost_lock: Array
    half_cycle: Array  # where a phase may be half a cycle out


@dataclass(frozen=True, slots=True)
class Batch:
    """Consecutive epochs, with a table for each system."""

    times: Array  # seconds of GPS time, each later than the last
    tables: dict[System, Table]


class ObservationFile:
    """An observation file, or several of one set-up in an archive or joined end to end.

    Every table has all the types that the header gives its system, which include those that are
    only declared further on. The warnings grow as the batches are read.
    """

    def __init__(self, path: Path, on_progress: Callable[[float], None] = lambda _: None) -> None:
        self._pieces, self.warnings = find_pieces(path)
        self.header = joint_header(self._pieces)
        self._types, self._on_progress = self.header.types, on_progress
        self._lines_read = count()

    def batches(self) -> Iterator[Batch]:
        latest = 0.0
        for piece, lines in opened(self._pieces):
            repeats = 0
            for header, times, fields in self._runs(piece, lines):
                is_new = times > np.maximum.accumulate(np.append(latest, times))[:-1]
                latest, repeats = times.max(initial=latest), repeats + int((~is_new).sum())
                if is_new.any():
                    epochs = np.repeat(np.where(is_new, np.cumsum(is_new) - 1, -1), fields.sizes)
                    yield Batch(times[is_new], dict(self._tables(header, epochs, fields)))
            if repeats:
                warning = Message.counted(
                    "{count} epoch is repeated or out of order, and does not count.",
                    "{count} epochs are repeated or out of order, and do not count.",
                    count=repeats,
                )
                self.warnings.append(self._about(piece, warning))

    def _runs(self, piece: Piece, lines: Iterator[str]) -> Iterator[tuple[Header, Array, Fields]]:
        """Damage ends this piece alone."""
        counted = map(itemgetter(0), zip(lines, self._lines_read, strict=False))
        total = 1 + sum(each.lines for each in self._pieces)
        try:
            for run in _decoded(text_epochs(counted, Header.read(lines, piece.source.path))):
                yield run
                self._on_progress(min(next(self._lines_read) / total, 1))
        except CutShortError as error:
            self.warnings.append(self._about(piece, only_the_start(error)))

    def _about(self, piece: Piece, warning: Message) -> Message:
        name = piece.source.path.name
        if sum(each.source is piece.source for each in self._pieces) > 1:
            return Message(
                "Part {number} of {file}: {warning}",
                number=piece.number + 1,
                file=name,
                warning=warning,
            )
        is_named = piece.source.is_member
        return Message("{file}: {warning}", file=name, warning=warning) if is_named else warning

    def _tables(
        self, header: Header, epochs: Array, fields: Fields
    ) -> Iterator[tuple[System, Table]]:
        """`epochs` has each record's index into the batch's times, or -1 if it does not count."""
        numbers = (np.maximum(fields.names[:, 1:], _ZERO) - _ZERO).astype(int) @ [10, 1]
        for system, own in header.types.items():
            rows = np.flatnonzero((fields.names[:, 0] == ord(LETTERS[system])) & (epochs >= 0))
            if not len(rows) or system not in self._types:
                continue
            # A satellite that is listed twice is still one satellite.
            keys = numbers[rows] * len(fields.sizes) + epochs[rows]
            rows = rows[np.unique(keys, return_index=True)[1]]
            if fields.unreadable[rows, : len(own)].any() and _UNREADABLE not in self.warnings:
                self.warnings.append(_UNREADABLE)
            types = self._types[system]
            columns = np.array([own.index(kind) if kind in own else -1 for kind in types])
            values = fields.values[rows][:, columns] / [header.scale(system, k) for k in types]
            values[(values == 0) | (columns < 0)] = np.nan
            flags = fields.flags[rows][:, columns] * (columns >= 0)
            table = Table(types, epochs[rows], numbers[rows], values, flags & 1 > 0, flags & 2 > 0)
            yield system, table


def _decoded(epochs: Iterator[TextEpoch]) -> Iterator[tuple[Header, Array, Fields]]:
    """Runs of epochs, each with its header and its times."""
    header = None
    for run in _runs_of(epochs):
        if run[0].header is not header:
            header, decode = run[0].header, _decoder(run[0].header)
        fields, scale = decode(run), header.time_scale
        times = [gps_seconds(epoch.time, scale) for epoch in run[: len(fields.sizes)]]
        yield header, np.array(times), fields
        if len(times) < len(run):
            raise CutShortError(Message("its compact form is damaged"))


def _decoder(header: Header) -> Callable[[list[TextEpoch]], Fields]:
    if header.is_compact:
        return Expansion(header).fields
    return partial(plain_fields, columns=max(map(len, header.types.values()), default=0))


def _runs_of(epochs: Iterator[TextEpoch]) -> Iterator[list[TextEpoch]]:
    """Under one header, and of a batch's size at most."""
    run: list[TextEpoch] = []
    records = 0
    try:
        for epoch in epochs:
            if run and (records >= _BATCH_RECORDS or epoch.header is not run[0].header):
                yield run
                run, records = [], 0
            run.append(epoch)
            records += len(epoch.records) + 1
    except CutShortError:
        yield from filter(None, [run])
        raise
    yield from filter(None, [run])
