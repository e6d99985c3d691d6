"""A baseline from two recordings, mark to mark, by either engine."""

from dataclasses import dataclass, replace
from datetime import datetime
from math import hypot

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.measurements import Array
from field_unit.baseline.solver import LOOSEST_FIX
from field_unit.baseline.treatment import Doubt
from field_unit.geodesy.axes import local_axes
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.geodesy.local import Offset
from field_unit.network.model import Covariance, Vector, as_covariance, as_vector
from field_unit.office.baseline.antennas import line_antennas
from field_unit.office.baseline.base_position import misplaced_base
from field_unit.office.baseline.doubts import why_float
from field_unit.office.baseline.method import BaselineOptions, Engine, Method, weather_for_rtklib
from field_unit.office.baseline.orbit_warnings import orbit_warnings
from field_unit.office.baseline.overlap import common_seconds
from field_unit.office.baseline.own_engine import solve_by_ourselves
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.rtklib.engine import solve_by_rtklib
from field_unit.office.baseline.second_opinion import SecondOpinion
from field_unit.office.baseline.task import Answer, Task
from field_unit.office.baseline.traces import Traces

_ENGINES = {Engine.OWN: solve_by_ourselves, Engine.RTKLIB: solve_by_rtklib}
_LEAST_EPOCHS = 6


@dataclass(frozen=True, slots=True)
class Baseline:
    """A processed baseline. With no solution, `vector` and the figures beside it are None."""

    vector: Vector | None
    covariance: Covariance | None
    formal_covariance: Covariance | None
    is_fixed: bool
    ratio: float | None
    satellites: int | None
    method: Method
    base: Ecef
    start: datetime
    end: datetime
    common_seconds: float  # with enough satellites at both ends
    interval: float  # of the epochs that both ends have
    step: float  # of those that were solved
    has_two_bands: bool
    orbit_accuracy: float | None  # metres
    antennas_are_sound: bool
    warnings: tuple[Message, ...]
    doubt: Doubt | None = None  # why it is float, where the engine says
    traces: Traces | None = None
    second_opinion: SecondOpinion | None = None

    @property
    def length(self) -> float | None:
        return hypot(*self.vector) if self.vector else None

    @property
    def rover(self) -> Ecef | None:
        return self.vector and Ecef(*(a + b for a, b in zip(self.base, self.vector, strict=True)))

    @property
    def outcome(self) -> Message:
        if not self.vector:
            return Message("NONE; check the orbits, the mask and the files' quality")
        if not self.is_fixed:
            return Message("FLOAT: its ambiguities are not resolved")
        return Message("fixed, ratio {ratio}", ratio=self.ratio)

    @property
    def why_float(self) -> Message | None:
        return (
            why_float(self.doubt, self.ratio, self.traces) if self.doubt and self.traces else None
        )

    @property
    def local_sigmas(self) -> Offset | None:
        if not (self.rover and self.covariance):
            return None
        axes = local_axes(self.rover)
        return Offset(*np.sqrt((axes @ self.covariance @ axes.T).diagonal()).tolist())


class Pair:
    """Two recordings over their common time, with each end's mark to some metres."""

    def __init__(
        self, base: Recording, rover: Recording, places: tuple[Ecef, Ecef], products: Products
    ) -> None:
        self._span = max(base.first, rover.first), min(base.last, rover.last)
        self.base, self.rover = base.between(*self._span), rover.between(*self._span)
        self._places, self._products = places, products
        common = sorted(self.base.times.keys() & self.rover.times.keys())
        if len(common) < _LEAST_EPOCHS:
            raise InputError(
                Message(
                    "{base} and {rover} have too little time in common.",
                    base=base.path.name,
                    rover=rover.path.name,
                ),
                remedy=Remedy("Check their dates."),
                code="no_common_time",
            )
        products.require_orbits(common)
        self._seconds = np.array(common)

    def solve(self, options: BaselineOptions) -> Baseline:
        if options.engine is Engine.RTKLIB and self._products.weather:
            raise weather_for_rtklib()
        task = self.task(options)
        answer = self._answer(task, options.engine)
        opinion = _second_opinion(task, answer) if options.wants_second_opinion else None
        misplaced = misplaced_base(task)
        covariance = answer.covariance
        if misplaced and covariance is not None:
            covariance = covariance + misplaced.error**2 * np.eye(3)
        warnings = [
            *([misplaced.warning] if misplaced else ()),
            *self.base.warnings,
            *self.rover.warnings,
            *task.antennas.warnings,
            *answer.warnings,
            *orbit_warnings(task, answer),
            *(opinion.warnings(self.base, self.rover) if opinion else ()),
        ]
        at_base, at_rover = np.subtract(task.places, self._places)
        vector = None if answer.vector is None else (answer.vector + at_base - at_rover).round(4)
        return Baseline(
            None if vector is None else as_vector(vector),
            _as_covariance(covariance),
            _as_covariance(answer.formal_covariance),
            answer.is_fixed and not (misplaced and misplaced.error > LOOSEST_FIX),
            answer.ratio,
            answer.satellites,
            answer.method,
            self._places[0],
            GpsTime.from_seconds(self._span[0]).utc,
            GpsTime.from_seconds(self._span[1]).utc,
            common_seconds(task.rover, task.base, options.systems),
            float(np.median(np.diff(self._seconds))),
            answer.step,
            answer.has_two_bands,
            self._products.orbit_accuracy(answer.offered),
            task.antennas.are_sound,
            tuple(dict.fromkeys(warnings)),
            answer.doubt,
            answer.traces,
            opinion,
        )

    def task(self, options: BaselineOptions) -> Task:
        at_base, at_rover = (
            Ecef(*(mark + end.eccentricity @ local_axes(mark)).tolist())
            for end, mark in zip((self.base, self.rover), self._places, strict=True)
        )
        return Task(
            self.base,
            self.rover.without(options.switched_off),
            self._seconds,
            (at_base, at_rover),
            line_antennas(self.base, self.rover, self._products.antex),
            self._products,
            options,
        )

    def _answer(self, task: Task, engine: Engine) -> Answer:
        if answer := _ENGINES[engine](task):
            return answer
        raise InputError(
            Message(
                "{base} and {rover} share no signal.",
                base=self.base.path.name,
                rover=self.rover.path.name,
            ),
            remedy=Remedy("Check the systems."),
            code="no_common_signal",
        )


def _as_covariance(matrix: Array | None) -> Covariance | None:
    return None if matrix is None else as_covariance(matrix)


def _second_opinion(task: Task, answer: Answer) -> SecondOpinion:
    """The other engine chooses its own treatment of the troposphere."""
    engine = Engine.RTKLIB if answer.method.engine is Engine.OWN else Engine.OWN
    other = _ENGINES[engine](replace(task, options=replace(task.options, troposphere=None)))
    return SecondOpinion.of(answer, other, engine, task.places[1])
