"""`field-unit demo`: a simulated base, caster and rover near Konya, with the rover's page."""

import asyncio
import socket
import webbrowser
from pathlib import Path
from tempfile import mkdtemp
from typing import Annotated

import typer

from drivers.ellipsoid import Geodetic
from drivers.errors import DeviceError
from drivers.message import Message, Remedy
from field_unit.cli.terminal.output import say
from field_unit.cli.terminal.signals import until_stopped
from field_unit.cli.unit.serve import keep_serving
from field_unit.controller.tasks import together
from field_unit.controller.unit import editing
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.sections import LOOPBACK, PAGE_PORT
from field_unit.exchange.heights import Surface
from field_unit.exchange.reading import ReadOptions
from field_unit.job.job import Job
from field_unit.operations.transfer import import_file
from field_unit.simulator.field import BASE_ANTENNA_HEIGHT, Field, simulated_field
from field_unit.simulator.playground import Playground
from field_unit.simulator.scenario import DEFAULT_SCENARIO, Scenario

# Name, metres east and north of where the pole starts, and code.
_SAMPLE_POINTS = (
    ("N1", 0, 0, "nirengi"), ("N2", 96, 41, "nirengi"), ("N3", -38, 74, "nirengi"),
    ("A1", 8, 6, "parsel1"), ("A2", 38, 11, "parsel1"), ("A3", 34, 37, "parsel1"),
    ("A4", 4, 32, "parsel1"), ("Y1", -30, -14, "yol2"), ("Y2", 20, -6, "yol2"),
    ("Y3", 80, 8, "yol2"),
)  # fmt: skip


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
    asyncio.run(together(until_stopped(), _run(folder, port, opens_browser=browser)))


async def _run(folder: Path, port: int, *, opens_browser: bool) -> None:
    scenario = Scenario.load(DEFAULT_SCENARIO)
    async with simulated_field(scenario, folder, 0) as field:
        base, rover = UnitPaths.of(field.base_settings), UnitPaths.of(field.rover_settings)
        job = _sample_job(
            folder / "jobs" / "Konya", scenario.at(0).antenna.raised(-scenario.antenna_height)
        )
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
            await asyncio.Event().wait()

        async def serve_rover() -> None:
            await field.base_radio.has_sent.wait()  # or it would begin on its second source
            await keep_serving(rover, Playground(field))

        print(say(Message("Setting up the base…")), flush=True)
        await together(keep_serving(base), serve_rover(), announce())


def _base_settings(field: Field) -> editing.Changes:
    mark = {"geodetic": list(field.base_mark), "antenna_height": BASE_ANTENNA_HEIGHT, "name": "N0"}
    return {("role",): "base", ("base", "mark"): mark, ("page", "enabled"): False}


def _sample_job(folder: Path, start: Geodetic) -> Path:
    if not folder.exists():
        Job.create(folder, "TM33")
        with Job.open(folder) as job:
            easting, northing = job.crs.projection.to_grid(start)
            rows = (
                f"{name},{easting + east:.3f},{northing + north:.3f},"
                f"{start[2]:.3f},{code},SIMULATED\n"
                for name, east, north, code in _SAMPLE_POINTS
            )
            (file := folder.parent / "sample.csv").write_text(
                "name,Y,X,Z,code,origin\n" + "".join(rows)
            )
            import_file(job, file, ReadOptions(Surface.ELLIPSOIDAL), skip_existing=False)
            file.unlink()
    return folder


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
            await asyncio.sleep(0.1)
        else:
            writer.close()
            return f"http://{LOOPBACK}:{port}/"
