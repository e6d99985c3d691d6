"""What a baseline needs of an observation file: its set-up, and code and phase by signal."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import GLOBAL_SYSTEMS, System
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId, Signal
from field_unit.geodesy.antex import model_named
from field_unit.geodesy.local import Offset
from field_unit.rinex.reading.header import require_plausible_height
from field_unit.rinex.reading.observations import ObservationFile, Table

STEP_SECONDS = 5  # epochs between add next to nothing, since their errors are alike
_LONGEST_LAG = 0.25  # a clock that is not steered drifts by some milliseconds an hour
_TYPES = "u4", "u1", "f8", "f8", "i4"  # of a track's columns
# Version 2 does not say which tracking a phase is from, and the code beside it tells.
_VERSION_2_CODES = {"1": ("C1", "P1"), "2": ("P2", "C2"), "5": ("C5",), "7": ("C7",)}


class SignalTrack(NamedTuple):
    """One signal of every satellite, a row to an observation."""

    seconds: Array
    numbers: Array
    codes: Array
    phases: Array
    arcs: Array  # grows with each loss of lock, also in the epochs that were left out

    def rows(self, which: Array) -> "SignalTrack":
        return SignalTrack(*(column[which] for column in self))


@dataclass(frozen=True, slots=True)
class Recording:
    """One antenna's set-up and observations, from one or more RINEX files."""

    paths: tuple[Path, ...]
    marker: str
    antenna: str  # its full name; empty if none is given
    eccentricity: Offset  # from the mark to the antenna's reference point
    position: Ecef | None
    is_simulated: bool
    first: float  # seconds of GPS time
    last: float
    times: dict[int, float]  # by the nearest second, as the receiver's clock had them
    tracks: dict[Signal, SignalTrack]
    warnings: list[Message]

    @property
    def path(self) -> Path:
        """The file that messages name."""
        return self.paths[0]

    @property
    def systems(self) -> set[System]:
        return {signal.system for signal, track in self.tracks.items() if len(track.seconds)}

    def between(self, first: float, last: float) -> Self:
        """Those two seconds included."""
        if first <= self.first and self.last <= last:
            return self
        return replace(
            self._keeping(lambda _, track: (first <= track.seconds) & (track.seconds <= last)),
            first=max(first, self.first),
            last=min(last, self.last),
            times={key: time for key, time in self.times.items() if first <= key <= last},
        )

    def without(self, satellites: Collection[SatelliteId]) -> Self:
        def is_kept(signal: Signal, track: SignalTrack) -> Array:
            return ~np.isin(
                track.numbers, [n for system, n in satellites if system is signal.system]
            )

        return self._keeping(is_kept) if satellites else self

    def _keeping(self, is_kept: Callable[[Signal, SignalTrack], Array]) -> Self:
        tracks = {signal: e.rows(is_kept(signal, e)) for signal, e in self.tracks.items()}
        return replace(self, tracks=tracks)

    @classmethod
    def read(cls, path: Path) -> Self:
        file = ObservationFile(path)
        header, (times, span, tracks) = file.header, _observations(file)
        if not any(len(track.seconds) for track in tracks.values()):
            raise InputError(
                Message(
                    "{file} holds no carrier phases at whole multiples of {step} s.",
                    file=path,
                    step=STEP_SECONDS,
                ),
                remedy=Remedy("Give another file."),
                code="no_carrier_phases",
            )
        require_plausible_height(header, path)
        return cls(
            (path,),
            header.text("MARKER NAME"),
            model_named(header.text("ANT # / TYPE", 20, 40)),
            header.eccentricity,
            header.position,
            header.is_simulated,
            span[0],
            span[1],
            times,
            tracks,
            [Message("{file}: {warning}", file=path.name, warning=each) for each in file.warnings],
        )


def _observations(
    file: ObservationFile,
) -> tuple[dict[int, float], list[int], dict[Signal, SignalTrack]]:
    """The tags of the epochs that are kept, the first and last second of all, and the tracks."""
    times, span = dict[int, float](), list[int]()
    # A day's tracks are some 60 MB, so each column grows in place and is never copied.
    columns: dict[Signal, list[bytearray]] = defaultdict(lambda: [bytearray() for _ in _TYPES])
    slips: dict[Signal, Array] = defaultdict(lambda: np.zeros(1000, int))
    for batch in file.batches():
        seconds = batch.times.round().astype(int)
        lag = min(_LONGEST_LAG, 0.49 * np.diff(batch.times).min(initial=1))
        is_kept = (seconds % STEP_SECONDS == 0) & (np.abs(batch.times - seconds) < lag)
        times |= zip(seconds[is_kept].tolist(), batch.times[is_kept].tolist(), strict=True)
        span = [*(span or seconds.tolist())[:1], int(seconds[-1])]
        for system, table in batch.tables.items():
            for signal, code, phase in _signals(system, table.types):
                codes, phases = table.values[:, code], table.values[:, phase]
                arcs = _arcs(table, phase, slips[signal])
                part = SignalTrack(seconds[table.epochs], table.numbers, codes, phases, arcs)
                is_whole = ~np.isnan(codes + phases) & ~table.half_cycle[:, phase]
                kept = part.rows(is_kept[table.epochs] & is_whole)
                for column, values, kind in zip(columns[signal], kept, _TYPES, strict=True):
                    column += values.astype(kind).tobytes()
    tracks = {
        signal: SignalTrack(*map(np.frombuffer, each, _TYPES)) for signal, each in columns.items()
    }
    return times, span, tracks


def _signals(system: System, types: list[str]) -> Iterator[tuple[Signal, int, int]]:
    """Each with the columns of its code and its phase."""
    for phase, kind in enumerate(types if system in (*GLOBAL_SYSTEMS, System.QZSS) else ()):
        is_old = len(kind) == 2
        for code in _VERSION_2_CODES.get(kind[1:], ()) if is_old else [f"C{kind[1:]}"]:
            if kind[0] == "L" and code in types:
                yield Signal(system, kind[1:] + code[0] * is_old), types.index(code), phase


def _arcs(table: Table, column: int, earlier: Array) -> Array:
    """The rows are in order of satellite and then time. `earlier` is brought up to date."""
    slips, numbers = (
        table.lost_lock[:, column].astype(int),
        np.minimum(table.numbers, len(earlier) - 1),
    )
    running = np.cumsum(slips)
    arcs: Array = earlier[numbers] + running - (running - slips)[np.searchsorted(numbers, numbers)]
    np.add.at(earlier, numbers, slips)
    return arcs
