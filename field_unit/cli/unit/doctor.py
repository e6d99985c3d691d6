"""`field-unit doctor`."""

import asyncio

from field_unit.cli.arguments import options
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.terminal.output import ExitCode, complain, print_json, print_table
from field_unit.controller.doctor.examination import examine
from field_unit.controller.doctor.finding import Finding, Health
from field_unit.controller.tasks import stop
from field_unit.controller.unit.client import ask, is_running
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Examine
from field_unit.controller.unit.unit import Unit

_SECONDS = 300


def doctor(config: options.ConfigFile = None, as_json: options.AsJson = False) -> int:
    """Check the whole box, and give a remedy for each failure."""
    paths = UnitPaths.of(config)
    settings = Config.load(paths.config)
    complain("Checking; this can take a minute.")
    if is_running(paths):
        told = ask(paths, Examine().model_dump_json(), seconds=_SECONDS)["checks"]
        found = [Finding(id, Health(status), message) for id, status, message in told]
    else:
        found = asyncio.run(_examine_here(settings, paths))
    is_well = all(each.status is not Health.FAILED for each in found)
    if as_json:
        print_json({"ok": is_well, "checks": [each._asdict() for each in found]})
    else:
        print_table((each.status.upper(), each.id, each.message) for each in found)
    return ExitCode.DONE if is_well else ExitCode.DEVICE_FAILED


async def _examine_here(config: Config, paths: UnitPaths) -> list[Finding]:
    receiver = config.receiver
    async with open_source(receiver.source, receiver.baud, may_be_unplugged=True) as source:
        unit = Unit(config, paths, source)
        running = asyncio.create_task(unit.receiver.run(persistent=True))
        try:
            return await examine(unit, is_at_work=False)
        finally:
            await stop(running)
