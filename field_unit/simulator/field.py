"""A whole simulated field: a base, a rover, a radio on each and a VRS caster, with settings."""

from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from secrets import token_urlsafe

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.atomic import write_atomically, write_error
from field_unit.simulator.clock import Metronome
from field_unit.simulator.makes.registry import virtual_receiver
from field_unit.simulator.ports import LOOPBACK, on_pseudo_terminal
from field_unit.simulator.radios.air import Air, Module
from field_unit.simulator.radios.sik import EmulatedSik
from field_unit.simulator.receiver import VirtualReceiver
from field_unit.simulator.scenario import Scenario, Step
from field_unit.simulator.vrs_caster import MOUNT, USER, VrsCaster

BASE_ANTENNA_HEIGHT = 2.0

_TUNED = {"TXPOWER": 8, "MAVLINK": 0}  # as a unit leaves a SiK, and then need not restart it
_BOTH_UNITS = """role = "{role}"

[receiver]
source = "{name}-gnss"

[radio]
model = "sik"
port = "{name}-radio"
channel = 25

"""
_BASE = """[base]
outputs = ["radio"]

[page]
port = 8081
"""
_ROVER = """[rover]
corrections = ["radio", "network"]

[ntrip.network]
host = "{host}"
port = {port}
mount = "{mount}"
user = "{user}"
"""


@dataclass(frozen=True, slots=True)
class Field:
    """The running devices of a simulated field, and the settings files that reach them."""

    base_mark: Geodetic
    base_settings: Path
    rover_settings: Path
    base: VirtualReceiver
    rover: VirtualReceiver
    rover_clock: Metronome
    base_radio: Module
    rover_radio: Module
    caster: VrsCaster


@asynccontextmanager
async def simulated_field(
    scenario: Scenario, folder: Path, port: int, *, radios_are_tuned: bool = False
) -> AsyncIterator[Field]:
    """The scenario is the rover's, which now fixes only on the corrections that reach it."""
    mark = Geodetic(*scenario.base).raised(-BASE_ANTENNA_HEIGHT)
    rover = scenario.model_copy(update={"corrections": "port"})
    at_the_base = {"steps": (Step(mark=mark),), "antenna_height": BASE_ANTENNA_HEIGHT}
    scenarios = {"base": rover.model_copy(update=at_the_base), "rover": rover}
    now, password = datetime.now(UTC), token_urlsafe(9)
    air: Air = []
    _claim(folder)
    async with AsyncExitStack() as stack:
        receivers = {name: virtual_receiver(each, now) for name, each in scenarios.items()}
        clocks, saved = {}, _TUNED if radios_are_tuned else {}
        for name, receiver in receivers.items():
            gnss = on_pseudo_terminal(receiver, folder / f"{name}-gnss")
            clocks[name] = await stack.enter_async_context(gnss)
            radio = EmulatedSik(air, folder / f"{name}-radio", saved=saved)
            await stack.enter_async_context(radio.powered())
        caster = VrsCaster(password, scenario.speed)
        port = await stack.enter_async_context(caster.listening(port))
        settings = folder / "base.toml", folder / "rover.toml"
        field = Field(
            mark,
            *settings,
            receivers["base"],
            receivers["rover"],
            clocks["rover"],
            air[0],
            air[1],
            caster,
        )
        network = _ROVER.format(host=LOOPBACK, port=port, mount=MOUNT, user=USER)
        for path, role, rest in (
            (field.base_settings, "idle", _BASE),
            (field.rover_settings, "rover", network),
        ):
            write_atomically(path, (_BOTH_UNITS.format(role=role, name=path.stem) + rest).encode())
        write_atomically(
            folder / "secrets.toml", f'network = "{password}"\n'.encode(), private=True
        )
        yield field


def _claim(folder: Path) -> None:
    """Real settings and passwords must never be written over."""
    marker = folder / ".simulated"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not marker.exists() and any(folder.iterdir()):
            raise InputError(
                Message("{folder} holds other files.", folder=folder),
                remedy=Remedy("Give a new or empty folder."),
                code="folder_not_empty",
            )
        marker.touch()
    except OSError as error:
        raise write_error(folder, error) from error
