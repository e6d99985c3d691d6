"""The options that say how an antenna stands over its mark."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments.options import length_option
from field_unit.geodesy.antenna import AntennaModel, Slant

Height = Annotated[
    float, length_option("The height from the mark to the antenna's base (ARP), in metres.")
]
Name = Annotated[
    str | None,
    typer.Option(
        "--antenna", metavar="MODEL", help="The antenna's IGS name, which gives its phase centre."
    ),
]
Antex = Annotated[
    Path | None, typer.Option(metavar="FILE", help="An ANTEX file in which to look the antenna up.")
]
PhaseCentreOffset = Annotated[
    float | None, length_option("The height of the L1 phase centre above the antenna's base.")
]
SlantRadius = Annotated[
    float | None,
    length_option("If the height was taped on the slant: the radius of the edge that was taped."),
]
SlantOffset = Annotated[
    float | None, length_option("The height of that edge above the antenna's base.")
]


def slant(radius: float | None, offset: float | None) -> Slant | None:
    if radius is None and offset is not None:
        raise InputError(
            Message("A slant offset needs the radius too."),
            remedy=Remedy(cli="Give --slant-radius."),
            code="missing_option",
        )
    return None if radius is None else Slant(radius, offset or 0.0)


def model(name: str | None, antex: Path | None, offset: float | None) -> AntennaModel | None:
    from field_unit.geodesy.antex import find_antenna
    from field_unit.rules.names import clean_text

    if antex and (name is None or offset is not None):
        raise InputError(
            Message("An ANTEX file is for looking up a model."),
            remedy=Remedy(cli="With --antex, give --antenna and no --phase-centre-offset."),
            code="conflicting_options",
        )
    if offset is not None:
        return AntennaModel(clean_text(name or "unnamed antenna", "antenna name"), offset)
    return None if name is None else find_antenna(name, antex)
