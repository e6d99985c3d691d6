"""Turns pydantic's refusal of a settings file or a request into an error in our own words."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from drivers.errors import FieldUnitError, InputError
from drivers.message import Message, Remedy

# Gives the label that a form shows for a key, if it shows one.
Labels = Callable[[str], Message | None]

_CORRECT_IT = Remedy("Correct it.")
_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")
_MISSING_KEY = ("missing", "missing_argument", "union_tag_not_found")
# In a location, pydantic also names the branch of a union that it tried.
_BRANCH = re.compile(r"constrained-\w+|[\w-]*\[.*\]")


def explained(
    error: ValidationError, name: str | Message, labels: Labels | None = None
) -> InputError:
    """`name` is the file's or the request's. With `labels` it is a form, which shows no keys."""
    # A misspelt key is also a missing one, and the spelling is the better clue.
    problem = min(error.errors(), key=lambda found: found["type"] not in _UNKNOWN_KEY)
    reason, code = _reason_and_code(problem)
    path = _path(problem)
    field = next((part for part in reversed(path) if isinstance(part, str)), None)
    if labels and problem["type"] == "value_error" and (not field or _is_whole_sentence(problem)):
        return InputError(reason, code=code)
    if labels and field and problem["type"] not in _UNKNOWN_KEY:  # only a script sends those
        name, path = (label, []) if (label := labels(field)) else (name, [field])
    if path:
        key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in path)
        message = Message("{name}, {key}: {reason}", name=name, key=key, reason=reason.cause)
    else:
        message = Message("{name}: {reason}", name=name, reason=reason.cause)
    return InputError(message, remedy=reason.remedy, code=code)


@contextmanager
def naming_the_key() -> Iterator[None]:
    """For use in a validator, so that `explained` can add the key to an InputError from within."""
    try:
        yield
    except InputError as error:
        raise ValueError(error) from error


def _is_whole_sentence(problem: ErrorDetails) -> bool:
    """An error of our own from within a validator names its subject itself."""
    return any(isinstance(each, FieldUnitError) for each in problem["ctx"]["error"].args)


def _path(problem: ErrorDetails) -> list[str | int]:
    if problem["type"] in _UNKNOWN_KEY:
        return list(problem["loc"])
    return [part for part in problem["loc"] if not _BRANCH.fullmatch(str(part))]


def _reason_and_code(problem: ErrorDetails) -> tuple[Message, str]:
    kind, context = problem["type"], problem.get("ctx", {})
    match getattr(context.get("error"), "args", None):
        case (FieldUnitError() as refusal,):
            return refusal.message, refusal.code
        case (Message() as message,):
            return message.with_remedy(message.remedy or _CORRECT_IT), "bad_value"
    if kind in _UNKNOWN_KEY:
        return Message("no such key.", remedy=_CORRECT_IT), "unknown_key"
    if kind in _MISSING_KEY:
        return Message("missing.", remedy=_CORRECT_IT), "missing_key"
    if kind in ("json_invalid", "json_type"):
        return Message("not valid JSON.", remedy=_CORRECT_IT), "not_json"
    reason = _out_of_bounds(kind, context) or _wrong_type(kind) or Message("not a valid value.")
    return reason.with_remedy(_CORRECT_IT), "bad_value"


def _out_of_bounds(kind: str, context: Mapping[str, Any]) -> Message | None:
    match kind:
        case "greater_than":
            return Message("should be greater than {limit:.10g}.", limit=context["gt"])
        case "greater_than_equal":
            return Message("should be at least {limit:.10g}.", limit=context["ge"])
        case "less_than":
            return Message("should be less than {limit:.10g}.", limit=context["lt"])
        case "less_than_equal":
            return Message("should be at most {limit:.10g}.", limit=context["le"])
        case "too_short":
            return Message.counted(
                "should have at least {count} item.",
                "should have at least {count} items.",
                count=context["min_length"],
            )
        case "too_long":
            return Message.counted(
                "should have at most {count} item.",
                "should have at most {count} items.",
                count=context["max_length"],
            )
        case "string_too_short":
            return Message.counted(
                "should have at least {count} character.",
                "should have at least {count} characters.",
                count=context["min_length"],
            )
        case "string_too_long":
            return Message.counted(
                "should have at most {count} character.",
                "should have at most {count} characters.",
                count=context["max_length"],
            )
        case "string_pattern_mismatch" | "string_unicode":
            return Message("empty, or holds a character that it may not.")
        case "enum" | "literal_error" | "union_tag_invalid":
            # pydantic gives the choices only as one text: 'a', 'b' or 'c'.
            choices = context.get("expected") or context["expected_tags"]
            return Message("should be {choices: or }.", choices=choices.rsplit(" or ", 1))
    return None


def _wrong_type(kind: str) -> Message | None:
    """By the first word of pydantic's error type: int_type, int_parsing, int_from_float..."""
    match kind.removeprefix("frozen_").split("_"):
        case ["int", "type"]:
            return Message("should be a whole number, without quotes or a unit.")
        case ["int", *_]:
            return Message("should be a whole number.")
        case ["float", "type"]:
            return Message("should be a number, without quotes or a unit.")
        case ["float" | "finite", *_]:
            return Message("should be a number.")
        case ["bool", *_]:
            return Message("should be true or false.")
        case ["string" | "bytes" | "path", *_]:
            return Message("should be text in quotes.")
        case ["list" | "tuple" | "set" | "iterable" | "arguments", *_] | ["named", "tuple", *_]:
            return Message("should be a list in square brackets.")
        case ["unexpected", "positional", *_]:
            return Message("one value too many.")
        case ["dict" | "mapping" | "model" | "dataclass", *_]:
            return Message("should be a table of keys and values.")
        case ["datetime" | "date" | "timezone", *_]:
            return Message("should be a date and time, such as 2026-03-14T09:30:00+03:00.")
        case ["time", "delta", *_]:
            return Message("should be a number of seconds.")
        case ["time", *_]:
            return Message("should be a time of day, such as 09:30:00.")
    return None
