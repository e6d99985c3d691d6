"""Every check of a box. A running unit makes them itself, since it holds the ports and pins."""

import asyncio
import os
import shutil
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile

from drivers.epoch import Epoch
from drivers.errors import DeviceError, InputError
from drivers.framing.framer import Framer
from drivers.message import Message, Remedy
from drivers.ntrip.session import fetch_table, open_download
from drivers.panel import gpio
from drivers.panel.display import display
from drivers.radios.radio import open_radio
from drivers.receivers.nmea_writing import caster_gga
from drivers.system.modem import read_modem
from field_unit.controller.base.station import BaseStation
from field_unit.controller.box.readings import Part
from field_unit.controller.doctor.finding import Finding, run_check
from field_unit.controller.doctor.receiver import receiver_findings
from field_unit.controller.retry import Retry
from field_unit.controller.rover.corrections import Corrections
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.config import RADIO, Config
from field_unit.controller.unit.roles import profile_caster
from field_unit.controller.unit.unit import Unit
from field_unit.files.atomic import write_error
from field_unit.operations.static.space import seconds_of_room

CASTER_SECONDS = 15
_HELD_PARTS = Part.LAMPS, Part.BUTTONS, Part.DISPLAY, Part.CLOCK
_LEAST_ROOM_HOURS, _CLOCK_SECONDS = 12, 60

_Check = Callable[[], Awaitable[Message]]


async def examine(unit: Unit, *, is_at_work: bool) -> list[Finding]:
    """The unit's receiver must be running. `is_at_work` says that its role and box are too.

    A part that they are using is not opened again: it is judged by how it is faring.
    """
    config, is_idle = unit.config, unit.assignment.role is Role.IDLE or not is_at_work
    found, epoch = await receiver_findings(
        unit.receiver, may_try_raw=is_idle or unit.assignment.role is Role.STATIC
    )
    at_work = _at_work(unit) if is_at_work else {}
    store = Path(config.static.store) if config.static.store else None
    checks: dict[str, _Check | None] = {
        "clock": partial(_clock, epoch),  # first, while the epoch is fresh
        RADIO: partial(_radio, config) if config.radio else None,
        "lamps": partial(_lamps, config.lamps.fitted) if config.lamps else None,
        "buttons": partial(_buttons, config.buttons.fitted) if config.buttons else None,
        "display": partial(_display, config) if config.display else None,
        "gauge": partial(_gauge, config) if config.battery else None,
        "modem": _modem if config.modem else None,
        **{f"caster:{name}": partial(_caster, unit, config, name, epoch) for name in config.ntrip},
        "storage": partial(_storage, unit.assignment.job or unit.paths.config.parent),
        **({"card": partial(_storage, store)} if store else {}),
    }
    if "clock" in at_work and not at_work["clock"].problem:
        # Chrony is listening, but that does not show that the time is right.
        del at_work["clock"]
    for id, check in checks.items():
        found.append(
            await run_check(id, partial(_working, at_work[id]) if id in at_work else check)
        )
    return found


def _at_work(unit: Unit) -> dict[str, Retry]:
    role, links = unit.running_role, dict[str, Retry]()
    if isinstance(role, Corrections):
        links = {feed.name.partition("/")[0]: feed.retry for feed in role.running}
    elif isinstance(role, BaseStation):
        links = {outlet.name.partition("/")[0]: outlet.retry for outlet in role.outlets}
    held = {part.value: retry for part, retry in unit.box.parts.items() if part in _HELD_PARTS}
    return held | {name if name == RADIO else f"caster:{name}": r for name, r in links.items()}


async def _working(retry: Retry) -> Message:
    if not retry.is_working:
        raise retry.problem or DeviceError(
            Message("It is still starting."),
            remedy=Remedy("Try again in a minute."),
            code="still_starting",
        )
    return Message("It is at work.")


async def _radio(config: Config) -> Message:
    assert config.radio
    async with open_radio(config.radio.settings) as (_, tuning):
        if tuning.is_read_back:
            return Message("{tuning}, read back.", tuning=tuning)
        return Message("{tuning}, as given.", tuning=tuning)


async def _lamps(pins: dict[str, int]) -> Message:
    with gpio.lamps(pins) as switch:
        for name in pins:
            switch(name, True)
            await asyncio.sleep(0.3)
    return Message("Lit in turn: {lamps}.", lamps=list(pins))


async def _buttons(pins: dict[str, int]) -> Message:
    with gpio.buttons(pins) as is_down:
        stuck = list(filter(is_down, pins))
    if stuck:
        raise DeviceError(
            Message("These read as held down: {buttons}.", buttons=stuck),
            remedy=Remedy("Check their wires."),
            code="button_stuck",
        )
    return Message("None is stuck.")


async def _display(config: Config) -> Message:
    assert config.display
    with display(config.display.model, config.display.bus, config.display.address) as show:
        show(["field-unit doctor"])
    return Message("It answers.")


async def _gauge(config: Config) -> Message:
    assert config.battery
    charge = await asyncio.to_thread(config.battery.device.read)
    return Message("{percent:.0f}%, {volts:.2f} V.", percent=charge.percent, volts=charge.volts)


async def _modem() -> Message:
    modem = await asyncio.to_thread(read_modem)
    if modem.problem:
        raise DeviceError(modem.problem, code="no_mobile_data")
    return Message(
        "{operator}, {technology}, signal {signal}%.",
        operator=modem.operator,
        technology=modem.technology,
        signal=modem.signal,
    )


async def _caster(unit: Unit, config: Config, name: str, epoch: Epoch | None) -> Message:
    caster, framer = profile_caster(config, unit.paths, name), Framer(rtcm_only=True)
    if name in config.base.outputs or not caster.mount:
        return Message.counted(
            "It lists {count} mount point; no login was tried.",
            "It lists {count} mount points; no login was tried.",
            count=len(await fetch_table(caster)),
        )
    gga = caster_gga(epoch) if epoch and config.profile(name).send_position else None
    with closing(await open_download(caster, gga)) as session, suppress(TimeoutError):
        async with asyncio.timeout(CASTER_SECONDS):
            if gga:
                await session.write(gga)
            while not framer.feed(await session.read()):  # noqa: ASYNC110
                await asyncio.sleep(0)
            return Message("{caster} sends RTCM 3.", caster=caster)
    raise DeviceError(
        Message("{caster} took the login but sends no RTCM 3.", caster=caster),
        remedy=Remedy("Check the mount point."),
        code="caster_silent",
    )


async def _storage(folder: Path) -> Message:
    def room() -> Message:
        try:
            with TemporaryFile(dir=folder) as trial:
                trial.write(bytes(4096))
                trial.flush()
                os.fsync(trial.fileno())
        except OSError as error:
            raise write_error(folder, error) from error
        hours = seconds_of_room(folder) / 3600
        if hours < _LEAST_ROOM_HOURS:
            raise InputError(
                Message(
                    "{folder} has room for only {hours:.1f} hours of logging.",
                    folder=folder,
                    hours=hours,
                ),
                remedy=Remedy("Make room."),
                code="no_room",
            )
        free = shutil.disk_usage(folder).free / 1e9
        return Message("{folder} has {free:.1f} GB free.", folder=folder, free=free)

    return await asyncio.to_thread(room)


async def _clock(epoch: Epoch | None) -> Message:
    if not (epoch and epoch.time):
        raise DeviceError(
            Message("There is no GNSS time to hold it against."),
            remedy=Remedy("Get a position first."),
            code="no_gnss_time",
        )
    offset = (datetime.now(UTC) - epoch.time).total_seconds()
    if abs(offset) > _CLOCK_SECONDS:
        raise DeviceError(
            Message("It is {offset:+.0f} s from GNSS time, which can break TLS.", offset=offset),
            remedy=Remedy(cli="Install with --gnss-clock."),
            code="clock_wrong",
        )
    return Message("It is {offset:+.0f} s from GNSS time.", offset=offset)
