"""Questions on stderr. Ctrl-C or Ctrl-D raises `typer.Abort`."""

from collections.abc import Sequence
from typing import TypeVar

import typer

from drivers.message import Message, Term
from field_unit.cli.terminal.output import say
from field_unit.cli.terminal.streams import without_accents

_Choice = TypeVar("_Choice", bound=Term)


def prompt(question: Message, *, may_be_empty: bool = False, hidden: bool = False) -> str:
    default = "" if may_be_empty else None
    return str(typer.prompt(say(question), default, hidden, show_default=False, err=True))


def choose(question: Message, choices: Sequence[_Choice]) -> _Choice:
    """Asks until the answer begins just one choice, in the terminal's language or in English."""
    while True:
        answer = _folded(prompt(question).strip())
        meant = [
            choice
            for choice in choices
            if any(_folded(word).startswith(answer) for word in (say(choice), choice.value))
        ]
        if answer and len(meant) == 1:
            return meant[0]


def _folded(text: str) -> str:
    """So that Turkish can be typed in capitals, or on an English keyboard."""
    return without_accents(text).lower()
