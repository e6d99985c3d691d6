"""The European licence-free limits, which Turkey is said to follow."""

from collections.abc import Iterator
from typing import NamedTuple

from drivers.message import Message, Remedy
from drivers.radios.settings import Tuning


class _Band(NamedTuple):
    low: float  # MHz
    high: float
    milliwatts: int
    duty_cycle: float  # the share of the time on the air


_BANDS = (_Band(433.05, 434.79, 10, 0.1), _Band(869.40, 869.65, 500, 0.1))


def licence_warning(tuning: Tuning, bytes_per_second: float) -> Message | None:
    """Only a warning, because the user may hold a licence."""
    if tuning.band is None:
        return Message(
            "The radio's frequency is not known.",
            remedy=Remedy("Check that you may transmit on it."),
        )
    low, high = tuning.band
    band = next((each for each in _BANDS if each.low <= low and high <= each.high), None)
    excesses = list(_excesses(tuning, bytes_per_second, band)) if band else [_outside_the_bands()]
    if not excesses:
        return None
    return Message(
        "The radio exceeds the licence-free limits ({excesses:, and }).",
        excesses=excesses,
        remedy=Remedy("Change that, or check your licence with BTK."),
    )


def _excesses(tuning: Tuning, bytes_per_second: float, band: _Band) -> Iterator[Message]:
    if tuning.power is not None and round(10 ** (tuning.power / 10)) > band.milliwatts:
        yield Message("its power is over {limit} mW", limit=band.milliwatts)
    if (duty_cycle := tuning.duty(bytes_per_second) or 0) > band.duty_cycle:
        yield Message(
            "it is on the air {percent:.0f}% of the time, over {limit:.0f}%",
            percent=100 * duty_cycle,
            limit=100 * band.duty_cycle,
        )


def _outside_the_bands() -> Message:
    bands = [Message("{low:.2f} to {high:.2f}", low=each.low, high=each.high) for each in _BANDS]
    return Message("it is not within {bands: and } MHz", bands=bands)
