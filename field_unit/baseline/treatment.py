"""How much of the troposphere is estimated, and why a solution may stay float."""

from enum import StrEnum, auto

from drivers.message import Term


class Troposphere(Term):
    """What is estimated on top of a model's delay at each end."""

    MODEL = "model"  # nothing
    ESTIMATED = "estimated"  # the difference of the zenith delays
    GRADIENTS = "gradients"  # and its tilt


class Doubt(StrEnum):
    """Why a solution's ambiguities were not fixed."""

    TOO_FEW = auto()
    TOO_WEAK = auto()
    AMBIGUOUS = auto()
    IMPRECISE = auto()
    INCONSISTENT = auto()
    MOVED = auto()

    @property
    def spoils_the_float(self) -> bool:
        return self in (Doubt.INCONSISTENT, Doubt.MOVED)
