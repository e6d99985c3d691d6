"""`field-unit demo`: a simulated base, caster and rover near Konya, with the rover's page."""

import asyncio
import socket
import webbrowser
from pathlib import Path
from tempfile import mkdtemp
from typing import Annotated

import typer

from drivers.errors import DeviceError
from drivers.message import Message, Remedy
from field_unit.cli.terminal.output import say
from field_unit.cli.terminal.signals import until_stopped
from field_unit.cli.unit.sample_job import create_sample_job
from field_unit.cli.unit.serve import keep_serving
from field_unit.controller.handheld.keys import FILE_NAME, FileKeys, PoleKeys
from field_unit.controller.tasks import forever, together, until
from field_unit.controller.unit import editing
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.sections import LOOPBACK, PAGE_PORT
from field_unit.files.atomic import write_atomically
from field_unit.simulator.field import BASE_ANTENNA_HEIGHT, Field, simulated_field
from field_unit.simulator.playground import Playground
from field_unit.simulator.receiver import VirtualReceiver
from field_unit.simulator.scenario import DEFAULT_SCENARIO, Scenario

_HURRY = 10  # how much faster the base's clock runs while it checks its position


def demo(
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The page's port; 0 picks a free one.")
    ] = PAGE_PORT,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
    folder: Annotated[
        Path | None,
        typer.Option(help="Where to keep the demo's files. Default: a new temporary folder."),
    ] = None,
) -> None:
    folder = (folder or Path(mkdtemp(prefix="field-unit-demo-"))).resolve()
    port = _free_port(port)
    asyncio.run(together(until_stopped(), run_demo(folder, port, opens_browser=browser)))


async def run_demo(folder: Path, port: int, *, opens_browser: bool) -> None:
    scenario = Scenario.load(DEFAULT_SCENARIO)
    async with simulated_field(scenario, folder, 0, radios_are_tuned=True) as field:
        base, rover = UnitPaths.of(field.base_settings), UnitPaths.of(field.rover_settings)
        job = folder / "jobs" / "Konya"
        if not job.exists():
            create_sample_job(job, scenario.at(0).antenna.raised(-scenario.antenna_height))
        _set_pole_height(rover, scenario.antenna_height)
        editing.change(rover, {("job",): str(job), ("page", "port"): port})
        editing.change(base, _base_settings(field))

        async def announce() -> None:
            url = await _once_listening(port)
            for line in (
                Message("The page is at {url}", url=url),
                Message("Its files are in {folder}. Ctrl-C ends the demo.", folder=folder),
            ):
                print(say(line), flush=True)
            if opens_browser:
                await asyncio.to_thread(webbrowser.open, url)
            await forever()

        await together(
            keep_serving(rover, Playground(field)),
            announce(),
            keep_serving(base),
            _hurry_until_set_up(field.base),
        )


async def _hurry_until_set_up(base: VirtualReceiver) -> None:
    """So that it is on the air before the rover gives up on the radio for its second source."""
    usual = base.scenario
    base.scenario = usual.model_copy(update={"speed": _HURRY})
    await until(lambda: base.tuning.base_antenna)
    base.scenario = usual
    await forever()


def _base_settings(field: Field) -> editing.Changes:
    mark = {"geodetic": list(field.base_mark), "antenna_height": BASE_ANTENNA_HEIGHT, "name": "N0"}
    return {("role",): "base", ("base", "mark"): mark, ("page", "enabled"): False}


def _set_pole_height(rover: UnitPaths, height: float) -> None:
    """A folder that is used again keeps the pole as it was left."""
    if not (file := rover.state / FILE_NAME).exists():
        rover.state.mkdir(mode=0o700, exist_ok=True)
        saved = FileKeys(pole=PoleKeys(antenna_height=height))
        write_atomically(file, saved.model_dump_json(indent=1).encode())


def _free_port(port: int) -> int:
    try:
        with socket.create_server((LOOPBACK, port)) as trial:
            return int(trial.getsockname()[1])
    except OSError as error:
        raise DeviceError(
            Message("Port {port} is taken.", port=port),
            remedy=Remedy(cli="Give another with --port."),
            code="port_in_use",
        ) from error


async def _once_listening(port: int) -> str:
    while True:
        try:
            _, writer = await asyncio.open_connection(LOOPBACK, port)
        except OSError:
            await asyncio.sleep(0.02)
        else:
            writer.close()
            return f"http://{LOOPBACK}:{port}/"
