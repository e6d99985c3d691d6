"""Gathers the commands of `field-unit static`, in the order that its help lists them."""

import typer

from field_unit.cli.static import importing as static_importing
from field_unit.cli.static import pocket as static_pocket
from field_unit.cli.static import sessions as static_sessions
from field_unit.cli.static import start as static_start

static = typer.Typer()
static.command()(static_start.start)
static.command()(static_sessions.status)
static.command()(static_sessions.stop)
static.command()(static_start.resume)
static.command()(static_sessions.edit)
static.command()(static_sessions.pack)
static.command("list")(static_sessions.list_)
static.command()(static_pocket.card)
static.command("import")(static_importing.import_)
