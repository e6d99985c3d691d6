"""Which occupations overlap, and the baseline of each such pair."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from functools import cache
from hashlib import file_digest, sha256
from itertools import combinations
from pathlib import Path

import numpy as np
from pydantic import TypeAdapter, ValidationError

from drivers.ellipsoid import Ecef
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit import __version__
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.axes import local_axes
from field_unit.network.model import Covariance, as_covariance
from field_unit.office.baseline.method import BaselineOptions
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.solving import Baseline, Pair
from field_unit.office.baseline.weather import typed_weather
from field_unit.office.occupations import StationOccupation

_LEAST_COMMON_SECONDS = 120
MAX_PAIRS = 1000
_TRIPOD = np.diag([0.0015, 0.0015, 0.002]) ** 2  # east, north and up
_CACHE_FORMAT = 3  # raise it when the fields of Baseline change


@dataclass(frozen=True, slots=True, eq=False)
class SessionPair:
    """Two occupations that overlap in time, and the baseline between them."""

    base: StationOccupation
    rover: StationOccupation
    baseline: Baseline | None
    problem: Message | None = None  # why there is none

    @property
    def id(self) -> str:
        return "-".join(sorted((self.base.id, self.rover.id), key=lambda id: (len(id), id)))

    @property
    def ends(self) -> tuple[StationOccupation, StationOccupation]:
        return self.base, self.rover

    @property
    def stations(self) -> tuple[str, str]:
        return self.base.station, self.rover.station

    @property
    def span(self) -> tuple[float, float]:
        return common_span(self.base, self.rover)

    @property
    def why_unsolved(self) -> Message | None:
        if not self.baseline or self.baseline.vector:
            return self.problem
        unsolved = Message("The baseline {name} has no solution.", name=self.id)
        return Message("{sentences: }", sentences=[unsolved, *self.baseline.warnings])

    @property
    def covariance(self) -> Covariance | None:
        """The baseline's, with what centring and taping add at each end that is on a tripod."""
        if not (self.baseline and self.baseline.covariance):
            return None
        tripods = sum(bool(e.session and not e.session.session.form.on_pillar) for e in self.ends)
        axes = local_axes(self.baseline.base)
        return as_covariance(self.baseline.covariance + tripods * axes.T @ _TRIPOD @ axes)


def common_span(*occupations: StationOccupation) -> tuple[float, float]:
    return max(o.recording.first for o in occupations), min(o.recording.last for o in occupations)


def overlap(one: StationOccupation, other: StationOccupation) -> bool:
    first, last = common_span(one, other)
    return last - first >= _LEAST_COMMON_SECONDS


def overlapping(
    occupations: Sequence[StationOccupation],
) -> list[tuple[StationOccupation, StationOccupation]]:
    pairs = [
        (one, other)
        for one, other in combinations(occupations, 2)
        if one.station != other.station and overlap(one, other)
    ]
    if len(pairs) > MAX_PAIRS:
        raise InputError(
            Message(
                "There are {count} baselines, and {most} is the most.",
                count=len(pairs),
                most=MAX_PAIRS,
            ),
            remedy=Remedy("Leave some sessions out."),
            code="too_many_baselines",
        )
    return pairs


class Solver:
    """Solves baselines, and caches each in a folder under a digest of all its inputs."""

    def __init__(
        self, products: Products, files: Sequence[Path], options: BaselineOptions, folder: Path
    ) -> None:
        self._products, self._options, self._folder = products, options, folder
        self._digest = cache(_digest)
        self._shared = __version__, _CACHE_FORMAT, sorted(map(self._digest, files))
        folder.mkdir(parents=True, exist_ok=True)

    def solve(
        self,
        pairs: Sequence[tuple[StationOccupation, StationOccupation]],
        control: Mapping[str, Ecef],
        on_progress: Callable[[int, int], None],
    ) -> list[SessionPair]:
        """Outwards from the control, since a base that is 2 m out tilts a line by 0.1 ppm."""
        known, waiting, solved = dict(control), list(pairs), list[SessionPair]()
        on_progress(0, len(pairs))
        with ThreadPoolExecutor(os.cpu_count()) as threads:
            ends = list(dict.fromkeys(end for pair in pairs for end in pair))
            places = threads.map(
                lambda o: self._products.place(o.recording, control.get(o.station)), ends
            )
            rough = dict(zip(ends, places, strict=True))
            self._place_the_reading([place for end, place in rough.items() if end.session])

            def solve_outwards(pair: tuple[StationOccupation, StationOccupation]) -> SessionPair:
                base, rover = pair if pair[0].station in known else pair[::-1]
                return self._solve_pair(
                    base, rover, (known.get(base.station, rough[base]), rough[rover])
                )

            while waiting:
                wave = [
                    p for p in waiting if p[0].station in known or p[1].station in known
                ] or waiting
                waiting, found = [pair for pair in waiting if pair not in wave], {}
                for each in threads.map(solve_outwards, wave):
                    solved.append(each)
                    on_progress(len(solved), len(pairs))
                    if each.baseline and each.baseline.rover:
                        found[each.rover.station] = each.baseline.rover
                known = found | known
        return solved

    def _place_the_reading(self, marks: Sequence[Ecef]) -> None:
        """Typed weather was read at one of the sessions, and not at an end of each line."""
        if marks and (reading := self._options.reading):
            air = typed_weather(reading, [mark.to_geodetic()[2] for mark in marks])
            self._options = replace(self._options, reading=reading._replace(height=air.height))

    def _solve_pair(
        self, base: StationOccupation, rover: StationOccupation, places: tuple[Ecef, Ecef]
    ) -> SessionPair:
        ends = [
            ([*map(self._digest, r.paths)], r.antenna, r.eccentricity)
            for r in (base.recording, rover.recording)
        ]
        # A set's order changes from run to run.
        options = [sorted(e) if isinstance(e, frozenset) else e for e in astuple(self._options)]
        base_place = [round(axis, 2) for axis in places[0]]
        key = sha256(repr((self._shared, options, ends, base_place)).encode())
        cached = self._folder / f"{key.hexdigest()[:32]}.json"
        with suppress(OSError, ValidationError):  # a missing or damaged entry is solved again
            return SessionPair(base, rover, _json().validate_json(cached.read_bytes()))
        try:
            recordings = Pair(base.recording, rover.recording, places, self._products)
            baseline = recordings.solve(self._options)
        except InputError as error:
            return SessionPair(base, rover, None, error.message)
        write_atomically(cached, _json().dump_json(baseline))
        return SessionPair(base, rover, baseline)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


@cache
def _json() -> TypeAdapter[Baseline]:
    return TypeAdapter(Baseline)
