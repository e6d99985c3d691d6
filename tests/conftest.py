import json
import logging
import multiprocessing
import os
import shutil
import subprocess
from contextlib import closing
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

import pytest
from gpiozero import Device
from gpiozero.pins.mock import MockFactory, MockPin
from hypothesis import settings

from drivers.radios.settings import Pins
from field_unit.cli.main import run
from field_unit.job.job import Job
from tests import campaigns, sharing
from tests.background import Background
from tests.boxes import Bus
from tests.clock import Clock
from tests.dutch import DutchDay
from tests.units import RunningUnit
from tests.workers import WarmContext

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

_BESIDE_THE_CHECKOUT = Path(__file__).parents[2] / "shared" / "data"
_DATA = Path(os.environ.get("FIELD_UNIT_DATA") or _BESIDE_THE_CHECKOUT).absolute()
_EGM96 = Path("/usr/share/proj/egm96_15.gtx")
# Browsers and RTKLIB are found through `program`.
_SLOW_FIXTURES = {"program", "spawn", "campaign"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("longest") or _SLOW_FIXTURES & {*item.fixturenames}:
            item.add_marker("slow")
    items.sort(key=lambda item: not item.get_closest_marker("longest"))


def _missing(reason):
    """In CI nothing may go untested quietly."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def data():
    if not _DATA.is_dir():
        _missing(f"the real captures are not in {_DATA}; set FIELD_UNIT_DATA")
    return _DATA


@pytest.fixture(scope="session")
def dutch(data):
    return DutchDay(data)


@pytest.fixture(scope="session")
def egm96():
    if not _EGM96.exists():
        _missing("the EGM96 geoid is not installed; it is in Debian's proj-data")
    return _EGM96


@pytest.fixture(scope="session")
def program():
    return lambda name: shutil.which(name) or _missing(f"{name} is not installed")


@pytest.fixture(scope="session")
def rtklib(program):
    """Runs one of RTKLIB's programs, and gives what it printed."""

    def run_program(name, *arguments):
        command = [program(name), *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    return run_program


@pytest.fixture
def job(tmp_path):
    """An open, empty job in TM33, in the folder `site`."""
    Job.create(tmp_path / "site", "TM33")
    with Job.open(tmp_path / "site") as opened:
        yield opened


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs a command. The first argument is split at blanks."""

    def invoke(command, *arguments):
        capsys.readouterr()
        code = run([*command.split(), *map(str, arguments)])
        return Result(code, *capsys.readouterr())

    return invoke


@pytest.fixture
def every_step_shown(monkeypatch):
    """Progress otherwise depends on how long the work takes."""
    monkeypatch.setattr("field_unit.cli.terminal.progress_bar._QUIET_SECONDS", 0)
    monkeypatch.setattr("field_unit.cli.terminal.progress_bar._LOG_SECONDS", 0)


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _no_settings_of_the_user(monkeypatch, tmp_path):
    for name in [name for name in os.environ if name.startswith("FIELD_UNIT_NTRIP")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "en")
    monkeypatch.setenv("FIELD_UNIT_CONFIG", str(tmp_path / "default" / "unit.toml"))


@pytest.fixture(autouse=True)
def _no_log_to_a_closed_stream():
    """A command binds the log to the stderr of the test that ran it."""
    yield
    for handler in [each for each in logging.root.handlers if type(each) is logging.StreamHandler]:
        logging.root.removeHandler(handler)


@pytest.fixture(autouse=True)
def clock(_in_a_folder_of_its_own, _no_settings_of_the_user):
    with Clock().installed() as installed:
        yield installed


@pytest.fixture(autouse=True)
def _warm_workers(request, monkeypatch):
    def warm(method=None, usual=multiprocessing.get_context):
        return WarmContext() if method == "spawn" else usual(method)

    if not request.node.get_closest_marker("cold_workers"):
        monkeypatch.setattr(multiprocessing, "get_context", warm)


@pytest.fixture
def background(clock, cli):
    """After `cli`, so that what is said while stopping is still captured."""
    with closing(Background(clock)) as held:
        yield held


@pytest.fixture
def unit(background, cli, tmp_path):
    return partial(RunningUnit, background, cli, tmp_path)


@pytest.fixture
def spawn():
    """Starts a program, and kills it at the end of the test. Time is real while it lives."""
    started = []

    def start(*command, **options):
        started.append(subprocess.Popen(list(map(str, command)), **options))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def wire_e22(gpio):
    """Wires an emulated E22's M1 to a mock GPIO pin, and gives the pins to use."""
    numbers = count(2)

    def wire(module):
        class M1(MockPin):
            def _change_state(self, value):
                module.set_m1(bool(value))
                return super()._change_state(value)

        pins = Pins(next(numbers), next(numbers))
        gpio(pins.m1, pin_class=M1)
        return pins

    return wire


@pytest.fixture
def gpio():
    """Gives a mock pin by its number."""
    with MockFactory() as Device.pin_factory:
        yield Device.pin_factory.pin
    Device.pin_factory = None


@pytest.fixture
def i2c(monkeypatch):
    """The devices on the bus, by their addresses."""
    monkeypatch.setattr("smbus2.SMBus", bus := Bus())
    return bus.devices


@pytest.fixture
def fake_program(monkeypatch, tmp_path):
    """Puts a shell script on the path."""
    (folder := tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", f"{folder}:{os.environ['PATH']}")

    def write(name, script):
        (draft := folder / ".draft").write_text(f"#!/bin/sh\n{script}\n")
        draft.chmod(0o755)
        draft.replace(folder / name)

    return write


@pytest.fixture(scope="session", autouse=True)
def _shared_by_the_workers(tmp_path_factory):
    own = tmp_path_factory.getbasetemp()
    sharing.root = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


@pytest.fixture
def campaign(tmp_path):
    """The job `site` with eight sessions, and `control.csv`."""
    observed = sharing.made_once("campaign", campaigns.observe)
    shutil.copytree(observed, tmp_path, dirs_exist_ok=True)


@pytest.fixture
def solved_campaign(campaign):
    """The same, with its twelve baselines in the job's cache, but no result."""
    cache = "site/processing/.baselines"
    shutil.copytree(sharing.made_once("solved", campaigns.solve) / cache, cache)
