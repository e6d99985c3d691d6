"""Reads a capture once, giving its observations in batches and noting all else that it holds."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO

import numpy as np

from drivers.decoding.decoder import Decoder
from drivers.decoding.raw_choice import Wanted
from drivers.decoding.raw_reader import WholeCaptureReader
from drivers.ellipsoid import Ecef
from drivers.epoch import Epoch
from drivers.framing.checksums import fletcher
from drivers.framing.framer import Framer
from drivers.framing.frames import Frame
from drivers.observations.measurements import Measurements, Tabulator
from drivers.observations.raw_epoch import RawEpoch
from drivers.receivers.conversation import Heard
from field_unit.geodesy.orbits import Orbits
from field_unit.geodesy.single_point import Ranges, rough_position
from field_unit.rinex.writing.inventory import Inventory
from field_unit.rinex.writing.options import Options

_BATCH_EPOCHS = 200  # few enough that their text stays in the processor's cache
_SHORT_FRAME_BYTES = 200
_DECODED_FRAMES = 150  # of each batch: a sample is enough to place the antenna
_MAX_SIGMA = 20.0


class CaptureReader:
    """Reads a capture's observations, and gathers its inventory and ephemerides on the way."""

    def __init__(self, options: Options, shelf: IO[bytes]) -> None:
        sampling = options.sampling
        wanted = Wanted(options.day, sampling.start, sampling.end, options.logged_from)
        self.inventory, self.raw = Inventory(), WholeCaptureReader(shelf, wanted)
        self.framer, self.tabulator = Framer(ubx_checksum=_quick_fletcher), Tabulator(sampling)
        self.raw_epochs = 0
        self._batch: list[RawEpoch] = []
        self._sample: list[Frame] = []
        self._positions: list[Ecef] = []

    def batches(self, chunks: Iterable[bytes]) -> Iterator[Measurements]:
        for chunk in chunks:
            self._take(self.framer.feed(chunk))
            if len(self._batch) >= _BATCH_EPOCHS:
                yield from self._flush()
        self._take(self.framer.finish())
        yield from self._flush()
        from_rtcm = self.raw.finish()
        while batch := list(islice(from_rtcm, _BATCH_EPOCHS)):
            self._batch = batch
            yield from self._flush()
        self._complete_inventory()

    def _take(self, frames: list[Frame]) -> None:
        self._batch += self.raw.feed(frames)
        if self._batch:
            self._sample += frames[: _DECODED_FRAMES - len(self._sample)]
        if (make := self.raw.timeline.make) and not self.inventory.receiver:
            self.inventory.receiver = make.recognise(Heard(b"", frames))

    def _flush(self) -> Iterator[Measurements]:
        epochs, self._batch, sample, self._sample = self._batch, [], self._sample, []
        self.raw_epochs += len(epochs)
        if epochs and len((batch := self.tabulator.feed(epochs)).times):
            decoder = Decoder()
            self._note(decoder.feed(sample) + decoder.finish())
            self.inventory.add(batch)
            yield batch

    def _note(self, solutions: list[Epoch]) -> None:
        for epoch in solutions:
            self.inventory.simulated |= epoch.simulated
        good = [e.phase_centre for e in solutions if max(e.precision or (0,)) < _MAX_SIGMA]
        self._positions += [each.to_ecef() for each in good[-1:] if each]

    def _complete_inventory(self) -> None:
        found, timeline = self.inventory, self.raw.timeline
        found.leap_seconds = self.raw.leap_seconds
        found.simulated |= timeline.is_simulated
        found.maker = timeline.make.name if timeline.make else ""
        if stint := self.raw.stint:
            found.station, found.equipment = stint.station, stint.equipment
        found.position = self._position()

    def _position(self) -> Ecef | None:
        if station := self.inventory.station:
            return station.antenna_reference_point
        if self._positions:
            return Ecef(*map(float, np.median(self._positions, axis=0)))
        if self.raw.stint and (solved := self.raw.timeline.provenance.phase_centre):
            return solved.to_ecef()
        ranges, time = self.inventory.fullest
        orbits = Orbits(self.raw.navigation.ephemerides)
        return rough_position(orbits, Ranges.of_one_band(time, ranges))


def _quick_fletcher(data: bytes) -> bytes:
    if len(data) < _SHORT_FRAME_BYTES:
        return fletcher(data)
    sums = np.add.accumulate(np.frombuffer(data, np.uint8), dtype=np.uint8)
    return bytes((sums[-1], np.add.reduce(sums, dtype=np.uint8)))
