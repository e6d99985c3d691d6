"""Results on stdout; progress, warnings and errors on stderr. Users' text is never markup."""

import sys
from collections.abc import Collection, Iterable, Sequence
from datetime import timedelta
from enum import IntEnum
from math import ceil

from drivers.message import Message, Remedy, Term
from field_unit.documents.encoding import as_json
from field_unit.language.speaker import Speaker, terminal_language


class ExitCode(IntEnum):
    DONE = 0
    NOT_MET = 1
    BAD_INPUT = 2
    DEVICE_FAILED = 3


Words = Message | Remedy | Term | str  # plain text is a name, a path or a number


def speaker() -> Speaker:
    return Speaker(terminal_language())


def say(what: Words) -> str:
    return speaker().say(what)


def show(*lines: Words) -> None:
    for line in lines:
        print(say(line))


def complain(what: Words) -> None:
    print("".join(c if c.isprintable() else " " for c in say(what)), file=sys.stderr, flush=True)


def warn(*warnings: Message | str | None) -> None:
    for warning in filter(None, warnings):
        complain(Message("Warning: {warning}", warning=warning))


def print_json(document: object) -> None:
    print(as_json(document))


def metres(value: float | None) -> str:
    return "-" if value is None else f"{value:z.3f}"


def countdown(seconds: float | None) -> str:
    if seconds is None:
        return "no rule, so no countdown"
    return f"{clock(seconds)} of qualifying time" if seconds else "the rule's time is reached"


def clock(seconds: float) -> str:
    return str(timedelta(seconds=ceil(seconds)))


def print_table(rows: Iterable[Sequence[Words]], *, right: Collection[int] = ()) -> None:
    """Never cut to the terminal's width: half a coordinate is worse than a wrapped line."""
    lines = [list(map(speaker().say, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for row in lines:
        cells = (
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())
