"""`field-unit check`."""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from drivers.receivers.settings import ReceiverSettings
from field_unit.cli.arguments import antenna, options
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.terminal.output import print_json, print_table
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.controller.occupying import gather_fixed
from field_unit.controller.receiver import receiver_events
from field_unit.controller.unit.client import ask
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Gather, Gathered
from field_unit.documents.encoding import as_json as to_json
from field_unit.documents.tools import known_point_document
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job import tools
from field_unit.job.job import Job
from field_unit.survey.known_point import USUAL_EPOCHS, require_sound

_UNIT = "unit"


def check(
    folder: options.JobFolder,
    name: options.PointName,
    antenna_height: antenna.Height,
    receiver: Annotated[str, typer.Option(metavar="SOURCE", help="Default: the unit's.")] = _UNIT,
    epochs: Annotated[int, typer.Option(help="Fixed seconds to take.")] = USUAL_EPOCHS,
    antenna_name: antenna.Name = None,
    antex: antenna.Antex = None,
    phase_centre_offset: antenna.PhaseCentreOffset = None,
    baud: options.Baud = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Stand on a control point of the job, and see how far out the solution is."""
    require_sound(epochs)
    pole = AntennaSetup(
        antenna_height, model=antenna.model(antenna_name, antex, phase_centre_offset)
    )
    with Job.open(folder) as job:
        tools.known_position(job, name)
        raw, is_live = (
            _from_unit(config, epochs)
            if receiver == _UNIT
            else asyncio.run(_directly(receiver, baud, epochs))
        )
        found = tools.add_known_point_check(job, name, pole, raw, replayed=not is_live)
    if as_json:
        return print_json(known_point_document(found))
    rows = [("Measured less known, mm", "Bias", "σ", "RMS")]
    for title, statistics in (("all", found.before), ("within 3σ", found.after)):
        for axis, spread in (
            ("North", statistics.north),
            ("East", statistics.east),
            ("Up", statistics.up),
        ):
            if spread:
                bias, deviation, rms = (f"{1000 * each:z.1f}" for each in spread)
                rows.append((f"{axis}, {statistics.epochs} epochs ({title})", bias, deviation, rms))
    print_table(rows, right=range(1, 4))
    return print(
        "SIMULATED. " * found.simulated + "It is kept in the job, and the report plots it."
    )


def _from_unit(config: Path | None, epochs: int) -> tuple[bytes, bool]:
    with progress_bar("Fixed epochs") as show:
        reply = ask(
            UnitPaths.of(config),
            Gather(epochs=epochs).model_dump_json(),
            lambda told: show(told["epochs"] / epochs),
            2 * epochs + 90,
        )
    return Gathered.model_validate_json(to_json(reply)).raw, True


async def _directly(receiver: str, baud: int | None, epochs: int) -> tuple[bytes, bool]:
    async with open_source(receiver, baud) as source:
        with progress_bar("Fixed epochs") as show:
            events = receiver_events(source, ReceiverSettings())
            return await gather_fixed(events, epochs, lambda n: show(n / epochs)), source.is_live
