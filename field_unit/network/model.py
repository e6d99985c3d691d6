"""What goes into an adjustment."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot, sqrt

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array
from field_unit.geodesy.control_kinds import ControlKind

Vector = tuple[float, float, float]
Covariance = tuple[Vector, Vector, Vector]


@dataclass(frozen=True, slots=True)
class BaselineVector:
    """A measured vector from mark to mark, in ECEF, with its covariance."""

    id: str
    start: str
    end: str
    vector: Vector
    covariance: Covariance
    is_used: bool = True  # one that is not still takes part in the closures
    set_ups: tuple[str, str] | None = None  # of the antenna, at each end
    is_sound: bool | None = None  # of one that is not used: fixed, and within its rule's limits

    @property
    def length(self) -> float:
        return hypot(*self.vector)

    @property
    def largest_sigma(self) -> float:
        return sqrt(max(self.covariance[axis][axis] for axis in range(3)))

    def __str__(self) -> str:
        return f"{self.start} → {self.end} [{self.id}]"


@dataclass(frozen=True, slots=True)
class Control:
    """A point of known coordinates."""

    name: str
    position: Ecef  # at the frame's epoch
    velocity: Vector | None = None  # metres a year
    kind: ControlKind = ControlKind.UNSTATED


@dataclass(frozen=True, slots=True)
class Network:
    """The baselines and the control that an adjustment is made from."""

    lines: tuple[BaselineVector, ...]
    control: tuple[Control, ...]  # any that no line reaches still lend their velocities
    epoch: float | None = None  # of the observations
    model_velocities: dict[str, Vector] | None = None  # looked up in the national model


def as_vector(values: Array | Sequence[float]) -> Vector:
    x, y, z = map(float, values)
    return x, y, z


def as_covariance(matrix: Array) -> Covariance:
    first, second, third = map(as_vector, (matrix + matrix.T) / 2)
    return first, second, third
