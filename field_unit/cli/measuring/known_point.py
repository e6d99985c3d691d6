"""`field-unit check`."""

from collections.abc import Sequence
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import antenna, options
from field_unit.cli.terminal.output import Words, print_json, print_table, show
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.survey.known_point import USUAL_EPOCHS, Findings, require_sound


def check(
    folder: options.JobFolder,
    name: options.PointName,
    antenna_height: antenna.Height,
    receiver: Annotated[
        str, typer.Option(metavar="SOURCE", help=options.SOURCE_OR_UNIT_HELP)
    ] = options.UNIT_SOURCE,
    epochs: Annotated[int, typer.Option(help="How many fixed epochs to take.")] = USUAL_EPOCHS,
    antenna_name: antenna.Name = None,
    antex: antenna.Antex = None,
    phase_centre_offset: antenna.PhaseCentreOffset = None,
    baud: options.Baud = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    from field_unit.cli.measuring.occupying import gather
    from field_unit.documents.known_points import known_point_document
    from field_unit.job import tools

    require_sound(epochs)
    pole = AntennaSetup(
        antenna_height, model=antenna.model(antenna_name, antex, phase_centre_offset)
    )
    with options.open_job(folder) as job:
        tools.known_position(job, name)
        raw, is_live = gather(receiver, baud, config, epochs)
        found = tools.add_known_point_check(job, name, pole, raw, replayed=not is_live)
    if as_json:
        print_json(known_point_document(found))
    else:
        _print_statistics(found)


def _print_statistics(found: Findings) -> None:
    rows: list[Sequence[Words]] = [
        (
            Message("Measured less known, mm"),
            Message.within("column", "Bias"),
            "σ",
            Message.within("column", "RMS"),
        )
    ]
    for selection, statistics in (
        (Message.within("epochs", "all"), found.before),
        (Message.within("epochs", "within 3σ"), found.after),
    ):
        for axis, spread in (
            (Message.within("axis", "North"), statistics.north),
            (Message.within("axis", "East"), statistics.east),
            (Message.within("axis", "Up"), statistics.up),
        ):
            if spread:
                title = Message(
                    "{axis}, {epochs} epochs ({selection})",
                    axis=axis,
                    epochs=statistics.epochs,
                    selection=selection,
                )
                rows.append((title, *(f"{1000 * each:z.1f}" for each in spread)))
    print_table(rows, right=range(1, 4))
    kept = Message("It is kept in the job, and the report plots it.")
    show(Message("SIMULATED. {sentence}", sentence=kept) if found.simulated else kept)
