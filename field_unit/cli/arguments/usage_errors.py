"""What is wrong with a command line, as messages of our own, since typer's are English only."""

from collections.abc import Collection

from drivers.errors import InputError
from drivers.message import Message, Remedy

PROGRAM = "field-unit"


def usage_error(path: str, cause: Message, *, code: str) -> InputError:
    """`path` is the command as far as it was understood, such as "field-unit job new"."""
    return InputError(cause, remedy=Remedy(cli="See `{command} --help`.", command=path), code=code)


def require_command(
    path: str, typed: str | None, commands: Collection[str], options: Collection[str] = ("--help",)
) -> None:
    if typed is None:
        cause = Message("A command is missing: {commands}.", commands=list(commands))
        raise usage_error(path, cause, code="missing_command")
    if typed.startswith("-"):
        raise unknown_option(path, typed, options)
    if typed not in commands:
        cause = Message("There is no command {name!r}.", name=typed)
        raise _misspelt(path, cause, typed, commands, code="no_such_command")


def unknown_option(path: str, typed: str, options: Collection[str]) -> InputError:
    cause = Message("There is no option {option}.", option=typed)
    return _misspelt(path, cause, typed, options, code="no_such_option")


def _misspelt(
    path: str, cause: Message, typed: str, known: Collection[str], *, code: str
) -> InputError:
    from difflib import get_close_matches

    if similar := get_close_matches(typed, known, cutoff=0.7):
        remedy = Remedy(
            cli="Try {similar: or }, or see `{command} --help`.", similar=similar, command=path
        )
        return InputError(cause, remedy=remedy, code=code)
    return usage_error(path, cause, code=code)
