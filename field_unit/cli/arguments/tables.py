"""The options that answer what a table of points leaves unclear."""

from typing import Annotated

import typer

from field_unit.exchange.heights import Surface

Columns = Annotated[
    str | None,
    typer.Option(
        metavar="LIST",
        help="What a table's columns hold, among name, Y, X, lat, lon, Z, h, H, code, note "
        "and - for one to pass over.",
    ),
]
HeightOfZ = Annotated[
    Surface | None,
    typer.Option(help="Which height the file's Z is. It is usually the orthometric one."),
]
