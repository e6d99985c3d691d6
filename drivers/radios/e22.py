"""An Ebyte E22 LoRa module. Its registers are reached only while pin M1 is high."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import asynccontextmanager, closing
from dataclasses import replace

from drivers.errors import LinkError
from drivers.links.serial_port import SerialLink
from drivers.message import Message, Remedy
from drivers.radios.dialogue import ask, hear, one_of
from drivers.radios.mode_pins import ModePins
from drivers.radios.settings import RadioKey, RadioSettings, Tuning, serial_capacity

_T22_POWERS, _T30_POWERS = (22, 17, 13, 10), (30, 27, 24, 21)
# The frequency of channel 0, the channels, the usual channel, and the powers by their code.
MODELS = {
    "e22-400t22": (410.125, range(84), 23, _T22_POWERS),
    "e22-400t30": (410.125, range(84), 23, _T30_POWERS),
    "e22-900t22": (850.125, range(81), 18, _T22_POWERS),
    "e22-900t30": (850.125, range(81), 18, _T30_POWERS),
}
_BAUDS = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
# The two slower rates carry no useful corrections.
_AIR_RATE_CODES = {2400: 2, 4800: 3, 9600: 4, 19200: 5, 38400: 6, 62500: 7}
_PAYLOAD_SHARE = 0.75  # assumed; preambles, headers and gaps take the rest
_CONFIGURATION_BAUD = 9600
_SAVE, _READ, _SET_UNTIL_POWER_OFF = b"\xc0", b"\xc1", b"\xc2"
_ALL_REGISTERS, _CHANNEL_REGISTER = b"\x00\x07", b"\x05\x01"
_APPEND_RSSI_FIXED_REPEATER = 0xE0  # each of which would corrupt or divert the stream


def intended(settings: RadioSettings) -> Tuning:
    first, channels, usual, powers = MODELS[settings.model]
    channel = one_of(settings.channel, usual, channels, RadioKey.CHANNEL)
    air_rate = one_of(settings.air_rate, 9600, _AIR_RATE_CODES, RadioKey.AIR_RATE)
    baud = one_of(settings.baud, 38400, _BAUDS, RadioKey.BAUD)
    power = one_of(settings.power, min(powers), powers, RadioKey.POWER)
    capacity = min(air_rate / 8 * _PAYLOAD_SHARE, serial_capacity(baud))
    return Tuning(baud, capacity, channel, air_rate, power, (first + channel,) * 2)


@asynccontextmanager
async def tuned(link: SerialLink, settings: RadioSettings) -> AsyncIterator[Tuning]:
    """With jumpers in place of wired pins, it is set only if it is found in configuration mode."""
    tuning = intended(settings)
    if settings.pins is None:
        if await _store(link, settings, tuning):
            raise LinkError(
                Message("The E22 is now set to {tuning}.", tuning=tuning),
                remedy=Remedy("Fit its M1 jumper, so that it can work."),
                code="radio_in_configuration_mode",
            )
        link.set_baud(tuning.baud)
        yield tuning
        return
    with closing(
        ModePins(settings.pins)
    ) as pins:  # held throughout: released, they put it to sleep
        await pins.select(configuration=True)
        if not await _store(link, settings, tuning):
            raise _no_answer(link)
        link.set_baud(tuning.baud)
        await pins.select(configuration=False)
        yield replace(tuning, is_read_back=True)


async def listen_on_each_channel(
    link: SerialLink, settings: RadioSettings, pins: ModePins, seconds: float
) -> AsyncGenerator[tuple[Tuning, bytes], None]:
    """From the set channel outwards. A power cycle or `tuned` brings that one back."""
    start = intended(settings)
    for channel in sorted(MODELS[settings.model][1], key=lambda n: abs(n - (start.channel or 0))):
        await pins.select(configuration=True)
        link.set_baud(_CONFIGURATION_BAUD)
        if not await _command(link, _SET_UNTIL_POWER_OFF, _CHANNEL_REGISTER, bytes([channel])):
            raise _no_answer(link)
        link.set_baud(start.baud)
        await pins.select(configuration=False)
        heard = await hear(link, seconds, lambda _: False)
        yield intended(replace(settings, channel=channel)), heard


async def _store(link: SerialLink, settings: RadioSettings, tuning: Tuning) -> bool:
    """False if it does not answer. Its flash is written only when something differs."""
    link.set_baud(_CONFIGURATION_BAUD)
    found = await _command(link, _READ, _ALL_REGISTERS)
    if found is None:
        return False
    rates = _BAUDS.index(tuning.baud) << 5 | _AIR_RATE_CODES[tuning.air_rate or 0]
    power = MODELS[settings.model][3].index(tuning.power or 0)
    options = found[6] & ~_APPEND_RSSI_FIXED_REPEATER
    wanted = bytes([0, 0, 0, rates, power, tuning.channel or 0, options])  # address and network 0
    if found != wanted:
        await _command(link, _SAVE, _ALL_REGISTERS, wanted)
        await asyncio.sleep(0.05)
        if await _command(link, _READ, _ALL_REGISTERS) != wanted:
            raise LinkError(
                Message("The E22 did not keep its settings."),
                remedy=Remedy("Check its model and its supply."),
                code="setting_not_kept",
            )
    return True


async def _command(link: SerialLink, opcode: bytes, span: bytes, data: bytes = b"") -> bytes | None:
    """Corrections that were still in the port may come before the answer."""

    def registers(heard: bytes) -> bytes | None:
        after = heard.partition(_READ + span)[2]
        return after[: span[1]] if len(after) >= span[1] else None

    return registers(await ask(link, opcode + span + data, registers))


def _no_answer(link: SerialLink) -> LinkError:
    return LinkError(
        Message("No E22 answers on {device}.", device=link.device),
        remedy=Remedy("Check its power, TX, RX, M0 and M1 wires."),
        code="no_answer",
    )
