"""The options that say how a baseline is solved."""

from typing import Annotated

import typer

from field_unit.cli.arguments import options
from field_unit.office.baseline.method import BaselineOptions, Troposphere

Mask = Annotated[
    float,
    typer.Option(
        parser=options.number,
        metavar="DEGREES",
        help="The elevation mask: lower satellites are not used.",
    ),
]
Systems = Annotated[
    str | None,
    typer.Option(
        metavar="LIST", help="The satellite systems to use, such as GPS,Galileo. Default: all four."
    ),
]
TroposphereChoice = Annotated[
    Troposphere | None,
    typer.Option(
        "--troposphere", help="How to treat the troposphere. Default: chosen for each baseline."
    ),
]


def read(mask: float, systems: str | None, troposphere: Troposphere | None) -> BaselineOptions:
    return BaselineOptions(
        mask,
        BaselineOptions().systems if systems is None else options.systems(systems),
        troposphere,
    )
