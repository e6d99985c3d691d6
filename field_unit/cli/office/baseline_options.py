"""The options that say how a baseline is solved."""

from typing import Annotated

import typer

from field_unit.cli.arguments import options
from field_unit.office.baseline.method import BaselineOptions, Troposphere

Mask = Annotated[
    float, typer.Option(parser=options.number, metavar="DEGREES", help="The lowest satellite.")
]
Systems = Annotated[
    str | None, typer.Option(metavar="LIST", help="Such as GPS,Galileo. Default: all four.")
]
Air = Annotated[Troposphere | None, typer.Option("--troposphere", help="Default: by the line.")]


def wishes(mask: float, systems: str | None, troposphere: Troposphere | None) -> BaselineOptions:
    return BaselineOptions(
        mask,
        BaselineOptions().systems if systems is None else options.systems(systems),
        troposphere,
    )
