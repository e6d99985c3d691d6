"""The options that say how an antenna stands over its mark."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments.options import length_option
from field_unit.geodesy.antenna import AntennaModel, Slant
from field_unit.geodesy.antex import find_antenna

Height = Annotated[float, length_option("From the mark to the antenna's base (ARP).")]
Name = Annotated[str | None, typer.Option("--antenna", metavar="MODEL", help="Its IGS name.")]
Antex = Annotated[Path | None, typer.Option(metavar="FILE", help="Where to look it up.")]
PhaseCentreOffset = Annotated[float | None, length_option("L1, above the ARP.")]
SlantRadius = Annotated[float | None, length_option("The height is slant, to this radius.")]
SlantOffset = Annotated[float | None, length_option("Of the taped edge above the ARP.")]


def slant(radius: float | None, offset: float | None) -> Slant | None:
    if radius is None and offset is not None:
        raise InputError("A slant offset needs the radius too; give --slant-radius.")
    return None if radius is None else Slant(radius, offset or 0.0)


def model(name: str | None, antex: Path | None, offset: float | None) -> AntennaModel | None:
    if antex and (name is None or offset is not None):
        raise InputError("--antex looks up a model; give --antenna and no --phase-centre-offset.")
    if offset is not None:
        from field_unit.rules.names import clean_text  # it brings the rule book's models along

        return AntennaModel(clean_text(name or "unnamed antenna", "antenna name"), offset)
    return None if name is None else find_antenna(name, antex)
