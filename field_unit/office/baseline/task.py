"""What an engine is asked to solve, and what it answers."""

from dataclasses import dataclass, field
from math import dist

from drivers.ellipsoid import Ecef
from drivers.message import Message
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.baseline.treatment import Doubt
from field_unit.office.baseline.antennas import LineAntennas
from field_unit.office.baseline.method import BaselineOptions, Method
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.traces import Traces


@dataclass(frozen=True, slots=True)
class Task:
    """Two recordings over their common epochs, and all that goes with them."""

    base: Recording
    rover: Recording
    seconds: Array
    # The antennas' reference points, for the troposphere is not that of the marks.
    places: tuple[Ecef, Ecef]
    antennas: LineAntennas
    products: Products
    options: BaselineOptions

    @property
    def length(self) -> float:
        return dist(*self.places)

    @property
    def rise(self) -> float:
        base, rover = (each.to_geodetic().ellipsoidal_height for each in self.places)
        return rover - base


@dataclass(frozen=True, slots=True)
class Answer:
    """The vector between the antennas' reference points, if there is one, and how it was found."""

    method: Method
    step: float  # of the epochs that were solved
    has_two_bands: bool
    offered: list[SatelliteId]
    vector: Array | None = None  # in ECEF
    covariance: Array | None = None
    formal_covariance: Array | None = None
    is_fixed: bool = False
    ratio: float | None = None
    satellites: int | None = None
    doubt: Doubt | None = None
    traces: Traces | None = None
    warnings: list[Message] = field(default_factory=list)
