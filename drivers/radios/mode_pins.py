"""An E22's M0, M1 and AUX pins on the Raspberry Pi's GPIO."""

import asyncio
from contextlib import ExitStack

from drivers.errors import LinkError
from drivers.message import Message, Remedy
from drivers.radios.settings import Pins

_MODE_CHANGE_SECONDS = 0.05
_BUSY_SECONDS = 5.0  # enough to empty its buffer at the slowest air rate


class ModePins:
    """The claimed GPIO pins that switch an E22 between working and being configured."""

    def __init__(self, pins: Pins) -> None:
        try:
            import gpiozero
        except ImportError as error:
            raise LinkError(
                Message("The radio's pins need gpiozero."),
                remedy=Remedy("Install field-unit[pi]."),
                code="not_installed",
            ) from error
        self._devices = ExitStack()
        claim = self._devices.enter_context
        try:
            claim(gpiozero.OutputDevice(pins.m0))
            self._m1 = claim(gpiozero.OutputDevice(pins.m1))
            # With a pull-up, the pin is active while it is low, which is how AUX says busy.
            self._busy = (
                None if pins.aux is None else claim(gpiozero.InputDevice(pins.aux, pull_up=True))
            )
        except (gpiozero.GPIOZeroError, OSError) as error:
            self.close()
            raise LinkError(
                Message("Cannot use the radio's pins ({reason}).", reason=error),
                remedy=Remedy("Check their numbers, and join the gpio group."),
                code="pins_unusable",
            ) from error

    async def select(self, *, configuration: bool) -> None:
        await self._await_idle()
        self._m1.value = configuration
        await asyncio.sleep(_MODE_CHANGE_SECONDS)
        await self._await_idle()

    def close(self) -> None:
        self._devices.close()

    async def _await_idle(self) -> None:
        for _ in range(round(_BUSY_SECONDS / 0.005)):
            is_idle = self._busy is None or not self._busy.is_active
            await asyncio.sleep(0.005)  # it also wants 2 ms after AUX has risen
            if is_idle:
                return
        raise LinkError(
            Message("The E22 stays busy."),
            remedy=Remedy("Check its AUX wire and its supply."),
            code="radio_busy",
        )
