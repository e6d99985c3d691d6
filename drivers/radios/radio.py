"""Any radio, opened and set up."""

from collections.abc import AsyncIterator, Callable
from contextlib import aclosing, asynccontextmanager, closing, nullcontext

from drivers.errors import InputError
from drivers.framing.framer import Framer
from drivers.links.link import Link
from drivers.links.serial_port import Equipment, SerialLink
from drivers.message import Message, Remedy
from drivers.radios import e22, sik
from drivers.radios.mode_pins import ModePins
from drivers.radios.settings import RadioKey, RadioSettings, Tuning, serial_capacity

MODELS = (*e22.MODELS, "sik", "transparent")
_TRANSPARENT_SHARE = 0.7


def intended(settings: RadioSettings) -> Tuning:
    """What the radio will do once set. Settings that it cannot have are an `InputError`."""
    if settings.model not in MODELS:
        raise InputError(
            Message("There is no radio {model!r}.", model=settings.model),
            remedy=Remedy("Choose from {choices}.", choices=MODELS),
            code="no_such_radio",
        )
    is_e22 = settings.model in e22.MODELS
    misplaced = {
        RadioKey.PINS: settings.pins and not is_e22,
        RadioKey.BAND: settings.band and is_e22,
        RadioKey.DUTY_CYCLE: settings.duty_cycle and settings.model != "sik",
    }
    for key in filter(misplaced.get, misplaced):
        raise InputError(
            Message("The radio {model} takes no {key}.", model=settings.model, key=key),
            remedy=Remedy("Remove it."),
            code="bad_radio_setting",
        )
    if settings.model != "transparent":
        return e22.intended(settings) if is_e22 else sik.intended(settings)
    baud, air_rate = settings.baud or 9600, settings.air_rate
    capacity = min(serial_capacity(baud), (air_rate or 2 * baud) / 8 * _TRANSPARENT_SHARE)
    return Tuning(baud, capacity, settings.channel, air_rate, settings.power, settings.band)


@asynccontextmanager
async def open_radio(settings: RadioSettings) -> AsyncIterator[tuple[Link, Tuning]]:
    tuning = intended(settings)
    with closing(SerialLink(settings.port, tuning.baud, Equipment.RADIO)) as link:
        tune = e22.tuned if settings.model in e22.MODELS else sik.tuned
        is_transparent = settings.model == "transparent"
        async with nullcontext(tuning) if is_transparent else tune(link, settings) as found:
            yield link, found


async def find_base(
    settings: RadioSettings, seconds_each: float, on_empty: Callable[[Tuning], None]
) -> Tuning | None:
    """The nearest channel on which corrections are heard at the set air rate."""
    if settings.pins is None:
        raise InputError(
            Message("Only an E22 with wired pins can scan."),
            remedy=Remedy("Read the channel on the base."),
            code="cannot_scan",
        )
    async with open_radio(settings):
        pass
    with (
        closing(SerialLink(settings.port, intended(settings).baud, Equipment.RADIO)) as link,
        closing(ModePins(settings.pins)) as pins,
    ):
        async with aclosing(e22.listen_on_each_channel(link, settings, pins, seconds_each)) as scan:
            async for tuning, heard in scan:
                framer = Framer(rtcm_only=True)
                if framer.feed(heard) or framer.finish():
                    return tuning
                on_empty(tuning)
    return None
