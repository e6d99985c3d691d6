"""`field-unit status`: the running unit's state, once or live."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated

import typer

from drivers.errors import LinkError
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, print_table, say
from field_unit.cli.terminal.rows import ALARM, Row
from field_unit.cli.unit.status_rows import status_rows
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
    paths = UnitPaths.of(config)
    state = ask_status(paths)
    if once or as_json or not sys.stdout.isatty():
        return print_status(state, as_json=as_json)

    def rows() -> list[Row]:
        try:
            return list(status_rows(ask_status(paths)))
        except LinkError as error:  # an old position must never look live
            return [(ALARM, error.message)]

    return watch(rows)


def print_status(state: Reply, *, as_json: bool) -> None:
    if as_json:
        print_json(state)
    else:
        print_table(status_rows(state))


def watch(read_rows: Callable[[], list[Row] | None]) -> None:
    """Redraws the rows until Ctrl-C, or until `read_rows` gives none."""
    from rich.live import Live
    from rich.table import Table
    from rich.text import Text

    with suppress(KeyboardInterrupt), Live(auto_refresh=False, screen=True) as live:
        while rows := read_rows():
            table = Table.grid(padding=(0, 2))
            table.add_column(no_wrap=True, style="bold")
            table.add_column(overflow="fold")
            for label, text in rows:
                style = "red" if label == ALARM else None
                table.add_row(Text(say(label)), Text(say(text)), style=style)
            live.update(table, refresh=True)
            time.sleep(_REFRESH_SECONDS)
