"""A SiK modem. Settings are matched by name, because its forks number them differently."""

import asyncio
import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from drivers.errors import InputError, LinkError
from drivers.links.serial_port import SerialLink
from drivers.message import Message, Remedy
from drivers.radios import dialogue
from drivers.radios.dialogue import ask, hear, one_of
from drivers.radios.settings import RadioKey, RadioSettings, Tuning, serial_capacity

GUARD_SECONDS = 1.1  # of silence on either side of +++
_AIR_RATES = tuple(1000 * rate for rate in (2, 4, 8, 16, 19, 24, 32, 48, 64, 96, 128, 192, 250))
_POWERS = (1, 2, 5, 8, 11, 14, 17, 20, *range(21, 31))  # above 20 only with an amplifier
_PAYLOAD_SHARE = 0.4  # assumed; the two ends take turns, and each packet has its overhead
_SETTING = re.compile(rb"S(\d+): ?(\w+) ?= ?(\d+)\r?\n")


def intended(settings: RadioSettings) -> Tuning:
    return _tuning(settings, _wanted(settings))


@asynccontextmanager
async def tuned(link: SerialLink, settings: RadioSettings) -> AsyncIterator[Tuning]:
    """Its flash is written, and it is restarted, only when something differs."""
    wanted, found = _wanted(settings), await _enter_and_list(link)
    if changes := _differences(wanted, found):
        for name, value in changes.items():
            await _send_command(link, f"ATS{found[name][0]}={value}")
        await _send_command(link, "AT&W")
        await link.write(b"ATZ\r")
        await asyncio.sleep(GUARD_SECONDS)
        found = await _enter_and_list(link)
    await ask(link, b"ATO\r", lambda heard: b"ATO" in heard)
    if refused := _differences(wanted, found):
        raise LinkError(
            Message(
                "The SiK radio did not keep {settings}.",
                settings=[f"{name}={value}" for name, value in refused.items()],
            ),
            remedy=Remedy("Choose a value that this model has."),
            code="setting_not_kept",
        )
    yield _tuning(settings, {name: value for name, (_, value) in found.items()}, is_read_back=True)


def _wanted(settings: RadioSettings) -> dict[str, int]:
    wanted = {
        "NETID": one_of(settings.channel, 25, range(500), RadioKey.CHANNEL),
        "AIR_SPEED": one_of(settings.air_rate, 64_000, _AIR_RATES, RadioKey.AIR_RATE) // 1000,
        "TXPOWER": one_of(settings.power, 8, _POWERS, RadioKey.POWER),
        "DUTY_CYCLE": one_of(settings.duty_cycle, 100, range(1, 101), RadioKey.DUTY_CYCLE),
        "MAVLINK": 0,
        "ECC": 0,
    }
    if settings.band:
        low, high = (round(1000 * edge) for edge in settings.band)
        if not 200_000 < low < high < 1_000_000:
            raise InputError(
                Message("That is no radio band."),
                remedy=Remedy("Give its lower and upper edge in MHz."),
                code="bad_radio_setting",
            )
        wanted |= {"MIN_FREQ": low, "MAX_FREQ": high}
    return wanted


def _tuning(settings: RadioSettings, values: dict[str, int], is_read_back: bool = False) -> Tuning:
    baud, air_rate = settings.baud or 57_600, 1000 * values["AIR_SPEED"]
    share = min(_PAYLOAD_SHARE, 0.8 * values.get("DUTY_CYCLE", 100) / 100)
    edges = values.get("MIN_FREQ"), values.get("MAX_FREQ")
    return Tuning(
        baud,
        min(air_rate / 8 * share, serial_capacity(baud)),
        values["NETID"],
        air_rate,
        values.get("TXPOWER"),
        (edges[0] / 1000, edges[1] / 1000) if edges[0] and edges[1] else None,
        is_read_back,
    )


def _differences(wanted: dict[str, int], found: dict[str, tuple[int, int]]) -> dict[str, int]:
    return {
        name: value for name, value in wanted.items() if found.get(name, (0, value))[1] != value
    }


async def _enter_and_list(link: SerialLink) -> dict[str, tuple[int, int]]:
    """Each setting's number and value. One left in command mode gives no OK, yet still lists."""
    await hear(link, GUARD_SECONDS, lambda _: False)
    await link.write(b"+++")
    await hear(link, GUARD_SECONDS + dialogue.ANSWER_SECONDS, lambda heard: b"OK\r\n" in heard)
    # The list has no end mark, so it ends with a pause.
    listing = await ask(link, b"\rATI5\r", lambda heard: _SETTING.search(heard))
    while more := await hear(link, dialogue.ANSWER_SECONDS / 5, bool):
        listing += more
        if len(listing) > 8192:
            break
    found = {name.decode(): (int(n), int(value)) for n, name, value in _SETTING.findall(listing)}
    if not {"NETID", "AIR_SPEED"} <= found.keys():
        raise LinkError(
            Message("No SiK radio answers on {device}.", device=link.device),
            remedy=Remedy("Check its power and baud rate."),
            code="no_answer",
        )
    return found


async def _send_command(link: SerialLink, command: str) -> None:
    """A refusal shows when the settings are read back."""
    await ask(link, f"{command}\r".encode(), lambda heard: b"OK" in heard or b"ERROR" in heard)
