"""How far long work has come, on stderr. Short work shows nothing."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from field_unit.cli.terminal.output import Words, say

_QUIET_SECONDS = 1.0
_LOG_SECONDS = 5.0  # where a line cannot be redrawn


@contextmanager
def progress_bar(what: Words) -> Iterator[Callable[[float], None]]:
    is_terminal = sys.stderr.isatty()
    due, was_shown = monotonic() + _QUIET_SECONDS, False

    def show(share: float) -> None:
        nonlocal due, was_shown
        if monotonic() >= due:
            due, was_shown = monotonic() + (0.2 if is_terminal else _LOG_SECONDS), True
            print(f"{say(what)}: {share:4.0%}", end="\r" if is_terminal else "\n", file=sys.stderr)

    try:
        yield show
    finally:
        if is_terminal and was_shown:
            print("\x1b[K", end="", file=sys.stderr, flush=True)
