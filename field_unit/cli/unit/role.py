"""`field-unit role`: makes the running unit a rover, a base or a static logger."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import complain
from field_unit.cli.unit.status import print_status
from field_unit.cli.unit.status_rows import base_phase
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.client import Reply, ask
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import TakeRole


def role(
    name: Annotated[
        Role,
        typer.Argument(
            metavar="ROLE", case_sensitive=False, help="One of rover, base, static and idle."
        ),
    ],
    corrections: Annotated[
        str | None,
        typer.Option(
            metavar="LIST",
            help="A rover's sources of corrections, the best first. An empty text means none.",
        ),
    ] = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    if corrections is not None and name is not Role.ROVER:
        raise InputError(
            Message("Only a rover takes corrections."),
            remedy=Remedy(cli="Leave out --corrections."),
            code="conflicting_options",
        )
    sources = None if corrections is None else tuple(map(str.strip, corrections.split(",")))
    take_role(config, TakeRole(role=name, corrections=sources), as_json=as_json)


def take_role(config: Path | None, command: TakeRole, *, as_json: bool) -> None:
    """Shows each phase of a base's set-up as it comes, and then the status."""
    shown: Message | None = None

    def show_phase(state: Reply) -> None:
        nonlocal shown
        if (phase := base_phase(state["base"])) != shown:
            complain(shown := phase)

    try:
        state = ask(UnitPaths.of(config), command.model_dump_json(), show_phase)
        print_status(state, as_json=as_json)
    except KeyboardInterrupt:
        complain(
            Message(
                "The unit carries on as {role}.",
                role=command.role,
                remedy=Remedy(cli="`field-unit role idle` stops it."),
            )
        )
        raise
