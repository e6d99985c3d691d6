"""Which observation messages a base sends, and whether they fit a link."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil

from drivers.epoch import System
from drivers.errors import InputError
from drivers.message import Message, Remedy

ANNOUNCE_SECONDS = 5  # how often the station describes itself
# In the order in which they are kept, with a generous count of satellites on two frequencies.
_SATELLITES = {System.GPS: 11, System.GALILEO: 9, System.BEIDOU: 11, System.GLONASS: 8}
_SIGNALS = 2
_HEADER_BITS, _FRAMING_BYTES = 169, 6
_BITS_BY_MSM = {4: (18, 48), 7: (36, 80)}  # for each satellite, and for each of its signals
_ANNOUNCEMENT_BYTES = 190
_LONGEST_INTERVAL = 5  # with the time on the air, any longer breaks the 10 s limit on their age


def message_bytes(msm: int, satellites: int, signals: int = _SIGNALS) -> int:
    each_satellite, each_signal = _BITS_BY_MSM[msm]
    bits = _HEADER_BITS + satellites * (each_satellite + signals * (each_signal + 1))
    return ceil(bits / 8) + _FRAMING_BYTES


@dataclass(frozen=True, slots=True)
class Selection:
    """The MSM type, satellite systems and interval that a base sends."""

    msm: int
    systems: frozenset[System]
    interval: int = 1

    @property
    def bytes_per_second(self) -> int:
        epoch = sum(message_bytes(self.msm, _SATELLITES[system]) for system in self.systems)
        return ceil(epoch / self.interval + _ANNOUNCEMENT_BYTES / ANNOUNCE_SECONDS)

    @property
    def message(self) -> Message:
        return Message(
            "MSM{msm} of {systems} every {interval} s",
            msm=self.msm,
            systems=[system for system in System if system in self.systems],
            interval=self.interval,
        )

    def __str__(self) -> str:
        return str(self.message)

    def fitted(self, capacity: float) -> "Selection":
        """This one if it fits so many bytes a second, or else the best lighter one that does."""
        options = list(self._lighter())
        for option in options:
            if option.bytes_per_second <= capacity:
                return option
        raise InputError(
            Message(
                "The radio carries {capacity:.0f} bytes a second, and even {lightest} needs "
                "{needed}.",
                capacity=capacity,
                lightest=options[-1],
                needed=options[-1].bytes_per_second,
            ),
            remedy=Remedy("Raise its air rate, baud rate or duty cycle."),
            code="radio_too_slow",
        )

    def _lighter(self) -> Iterator["Selection"]:
        yield self
        ranked = [system for system in _SATELLITES if system in self.systems]
        for interval in range(1, _LONGEST_INTERVAL + 1):
            for count in range(len(ranked), 1, -1):
                yield Selection(4, frozenset(ranked[:count]), interval)
        # One system alone fixes slowly and badly, so it is the last resort.
        alone = Selection(4, frozenset(ranked[:1]))
        yield from (replace(alone, interval=n) for n in range(1, _LONGEST_INTERVAL + 1))
