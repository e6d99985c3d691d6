"""TOML that people edit by hand, checked against a model. An error names the key."""

import re
import tomllib
from typing import TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.validation import Labels, explained, naming_the_key

__all__ = ["Labels", "Table", "explained", "naming_the_key", "parse_toml"]

# Before Python 3.14, tomllib says where and why only in its error's text.
_PLACE = re.compile(r"\(at line (?P<line>\d+), column (?P<column>\d+)\)$")
_REPEATED = re.compile("overwrite|twice|Duplicate")


class Table(BaseModel):
    """A table of settings, in which a misspelt key is an error and never silently ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


T = TypeVar("T", bound=Table)


def parse_toml(
    text: str,
    model: type[T],
    name: str | Message,
    context: object = None,
    labels: Labels | None = None,
) -> T:
    try:
        return model.model_validate(tomllib.loads(f"{text}\n"), context=context)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise _not_toml(name, str(error)) from error
    except ValidationError as error:
        raise explained(error, name, labels) from error


def _not_toml(name: str | Message, complaint: str) -> InputError:
    if place := _PLACE.search(complaint):
        message = Message(
            "{name} is not valid TOML (at line {line}, column {column}).",
            name=name,
            line=int(place["line"]),
            column=int(place["column"]),
        )
    else:
        message = Message("{name} is not valid TOML.", name=name)
    if _REPEATED.search(complaint):
        remedy = Remedy("Give each name once.")
    else:
        remedy = Remedy("Use straight quotes, plain spaces and decimal points.")
    return InputError(message, remedy=remedy, code="not_toml")
