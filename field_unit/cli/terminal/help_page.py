"""Lays out a page of help. Its texts are English in the source, and translated when printed."""

import os
from collections.abc import Iterable, Mapping, Sequence
from textwrap import wrap

from drivers.message import Message
from field_unit.cli.terminal.output import Words, say

Row = tuple[str, Words]  # what is typed, and what it does

HELP_OPTION: Row = ("--help", Message("Show this help and exit."))
_VERSION_OPTION: Row = ("--version", Message("Show the version."))
_WIDEST_FIRST_COLUMN = 28


def help_words(english: str) -> Message:
    return Message.looked_up("help", english)


def print_menu(
    path: str,
    about: Iterable[str],
    commands: Mapping[str, Sequence[tuple[str, str]]],
    *,
    has_version: bool = False,
) -> None:
    """The help of the program or of a group: under each heading, commands with their summaries."""
    sections: dict[Message, Sequence[Row]] = {
        help_words(heading): [(name, help_words(summary)) for name, summary in rows]
        for heading, rows in commands.items()
    }
    sections[Message("Options")] = [_VERSION_OPTION, HELP_OPTION] if has_version else [HELP_OPTION]
    print_help([path, Message("COMMAND [ARGUMENTS]...")], about, sections)


def print_help(
    usage: Iterable[Words], about: Iterable[str], sections: Mapping[Message, Sequence[Row]]
) -> None:
    print(say(Message("Usage: {usage: }", usage=usage)))
    for paragraph in about:
        print("", *_wrapped(help_words(paragraph), 2), sep="\n")
    lengths = (len(typed) for rows in sections.values() for typed, _ in rows)
    column = 4 + max(each for each in lengths if each <= _WIDEST_FIRST_COLUMN)
    for heading, rows in sections.items():
        if rows:
            print(f"\n{say(heading)}:")
        for typed, description in rows:
            first, *rest = _wrapped(description, column) or [""]
            fits = len(typed) + 4 <= column
            lines = [f"  {typed}{first[len(typed) + 2 :]}"] if fits else [f"  {typed}", first]
            print(*lines, *rest, sep="\n")


def _wrapped(text: Words, indent: int) -> list[str]:
    """A flag or a path is never split, so that it can be copied."""
    lines = wrap(say(text), _width() - indent, break_on_hyphens=False, break_long_words=False)
    return [" " * indent + line for line in lines]


def _width() -> int:
    try:
        return min(max(os.get_terminal_size().columns or 80, 60), 100) - 1
    except OSError:
        return 79
