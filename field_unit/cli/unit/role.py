"""`field-unit role`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import complain
from field_unit.cli.unit.status import print_status
from field_unit.cli.unit.status_rows import base_phase
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.client import Reply, ask
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import TakeRole


def role(
    name: Annotated[Role, typer.Argument(metavar="rover|base|static|idle", case_sensitive=False)],
    corrections: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="A rover's sources, the best first; or an empty text."),
    ] = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Change the running unit's role. It keeps the role through a power cut."""
    if corrections is not None and name is not Role.ROVER:
        raise InputError("Only a rover takes corrections; leave out --corrections.")
    sources = None if corrections is None else tuple(corrections.replace(",", " ").split())
    take_role(config, TakeRole(role=name, corrections=sources), as_json=as_json)


def take_role(config: Path | None, command: TakeRole, *, as_json: bool) -> None:
    shown = ""

    def show(state: Reply) -> None:
        nonlocal shown
        if (phase := base_phase(state["base"])) != shown:
            complain(shown := phase)

    try:
        print_status(ask(UnitPaths.of(config), command.model_dump_json(), show), as_json=as_json)
    except KeyboardInterrupt:
        complain(f"The unit carries on as {command.role}; `field-unit role idle` stops it.")
        raise
