"""Runs each part that the settings name. One that fails is an alarm, and is tried again."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from contextlib import ExitStack, aclosing
from functools import partial
from itertools import count

from drivers.epoch import Epoch, Fix
from drivers.errors import DeviceError, FieldUnitError
from drivers.message import Face, Message, Remedy
from drivers.panel import gpio
from drivers.panel.display import display
from drivers.panel.gauges import Gauge, system_charge
from drivers.system.addresses import local_address
from drivers.system.chrony import tell_time
from drivers.system.modem import read_modem
from field_unit.controller.box import actions
from field_unit.controller.box.lamps import lights
from field_unit.controller.box.presses import Presses
from field_unit.controller.box.readings import Part
from field_unit.controller.box.screen import screen
from field_unit.controller.box.settings import DisplaySection
from field_unit.controller.tasks import forever, now, stop, together, uninterrupted
from field_unit.controller.unit.status import status_document
from field_unit.controller.unit.unit import Unit
from field_unit.language.speaker import Speaker

BATTERY_SECONDS = MODEM_SECONDS = 10.0
TURN_SECONDS = 2.0
_UNSOLVED = Fix.NONE, Fix.ESTIMATED
_BUTTON_SECONDS, _LAMP_SECONDS, _REFUSAL_SECONDS = 0.05, 0.25, 15.0


class Box:
    """The running lamps, buttons, display, gauge, modem and clock of a field instrument."""

    def __init__(
        self, unit: Unit, pin: Callable[[], str | None], power_off: Callable[[], None]
    ) -> None:
        self._unit, self._config, self._pin, self._power_off = unit, unit.config, pin, power_off
        self._readings = unit.box

    async def run(self) -> None:
        config, parts = self._config, self._readings.parts
        fitted: dict[Part, Callable[[], Awaitable[object]] | None] = {
            Part.LAMPS: partial(self._light, config.lamps.fitted) if config.lamps else None,
            Part.BUTTONS: partial(self._listen, config.buttons.fitted) if config.buttons else None,
            Part.DISPLAY: partial(self._show, config.display) if config.display else None,
            Part.GAUGE: partial(self._gauge, config.battery.device if config.battery else None),
            Part.MODEM: self._watch_modem if config.modem else None,
            Part.CLOCK: partial(self._set_clock, config.clock.chrony_socket)
            if config.clock
            else None,
        }
        await together(
            *(
                parts[part].run(partial(_contained, part, run))
                for part, run in fitted.items()
                if run
            )
        )

    async def _light(self, pins: Mapping[str, int]) -> None:
        with gpio.lamps(pins) as switch:
            self._readings.parts[Part.LAMPS].worked()
            while True:
                wanted = lights(status_document(self._unit))
                for quarter in range(4):
                    for name in pins:
                        switch(name, wanted[name].value[quarter])
                    await asyncio.sleep(_LAMP_SECONDS)

    async def _listen(self, pins: Mapping[str, int]) -> None:
        action_of = {"role": actions.switch_role, "static": actions.toggle_session}
        presses, acting = Presses(pins), list[asyncio.Task[None]]()
        try:
            with gpio.buttons(pins) as is_down:
                self._readings.parts[Part.BUTTONS].worked()
                while True:
                    for name in (n for n in pins if presses.completed(n, is_down(n), now())):
                        await stop(*acting)
                        if name == "power":
                            self._power_off()
                        else:
                            acting = [asyncio.create_task(self._act(action_of[name]))]
                    await asyncio.sleep(_BUTTON_SECONDS)
        finally:
            await stop(*acting)

    async def _act(self, action: Callable[[Unit], Awaitable[None]]) -> None:
        try:
            await action(self._unit)
        except FieldUnitError as error:
            self._readings.refusal = error.message
            await asyncio.sleep(_REFUSAL_SECONDS)
        finally:
            self._readings.refusal = None

    async def _show(self, section: DisplaySection) -> None:
        """The bus is used from a thread, since a frame takes a tenth of a second on it."""
        speaker = Speaker(section.language, Face.PAGE)

        def draw(status: Mapping[str, object], turn: int) -> None:
            show(screen(status, speaker, self._address(), self._pin(), turn))

        with ExitStack() as opened:
            oled = display(section.model, section.bus, section.address)
            show = await uninterrupted(asyncio.to_thread(lambda: opened.enter_context(oled)))
            for turn in count():
                self._readings.parts[Part.DISPLAY].worked()
                await uninterrupted(asyncio.to_thread(draw, status_document(self._unit), turn))
                await asyncio.sleep(TURN_SECONDS)

    def _address(self) -> str:
        page = self._config.page
        host = local_address() if page.listens_everywhere else page.address
        return f"{host}:{page.port}" if host and page.enabled else ""

    async def _gauge(self, gauge: Gauge | None) -> None:
        """Only a gauge of the box's own may shut it down; a laptop looks after itself."""
        battery = self._readings.battery
        try:
            while True:
                battery.take(await asyncio.to_thread(gauge.read if gauge else system_charge))
                self._readings.parts[Part.GAUGE].worked()
                if gauge and battery.is_spent:
                    self._power_off()
                    await forever()
                await asyncio.sleep(BATTERY_SECONDS)
        finally:
            battery.take(None)

    async def _watch_modem(self) -> None:
        try:
            while True:
                self._readings.modem = await asyncio.to_thread(read_modem)
                self._readings.parts[Part.MODEM].worked()
                await asyncio.sleep(MODEM_SECONDS)
        finally:
            self._readings.modem = None

    async def _set_clock(self, address: str) -> None:
        async with aclosing(self._unit.receiver.events()) as events:
            async for each in events:
                if not isinstance(each, Epoch) or each.simulated:
                    continue
                if each.time and each.fix not in _UNSOLVED:
                    tell_time(address, each.time)
                    self._readings.parts[Part.CLOCK].worked()
        await forever()


async def _contained(part: Part, run: Callable[[], Awaitable[object]]) -> None:
    """Whatever a part's library throws, the survey goes on."""
    try:
        await run()
    except FieldUnitError:
        raise
    except Exception as error:
        raise DeviceError(
            Message("The {part} failed unexpectedly ({reason}).", part=part, reason=repr(error)),
            remedy=Remedy("Report this."),
            code="part_failed",
        ) from error
