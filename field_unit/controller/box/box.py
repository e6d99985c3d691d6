"""Runs each part that the settings name. One that fails is an alarm, and is tried again."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from contextlib import aclosing
from functools import partial
from itertools import count
from threading import Event

from drivers.epoch import Epoch, Fix
from drivers.errors import DeviceError, FieldUnitError
from drivers.message import Face
from drivers.panel import gpio
from drivers.panel.display import display
from drivers.panel.gauges import Gauge, system_charge
from drivers.system.addresses import local_address
from drivers.system.chrony import tell_time
from drivers.system.modem import read_modem
from field_unit.controller.box import actions
from field_unit.controller.box.lamps import lights
from field_unit.controller.box.presses import Presses
from field_unit.controller.box.screen import screen
from field_unit.controller.box.settings import DisplaySection
from field_unit.controller.tasks import forever, now, stop, together
from field_unit.controller.unit.status import status_document
from field_unit.controller.unit.unit import Unit
from field_unit.language.speaker import Speaker

BATTERY_SECONDS = MODEM_SECONDS = 10.0
TURN_SECONDS = 2.0
_UNSOLVED = Fix.NONE, Fix.ESTIMATED
_BUTTON_SECONDS, _LAMP_SECONDS, _REFUSAL_SECONDS = 0.05, 0.25, 15.0


class Box:
    def __init__(
        self, unit: Unit, pin: Callable[[], str | None], power_off: Callable[[], None]
    ) -> None:
        self._unit, self._config, self._pin, self._power_off = unit, unit.config, pin, power_off
        self._readings = unit.box

    async def run(self) -> None:
        config, parts = self._config, self._readings.parts
        fitted: dict[str, Callable[[], Awaitable[object]] | None] = {
            "lamps": partial(self._light, config.lamps.fitted) if config.lamps else None,
            "buttons": partial(self._listen, config.buttons.fitted) if config.buttons else None,
            "display": partial(self._show, config.display) if config.display else None,
            "gauge": partial(self._gauge, config.battery.device if config.battery else None),
            "modem": self._watch_modem if config.modem else None,
            "clock": partial(self._set_clock, config.clock.chrony_socket) if config.clock else None,
        }
        await together(
            *(
                parts[name].run(partial(_contained, name, work))
                for name, work in fitted.items()
                if work
            )
        )

    async def _light(self, pins: Mapping[str, int]) -> None:
        with gpio.lamps(pins) as switch:
            self._readings.parts["lamps"].worked()
            while True:
                wanted = lights(status_document(self._unit))
                for quarter in range(4):
                    for name in pins:
                        switch(name, wanted[name].value[quarter])
                    await asyncio.sleep(_LAMP_SECONDS)

    async def _listen(self, pins: Mapping[str, int]) -> None:
        work = {"role": actions.switch_role, "static": actions.toggle_session}
        presses, acting = Presses(pins), list[asyncio.Task[None]]()
        try:
            with gpio.buttons(pins) as is_down:
                self._readings.parts["buttons"].worked()
                while True:
                    for name in (n for n in pins if presses.completed(n, is_down(n), now())):
                        await stop(*acting)
                        if name == "power":
                            self._power_off()
                        else:
                            acting = [asyncio.create_task(self._act(work[name]))]
                    await asyncio.sleep(_BUTTON_SECONDS)
        finally:
            await stop(*acting)

    async def _act(self, work: Callable[[Unit], Awaitable[None]]) -> None:
        try:
            await work(self._unit)
        except FieldUnitError as error:
            self._readings.refusal = str(error)
            await asyncio.sleep(_REFUSAL_SECONDS)
        finally:
            self._readings.refusal = None

    async def _show(self, section: DisplaySection) -> None:
        """In a thread, since a frame takes a tenth of a second on the bus."""
        loop, is_over = asyncio.get_running_loop(), Event()
        speaker = Speaker(section.language, Face.PAGE)

        async def status() -> Mapping[str, object]:
            self._readings.parts["display"].worked()
            return status_document(self._unit)

        def keep_showing() -> None:
            with display(section.model, section.bus, section.address) as show:
                for turn in count():
                    told = asyncio.run_coroutine_threadsafe(status(), loop).result()
                    show(screen(told, speaker, self._address(), self._pin(), turn))
                    if is_over.wait(TURN_SECONDS):
                        return

        showing = asyncio.create_task(asyncio.to_thread(keep_showing))
        try:
            await asyncio.shield(showing)
        finally:
            is_over.set()
            await asyncio.wait([showing])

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
                self._readings.parts["gauge"].worked()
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
                self._readings.parts["modem"].worked()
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
                    self._readings.parts["clock"].worked()
        await forever()


async def _contained(name: str, work: Callable[[], Awaitable[object]]) -> None:
    """Whatever a part's library throws, the survey goes on."""
    try:
        await work()
    except FieldUnitError:
        raise
    except Exception as error:
        raise DeviceError(f"The {name} failed unexpectedly ({error!r}); report this.") from error
