"""How RTKLIB is set to solve a line, by its length."""

from dataclasses import replace

from drivers.epoch import System
from field_unit.baseline.treatment import Troposphere
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.office.baseline.method import (
    BaselineOptions,
    Engine,
    Ionosphere,
    Method,
)

_SHORT_LINE = 10_000
_STEEP_LINE = 200  # metres of height, over which the water vapour no longer cancels
_SYSTEM_BITS = {
    System.GPS: 1,
    System.GLONASS: 4,
    System.GALILEO: 8,
    System.QZSS: 16,
    System.BEIDOU: 32,
}


def methods(
    length: float, rise: float, options: BaselineOptions, *, has_two_bands: bool
) -> list[Method]:
    """The methods to try in turn, until one fixes the ambiguities."""
    is_short = length <= _SHORT_LINE
    usual = Troposphere.MODEL if is_short and abs(rise) <= _STEEP_LINE else Troposphere.ESTIMATED
    treatments = options.troposphere or usual, Ionosphere.CANCELS
    plain = Method(options.mask, *treatments, Engine.RTKLIB, TroposphereModel.NIELL)
    if not has_two_bands:
        return [plain]
    estimated, free = (
        replace(plain, ionosphere=e) for e in (Ionosphere.ESTIMATED, Ionosphere.FREE)
    )
    return [plain, estimated] if is_short else [estimated, free]


def settings_of(method: Method, systems: frozenset[System], length: float) -> dict[str, object]:
    is_free = method.ionosphere is Ionosphere.FREE
    ionosphere = list(Ionosphere).index(method.ionosphere)
    troposphere = list(Troposphere).index(method.troposphere)
    return {
        "pos1-posmode": "static",
        "pos1-frequency": 2 if is_free else 3,
        "pos1-elmask": method.mask,
        "pos1-navsys": sum(_SYSTEM_BITS.get(system, 0) for system in systems),
        "pos1-tidecorr": "off" if method.ionosphere is Ionosphere.CANCELS else "on",
        "pos1-posopt2": "on",  # the variations of the antennas' phase centres
        "pos1-ionoopt": ("off", "est-stec", "dual-freq")[ionosphere],
        "pos1-tropopt": ("saas", "est-ztd", "est-ztdgrad")[troposphere],
        # Stations close together have nearly the same water vapour above them.
        "stats-stdtrop": min(0.02 + 1e-6 * length, 0.3),
        # Each epoch's fix stands alone; holding them would make the ratio meaningless.
        "pos2-armode": "off" if is_free else "continuous",
        "pos2-gloarmode": "off",  # its biases differ from make to make
        "pos2-bdsarmode": "on",
        "out-solformat": "enu",
    }
