"""A file's layers: what each holds, and taking only some of them."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents
from field_unit.exchange.listing import some

_MOST_NAMED = 20


class Layer(NamedTuple):
    """A layer's name, and how many things of each kind are on it."""

    name: str
    points: int
    lines: int
    texts: int
    is_hidden: bool  # in the CAD program, so that it is taken only if it is chosen


def layers_of(contents: Contents) -> list[Layer]:
    """None for a file that has no layers."""
    kinds = (contents.points, contents.lines, contents.texts)
    counts = [Counter(each.layer for each in kind) for kind in kinds]
    names = sorted(set(contents.other_layers).union(*counts), key=_caseless)
    points, lines, texts = counts
    return [
        Layer(name, points[name], lines[name], texts[name], name in contents.hidden_layers)
        for name in names
        if names != [""]
    ]


def chosen_layers(contents: Contents, wanted: Collection[str] | None, file: str) -> Contents:
    if wanted is None:
        return _without_hidden(contents, file) if contents.hidden_layers else contents
    chosen = matching([layer.name for layer in layers_of(contents)], wanted, file)
    return replace(
        contents,
        points=[each for each in contents.points if each.layer in chosen],
        lines=[each for each in contents.lines if each.layer in chosen],
        texts=[each for each in contents.texts if each.layer in chosen],
    )


def matching(names: list[str], wanted: Collection[str] | None, file: str) -> set[str]:
    """A name is matched in any case, as CAD does, unless a layer has exactly that name."""
    chosen = set(names if wanted is None else ())
    for name in wanted or ():
        alike = [name] if name in names else [n for n in names if _caseless(n) == _caseless(name)]
        if not alike:
            raise _no_such_layer(file, name, names)
        chosen.update(alike)
    return chosen


def _without_hidden(contents: Contents, file: str) -> Contents:
    """What the draughtsman has switched off is often an earlier design."""
    layers = layers_of(contents)
    if not (hidden := [layer.name for layer in layers if layer.is_hidden]):
        return contents
    left_out = Message(
        "These layers of {file} are switched off or frozen, and were left out: {layers}.",
        file=file,
        layers=some(hidden, _MOST_NAMED),
        remedy=Remedy(cli="To take one, name it with --layer.", page="To take one, tick it."),
    )
    if not (shown := [layer.name for layer in layers if not layer.is_hidden]):
        raise InputError(left_out, code="no_points")
    return replace(chosen_layers(contents, shown, file), warnings=[*contents.warnings, left_out])


def _caseless(name: str) -> str:
    return name.replace("İ", "i").replace("ı", "i").casefold()


def _no_such_layer(file: str, name: str, names: list[str]) -> InputError:
    return InputError(
        Message("{file} has no layer {name!r}.", file=file, name=name),
        remedy=Remedy("Choose among {layers}.", layers=some(names, _MOST_NAMED))
        if names
        else Remedy(cli="Leave out --layer, since it has none."),
        code="no_such_layer",
    )
