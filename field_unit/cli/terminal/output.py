"""Results on stdout; progress, warnings and errors on stderr. Users' text is never markup."""

import sys
from collections.abc import Collection, Iterable, Sequence
from datetime import timedelta
from enum import IntEnum
from math import ceil

from field_unit.documents.checks import as_json


class ExitCode(IntEnum):
    DONE = 0
    NOT_MET = 1
    BAD_INPUT = 2
    DEVICE_FAILED = 3


def complain(sentence: str) -> None:
    print("".join(c if c.isprintable() else " " for c in sentence), file=sys.stderr, flush=True)


def warn(*sentences: str | None) -> None:
    for sentence in filter(None, sentences):
        complain(f"Warning: {sentence}")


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


def print_table(rows: Iterable[Sequence[str]], *, right: Collection[int] = ()) -> None:
    """Never cut to the terminal's width: half a coordinate is worse than a wrapped line."""
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())
