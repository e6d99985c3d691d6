"""How a line is solved, by its length."""

from dataclasses import dataclass, replace

from drivers.epoch import GLOBAL_SYSTEMS, System
from drivers.errors import InputError
from drivers.message import Message, Remedy, Term

SHORT_LINE, LONG_LINE = 10_000, 50_000
_STEEP_LINE = 200  # metres of height, over which the water vapour no longer cancels
_SYSTEM_BITS = {
    System.GPS: 1,
    System.GLONASS: 4,
    System.GALILEO: 8,
    System.QZSS: 16,
    System.BEIDOU: 32,
}


class Troposphere(Term):
    """How the wet delay is treated. RTKLIB always takes out a standard dry delay at each end."""

    MODEL = "model"
    ESTIMATED = "estimated"
    GRADIENTS = "gradients"


class Ionosphere(Term):
    """How the ionosphere's delay is treated."""

    CANCELS = "cancels"
    ESTIMATED = "estimated"
    FREE = "ionosphere-free"  # whose ambiguities are no integers, so it is never fixed


@dataclass(frozen=True, slots=True)
class BaselineOptions:
    """What the user may choose about solving a baseline."""

    mask: float = 15
    systems: frozenset[System] = frozenset(GLOBAL_SYSTEMS)
    troposphere: Troposphere | None = None  # None chooses by the line

    def __post_init__(self) -> None:
        if not 0 <= self.mask <= 60:
            raise InputError(
                Message("A mask of {mask:g}° is unusable.", mask=self.mask),
                remedy=Remedy("Give 0 to 60."),
                code="bad_mask",
            )


@dataclass(frozen=True, slots=True)
class Method:
    """The mask and the treatments of the atmosphere for one run of RTKLIB."""

    mask: float
    troposphere: Troposphere
    ionosphere: Ionosphere

    def rtklib_settings(self, systems: frozenset[System], length: float) -> dict[str, object]:
        is_free = self.ionosphere is Ionosphere.FREE
        return {
            "pos1-posmode": "static",
            "pos1-frequency": 2 if is_free else 3,
            "pos1-elmask": self.mask,
            "pos1-navsys": system_bits(systems),
            "pos1-tidecorr": "off" if self.ionosphere is Ionosphere.CANCELS else "on",
            "pos1-posopt2": "on",  # the variations of the antennas' phase centres
            "pos1-ionoopt": ("off", "est-stec", "dual-freq")[
                list(Ionosphere).index(self.ionosphere)
            ],
            "pos1-tropopt": ("saas", "est-ztd", "est-ztdgrad")[
                list(Troposphere).index(self.troposphere)
            ],
            # Stations close together have nearly the same water vapour above them.
            "stats-stdtrop": min(0.02 + 1e-6 * length, 0.3),
            # Each epoch's fix stands alone; holding them would make the ratio meaningless.
            "pos2-armode": "off" if is_free else "continuous",
            "pos2-gloarmode": "off",  # its biases differ from make to make
            "pos2-bdsarmode": "on",
            "out-solformat": "enu",
        }


def methods(
    length: float, rise: float, options: BaselineOptions, *, has_two_bands: bool
) -> list[Method]:
    """The methods to try in turn, until one fixes the ambiguities."""
    is_short = length <= SHORT_LINE
    usual = Troposphere.MODEL if is_short and abs(rise) <= _STEEP_LINE else Troposphere.ESTIMATED
    plain = Method(options.mask, options.troposphere or usual, Ionosphere.CANCELS)
    if not has_two_bands:
        return [plain]
    estimated, free = (
        replace(plain, ionosphere=e) for e in (Ionosphere.ESTIMATED, Ionosphere.FREE)
    )
    if is_short:
        return [plain, estimated]
    return [estimated, free] if length <= LONG_LINE else [free]


def system_bits(systems: frozenset[System]) -> int:
    return sum(_SYSTEM_BITS.get(system, 0) for system in systems)
