"""Sums up a static session's stream, for both the live countdown and the final verdict."""

from collections.abc import Iterable
from math import dist

from drivers.decoding.decoder import Decoder
from drivers.decoding.raw_reader import RawReader
from drivers.ellipsoid import Ecef
from drivers.epoch import Epoch, Fix, System
from drivers.framing.frames import Frame
from drivers.observations.raw_epoch import RawEpoch
from drivers.observations.signals import SatelliteId
from field_unit.geodesy.local import middle, wander
from field_unit.rules.book import DEFAULT_MASK, StaticLimits
from field_unit.rules.coverage import CoverageClock
from field_unit.survey.static.logged import MAX_LISTED_GAPS, Logged
from field_unit.survey.static.own_positions import OwnPositions

_GAP_SECONDS = 2.5
_SKY_HOLD_SECONDS = 60
_WINDOW_SECONDS = 30  # an uncorrected position jumps about, and its median far less
_MAX_SIGMA = 5.0
_EPHEMERIDES_AWAITED_SECONDS, _EPHEMERIS_USEFUL_SECONDS = 5, 3 * 3600


class Tally:
    """Reads a session's frames as they come, and keeps its `Logged` summary."""

    def __init__(self, limits: StaticLimits | None, interval: int) -> None:
        self.latest_position: Ecef | None = None
        self._interval, self._mask = interval, limits.min_elevation if limits else DEFAULT_MASK
        self._clock = CoverageClock(limits, interval) if limits else None
        self._decoder, self._reader = Decoder(), RawReader(reads_subframes=False)
        self._first: float | None = None
        self._last = 0.0
        self._gaps: list[tuple[float, float]] = []
        self._missing = 0.0
        self._sky: dict[SatelliteId, int] = {}
        self._sky_time = 0.0
        self._satellites: dict[System, int] = {}
        self._window: list[Ecef] = []
        self._window_start = 0.0
        self._places: list[Ecef] = []
        self._simulated = False
        self._own_positions: OwnPositions | None = None  # of a base, or of RTCM alone

    @property
    def logged(self) -> Logged:
        places = self._places + ([middle(self._window)] if len(self._window) >= 5 else [])
        centre = middle(places) if places else self.latest_position
        movement = (
            round(max(dist(centre, each) for each in places), 1) if centre and places else None
        )
        return Logged(
            self._first,
            self._first and self._last,
            tuple(self._gaps),
            self._missing,
            self._clock.coverage if self._clock else None,
            self._satellites,
            centre,
            wander(self._own_positions.places) if self._own_positions else movement,
            self._simulated or self._reader.timeline.is_simulated,
        )

    def feed(self, frames: Iterable[Frame]) -> None:
        for frame in frames:
            epochs = self._reader.feed([frame])
            for raw in epochs:
                self._take_raw(raw)
            if not (epochs and self._reader.timeline.has_own_messages):
                for epoch in self._decoder.feed([frame]):
                    self._take_solution(epoch)

    def finish(self) -> None:
        """An epoch of RTCM counts only when the next begins, or now."""
        for raw in self._reader.finish():
            self._take_raw(raw)

    def _take_raw(self, raw: RawEpoch) -> None:
        self._solve(raw)
        second = round(raw.time)
        if second <= self._last:
            return
        if self._first and second - self._last > _GAP_SECONDS:
            self._missing += second - self._last - 1
            self._gaps += [(self._last, second)] * (len(self._gaps) < MAX_LISTED_GAPS)
        self._first, self._last = self._first or second, second
        if second % self._interval == 0:
            counts = self._counts(raw)
            self._satellites = {system: counts[system][0] for system in System if system in counts}
            if self._clock:
                self._clock.add(second, counts)

    def _solve(self, raw: RawEpoch) -> None:
        """With no receiver's solutions in the stream, the sky and the position are computed too."""
        reader, timeline = self._reader, self._reader.timeline
        is_alone = not timeline.has_own_messages and timeline.provenance.solution is None
        if is_alone and self._first and self._own_positions is None:
            self._own_positions = OwnPositions(_EPHEMERIDES_AWAITED_SECONDS)
        own = self._own_positions
        is_due = own is not None and raw.time >= own.due
        if is_due or round(raw.time) % _EPHEMERIS_USEFUL_SECONDS == 0:
            reader.navigation.forget_until(raw.time - _EPHEMERIS_USEFUL_SECONDS)
        if own and is_due:
            reader.reads_subframes = True
            if (place := own.solve(raw, reader.navigation.ephemerides)) and is_alone:
                self.latest_position, self._sky, self._sky_time = place, own.sky, raw.time

    def _counts(self, raw: RawEpoch) -> dict[System, list[int]]:
        bands: dict[SatelliteId, set[bool]] = {}
        for satellite, signal in raw.tracked():
            bands.setdefault(satellite, set()).add(signal.is_upper_band)
        sky = self._sky if self._last - self._sky_time <= _SKY_HOLD_SECONDS else {}
        counts: dict[System, list[int]] = {}
        for satellite, tracked in bands.items():
            of_system, elevation = counts.setdefault(satellite.system, [0] * 4), sky.get(satellite)
            # The receiver rounds to whole degrees, so one that it puts on the mask may be below.
            if elevation is None or elevation - 0.5 >= self._mask:
                at = 2 if elevation is None else 0
                of_system[at] += 1
                of_system[at + 1] += len(tracked) == 2
        return counts

    def _take_solution(self, epoch: Epoch) -> None:
        self._simulated |= epoch.simulated
        if epoch.fix is Fix.BASE and self._own_positions is None:
            self._own_positions = OwnPositions()
        if epoch.in_view:
            known = ((s, s.elevation) for s in epoch.in_view if s.elevation is not None)
            self._sky = {SatelliteId(s.system, s.number): degrees for s, degrees in known}
            self._sky_time = self._last
        is_good = max(epoch.precision or (0,)) <= _MAX_SIGMA and epoch.fix is not Fix.ESTIMATED
        if is_good and epoch.phase_centre:
            self.latest_position = epoch.phase_centre.to_ecef()
            if self._last - self._window_start >= _WINDOW_SECONDS:
                self._places += [middle(self._window)] if len(self._window) >= 5 else []
                self._window, self._window_start = [], self._last
            if epoch.fix is not Fix.BASE and len(self._window) < 10 * _WINDOW_SECONDS:
                self._window.append(self.latest_position)
