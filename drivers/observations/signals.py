"""Systems and signals under their RINEX names, and their frequencies."""

from typing import NamedTuple

from drivers.epoch import System

SPEED_OF_LIGHT = 299_792_458.0
LETTERS = {
    System.GPS: "G",
    System.GLONASS: "R",
    System.GALILEO: "E",
    System.BEIDOU: "C",
    System.QZSS: "J",
    System.SBAS: "S",
    System.NAVIC: "I",
}
SYSTEMS_BY_LETTER = {letter: system for system, letter in LETTERS.items()}

L1, _L2, _L5, _L6, _E5B, _E5 = 1575.42e6, 1227.6e6, 1176.45e6, 1278.75e6, 1207.14e6, 1191.795e6
# By the digit of the band.
_FREQUENCIES = {
    System.GPS: {"1": L1, "2": _L2, "5": _L5},
    System.GLONASS: {"1": 1602e6, "2": 1246e6, "3": 1202.025e6, "4": 1600.995e6, "6": 1248.06e6},
    System.GALILEO: {"1": L1, "5": _L5, "6": _L6, "7": _E5B, "8": _E5},
    System.BEIDOU: {"1": L1, "2": 1561.098e6, "5": _L5, "6": 1268.52e6, "7": _E5B, "8": _E5},
    System.QZSS: {"1": L1, "2": _L2, "5": _L5, "6": _L6},
    System.SBAS: {"1": L1, "5": _L5},
    System.NAVIC: {"1": L1, "5": _L5, "9": 2492.028e6},
}
_GLONASS_CHANNEL_SPACING = {"1": 562.5e3, "2": 437.5e3}


class SatelliteId(NamedTuple):
    """A satellite's system and number, which RINEX writes as G07."""

    system: System
    number: int

    def __str__(self) -> str:
        return f"{LETTERS[self.system]}{self.number:02}"


class Signal(NamedTuple):
    """One signal of a satellite system, by its RINEX code."""

    system: System
    code: str  # the band and the attribute, such as 1C

    @property
    def band(self) -> tuple[System, str]:
        return self.system, self.code[0]

    @property
    def frequency(self) -> float | None:
        """For GLONASS, that of channel 0."""
        return _FREQUENCIES[self.system].get(self.code[0])

    @property
    def channel_spacing(self) -> float:
        is_divided = self.system is System.GLONASS
        return _GLONASS_CHANNEL_SPACING.get(self.code[0], 0.0) if is_divided else 0.0

    @property
    def is_upper_band(self) -> bool:
        """It takes an upper and a lower one to measure the ionosphere."""
        return (self.frequency or 0) > 1400e6


# RINEX's attributes in each band, with the upper bands first.
_CODES = {
    System.GPS: "1CLPSWX 2CDLPSWX 5IQX",
    System.GLONASS: "1CP 2CP",
    System.GALILEO: "1ABCXZ 5IQX 6ABCXZ 7IQX 8IQX",
    System.BEIDOU: "1DPX 2IQX 5DPX 6IQX 7DIQX",
    System.QZSS: "1CLSXZ 2LSX 5IQX 6LSX",
    System.SBAS: "1C 5IQX",
    System.NAVIC: "9A 5A",
}
# All that can be read. A table of measurements names a signal by its index here.
SIGNALS = [
    Signal(system, band[0] + attribute)
    for system, bands in _CODES.items()
    for band in bands.split()
    for attribute in band[1:]
]


def is_beidou_geostationary(number: int) -> bool:
    return number <= 5 or number >= 59
