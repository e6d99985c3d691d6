"""Units with virtual receivers and radios, each run from a settings file as `serve` runs it."""

import asyncio
from contextlib import asynccontextmanager
from datetime import UTC, datetime

from pyproj import Transformer

from drivers.errors import LinkError
from field_unit.cli.unit.serve import keep_serving
from field_unit.controller.tasks import stop
from field_unit.controller.unit.client import ask_status
from field_unit.controller.unit.paths import UnitPaths
from field_unit.simulator.makes import registry
from field_unit.simulator.ports import on_pseudo_terminal
from field_unit.simulator.scenario import Scenario
from tests.background import LOOPBACK, eventually

BASE_MARK, ROVER_MARK = (37.96, 32.508, 1060.0), (37.95, 32.5, 1050.0)
ON_ITS_MARK = "--geodetic=37.96,32.508,1060 --antenna-height 2"
PASSWORD = "ş#@:İ \\'\"9"


def profile(name, port, mount, user="", **more):
    keys = {"host": LOOPBACK, "port": port, "mount": mount, "user": user} | more
    return f"[ntrip.{name}]\n" + "".join(f"{key} = {value!r}\n" for key, value in keys.items())


def virtual_receiver(mark, **scenario):
    usual = {"steps": [{"mark": mark}], "corrections": "port"}
    return registry.virtual_receiver(Scenario.model_validate(usual | scenario), datetime.now(UTC))


def change_step(receiver, **changes):
    step = receiver.scenario.steps[0].model_copy(update=changes)
    receiver.scenario = receiver.scenario.model_copy(update={"steps": (step,)})


class RunningUnit:
    def __init__(self, background, cli, folder, name, settings, mark=ROVER_MARK, **scenario):
        self.paths = UnitPaths.of(folder / f"{name}.toml")
        self.receiver = virtual_receiver(mark, **scenario)
        self._background, self._cli = background, cli
        background.start(on_pseudo_terminal(self.receiver, folder / f"{name}-gnss"))
        self._receiver_section = f'\n[receiver]\nsource = "{name}-gnss"\nbaud = 38400\n'
        self.configure(settings)

    def configure(self, settings):
        if "[page]" not in settings:
            settings += "\n[page]\nenabled = false\n"
        self.paths.config.write_text(settings + self._receiver_section)

    def start(self):
        self._serving = self._serve()
        self._background.start(self._serving)
        self.when(lambda _: True)
        return self

    def stop(self):
        self._background.stop(self._serving)

    def __call__(self, command, *arguments):
        return self._cli(command, *arguments, "--config", self.paths.config)

    def measure(self, name="101", rule="detail-rtk", *more):
        command = f"measure site {name} --receiver unit --rule {rule} --antenna-height 2 --json"
        return self(command, *more)

    @property
    def status(self):
        if self._task.done() and not self._task.cancelled():
            self._task.result()  # a crash is told as itself, and not as a unit that is silent
        return ask_status(self.paths)

    def when(self, condition):
        """The first status that meets the condition. Parts of a status come and go."""
        return eventually(lambda: self.status, condition, ignoring=(LinkError, TypeError))

    def when_fixed(self):
        return self.when(lambda status: status["epoch"]["fix"] == "fixed")

    def alarm(self, name, saying=""):
        def found(status):
            said = [str(each["message"]) for each in status["alarms"] if each["id"] == name]
            return [text for text in said if saying in text]

        return found(self.when(found))[0]

    @asynccontextmanager
    async def _serve(self):
        self._task = task = asyncio.create_task(keep_serving(self.paths))
        try:
            yield
        finally:
            await stop(task)
            if not task.cancelled():
                task.result()


def walk_to(own, east, north):
    """Stands the pole so far from ROVER_MARK on the TM33 grid."""
    to_grid = Transformer.from_crs("EPSG:5252", "EPSG:5255", always_xy=True)
    easting, northing = to_grid.transform(ROVER_MARK[1], ROVER_MARK[0])
    longitude, latitude = to_grid.transform(easting + east, northing + north, direction="INVERSE")
    change_step(own.receiver, mark=(latitude, longitude, ROVER_MARK[2]))
