"""Options that say something of one point of a network: its class, or its velocity."""

from collections.abc import Callable, Sequence
from typing import Annotated, TypeVar

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.geodesy.control_kinds import CLASSED_KINDS, ControlKind
from field_unit.network.model import Vector, as_vector
from field_unit.office.classing import no_such_class
from field_unit.rules.names import clean_name

T = TypeVar("T")

Classes = Annotated[
    list[str] | None,
    typer.Option(
        "--class",
        metavar="NAME=CLASS",
        help="The class of a new point under article 23 (c1, c2 or c3), or of control that has "
        "none; may be repeated.",
    ),
]
Velocities = Annotated[
    list[str] | None,
    typer.Option(
        "--velocity",
        metavar="NAME=VX,VY,VZ",
        help="A point's velocity from the national model, in ECEF metres a year; may be repeated.",
    ),
]


def classes(texts: Sequence[str] | None) -> dict[str, ControlKind]:
    return _by_name(texts or (), "G2520001=c2", _kind)


def velocities(texts: Sequence[str] | None) -> dict[str, Vector]:
    form = Message("VX,VY,VZ in metres a year")
    return _by_name(
        texts or (),
        "G2520001=-0.0213,0.0041,0.0125",
        lambda text: as_vector(options.numbers(text, form, 3)),
    )


def _kind(text: str) -> ControlKind:
    if (word := text.strip().lower()) in CLASSED_KINDS:
        return ControlKind(word)
    raise no_such_class(text)


def _by_name(texts: Sequence[str], example: str, read: Callable[[str], T]) -> dict[str, T]:
    found: dict[str, T] = {}
    for text in texts:
        name, _, rest = text.rpartition("=")
        if not name.strip():
            raise InputError(
                Message("Cannot read {text!r}.", text=text),
                remedy=Remedy("Write {form}.", form=example),
                code="bad_value",
            )
        name, value = clean_name(name), read(rest)
        if found.setdefault(name, value) != value:
            raise InputError(
                Message("{name} is there twice.", name=name),
                remedy=Remedy("Remove one."),
                code="duplicate_name",
            )
    return found
