"""`field-unit status`."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated

import typer

from drivers.errors import LinkError
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, print_table
from field_unit.cli.unit.status_rows import Row, status_rows
from field_unit.controller.unit.client import Reply, ask_status
from field_unit.controller.unit.paths import UnitPaths

_REFRESH_SECONDS = 0.5


def status(
    config: options.ConfigFile = None,
    once: Annotated[
        bool, typer.Option("--once", help="Print it once, even in a terminal.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Show the running unit, live until Ctrl-C."""
    paths = UnitPaths.of(config)
    state = ask_status(paths)
    if once or as_json or not sys.stdout.isatty():
        return print_status(state, as_json=as_json)

    def rows() -> list[Row]:
        try:
            return list(status_rows(ask_status(paths)))
        except LinkError as error:  # an old position must never look live
            return [("ALARM", str(error))]

    return watch(rows)


def print_status(state: Reply, *, as_json: bool) -> None:
    if as_json:
        print_json(state)
    else:
        print_table(status_rows(state))


def watch(read_rows: Callable[[], list[Row] | None]) -> None:
    """Until Ctrl-C, or until there are none."""
    from rich.live import Live
    from rich.table import Table
    from rich.text import Text

    with suppress(KeyboardInterrupt), Live(auto_refresh=False, screen=True) as live:
        while rows := read_rows():
            table = Table.grid(padding=(0, 2))
            table.add_column(no_wrap=True, style="bold")
            table.add_column(overflow="fold")
            for label, text in rows:
                table.add_row(Text(label), Text(text), style="red" if label == "ALARM" else None)
            live.update(table, refresh=True)
            time.sleep(_REFRESH_SECONDS)
