"""From the ground mark up to the antenna reference point (ARP), and on to the phase centre."""

from dataclasses import dataclass
from math import sqrt

from drivers.errors import InputError
from drivers.message import Message, Remedy

MAX_ANTENNA_HEIGHT = 10.0
_LARGEST_ANTENNA_DIMENSION = 0.5


@dataclass(frozen=True, slots=True)
class AntennaModel:
    """An antenna type, and where its phase centre is."""

    name: str
    phase_centre_offset: float  # L1, above the ARP

    def __post_init__(self) -> None:
        _require_antenna_sized(
            Message.within("antenna", "phase-centre offset"), self.phase_centre_offset
        )


@dataclass(frozen=True, slots=True)
class Slant:
    """The place on the antenna that a slant height was taped to."""

    radius: float
    above_reference_point: float = 0.0

    def __post_init__(self) -> None:
        _require_antenna_sized(Message.within("antenna", "slant radius"), self.radius)
        _require_antenna_sized(
            Message.within("antenna", "slant offset"), self.above_reference_point
        )
        if self.radius <= 0:
            raise InputError(
                Message("A slant radius is more than zero."),
                remedy=Remedy("Measure from the antenna's axis."),
                code="bad_slant_radius",
            )


@dataclass(frozen=True, slots=True)
class AntennaSetup:
    """An antenna over a mark: its taped height, how that was taped, and its model."""

    measured_height: float  # vertical to the ARP, unless `slant` says otherwise
    slant: Slant | None = None
    model: AntennaModel | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.measured_height <= MAX_ANTENNA_HEIGHT:
            raise InputError(
                Message(
                    "An antenna height of {height:g} m is implausible.", height=self.measured_height
                ),
                remedy=Remedy("Give metres, from 0 to {most:g}.", most=MAX_ANTENNA_HEIGHT),
                code="bad_antenna_height",
            )
        if self.slant and (self.measured_height <= self.slant.radius or self.vertical_height < 0):
            raise InputError(
                Message("That slant height cannot reach the antenna's edge."),
                remedy=Remedy("Check both."),
                code="bad_slant_height",
            )

    @property
    def vertical_height(self) -> float:
        """Of the ARP above the mark."""
        if self.slant is None:
            return self.measured_height
        to_edge = sqrt(self.measured_height**2 - self.slant.radius**2)
        return to_edge - self.slant.above_reference_point

    @property
    def phase_centre_height(self) -> float:
        return self.vertical_height + (self.model.phase_centre_offset if self.model else 0.0)

    @property
    def message(self) -> Message:
        height = Message("{vertical:.3f} m vertical", vertical=self.vertical_height)
        if self.slant:
            height = Message(
                "{vertical:.3f} m vertical (from {slant:.3f} m slant)",
                vertical=self.vertical_height,
                slant=self.measured_height,
            )
        if self.model is None:
            return Message(
                "{height}; no antenna model, so the phase-centre offset is zero", height=height
            )
        return Message(
            "{height}; {model}, phase centre {offset:+.4f} m",
            height=height,
            model=self.model.name,
            offset=self.model.phase_centre_offset,
        )

    def __str__(self) -> str:
        return str(self.message)


def _require_antenna_sized(dimension: Message, metres: float) -> None:
    if not abs(metres) <= _LARGEST_ANTENNA_DIMENSION:
        raise InputError(
            Message(
                "A {dimension} of {metres:g} m is implausible.", dimension=dimension, metres=metres
            ),
            remedy=Remedy("Give it in metres."),
            code="implausible_antenna_dimension",
        )
