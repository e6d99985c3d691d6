"""A radio's tuning, and what it can carry."""

from typing_extensions import TypedDict

from drivers.message import Message
from drivers.radios.settings import Tuning
from drivers.rtcm.selection import Selection


class TuningDocument(TypedDict):
    """How a radio is set, and how many bytes a second it can carry."""

    baud: int
    capacity: float
    channel: int | None
    air_rate: int | None
    power: int | None
    band: tuple[float, float] | None
    is_read_back: bool


class RadioDocument(TuningDocument):
    """A radio's tuning, with what a base would send over it."""

    messages: Message
    bytes_per_second: int
    duty: float | None
    warning: Message | None


def tuning_document(tuning: Tuning) -> TuningDocument:
    return {
        "baud": tuning.baud,
        "capacity": tuning.capacity,
        "channel": tuning.channel,
        "air_rate": tuning.air_rate,
        "power": tuning.power,
        "band": tuning.band,
        "is_read_back": tuning.is_read_back,
    }


def radio_document(tuning: Tuning, messages: Selection, warning: Message | None) -> RadioDocument:
    return {
        **tuning_document(tuning),
        "messages": messages.message,
        "bytes_per_second": messages.bytes_per_second,
        "duty": tuning.duty(messages.bytes_per_second),
        "warning": warning,
    }
