"""A command's help, made from what typer knows of its parameters."""

import re
from collections.abc import Iterator
from pathlib import Path

from typer._click import Command
from typer.core import TyperArgument, TyperGroup, TyperOption

from drivers.message import Message
from field_unit.cli.terminal.help_page import HELP_OPTION, Row, help_words, print_help, print_menu
from field_unit.cli.terminal.output import Words, say

Parameter = TyperArgument | TyperOption

_PLACEHOLDERS: dict[object, str] = {int: "N", float: "NUMBER", Path: "PATH", list[Path]: "PATH"}
_HAS_WORD = re.compile("[A-Z]{2}")  # unlike M, or X,Y,Z


def print_for(command: Command, path: str) -> None:
    if isinstance(command, TyperGroup):
        members = [(name, _paragraphs(each)[0]) for name, each in command.commands.items()]
        return print_menu(path, _paragraphs(command), {"Commands": members})
    shown = [each for each in parameters_of(command) if not each.hidden]
    arguments = [each for each in shown if isinstance(each, TyperArgument)]
    options = [_option_row(each) for each in shown if isinstance(each, TyperOption)]
    return print_help(
        [path, Message("[OPTIONS]"), *map(_in_usage, arguments)],
        _paragraphs(command),
        {
            Message("Arguments"): [(say(name_of(each)), _description(each)) for each in arguments],
            Message("Options"): [*options, HELP_OPTION],
        },
    )


def texts(command: Command) -> Iterator[str]:
    """What the help of a command, or of a group and its members, looks up in the catalogue."""
    yield from _paragraphs(command)
    for parameter in parameters_of(command):
        if parameter.help:
            yield parameter.help
        if _HAS_WORD.search(placeholder := _placeholder(parameter)):
            yield placeholder
    if isinstance(command, TyperGroup):
        yield "Commands"
        for member in command.commands.values():
            yield from texts(member)


def parameters_of(command: Command) -> list[Parameter]:
    return [each for each in command.params if isinstance(each, Parameter)]


def name_of(parameter: Parameter) -> Words:
    """An option's flag, or the word that stands for an argument."""
    is_option = isinstance(parameter, TyperOption)
    return parameter.opts[0] if is_option else help_words(_placeholder(parameter))


def choices_of(parameter: Parameter) -> list[str]:
    """As they are typed, which is English in every language."""
    kind = parameter.type_descriptor
    choices = [str(getattr(each, "value", each)) for each in kind.choices or ()]
    return choices if kind.case_sensitive else [each.lower() for each in choices]


def range_of(parameter: Parameter) -> Message | None:
    least, most = parameter.min, parameter.max
    if least is None:
        return None if most is None else Message.within("range", "at most {most}", most=most)
    if most is None:
        return Message.within("range", "at least {least}", least=least)
    return Message.within("range", "{least} to {most}", least=least, most=most)


def _paragraphs(command: Command) -> list[str]:
    return [" ".join(each.split()) for each in (command.help or "").split("\n\n")]


def _placeholder(parameter: Parameter) -> str:
    if isinstance(parameter, TyperOption) and parameter.is_flag:
        return ""
    if metavar := parameter.metavar:
        word = metavar.removesuffix("...")
        return word[1:-1] if word.startswith("[") else word
    kind = parameter.type_descriptor.annotation
    return "|".join(choices_of(parameter)) or _PLACEHOLDERS.get(kind, "TEXT")


def _in_usage(argument: TyperArgument) -> str:
    name = say(name_of(argument))
    return (name if argument.required else f"[{name}]") + ("" if argument.nargs == 1 else "...")


def _option_row(option: TyperOption) -> Row:
    flags = ", ".join((*option.opts, *option.secondary_opts))
    return f"{flags} {say(help_words(_placeholder(option)))}".rstrip(), _description(option)


def _description(parameter: Parameter) -> str:
    default = getattr(parameter.default, "value", parameter.default)
    has_default = parameter.show_default and not isinstance(default, bool)
    notes = [
        Message("default: {default}", default=default)
        if has_default and default not in (None, "", (), [])
        else None,
        range_of(parameter),
        Message("required") if parameter.required and isinstance(parameter, TyperOption) else None,
    ]
    bracketed = "; ".join(say(note) for note in notes if note)
    return f"{say(help_words(parameter.help or ''))}  {bracketed and f'[{bracketed}]'}".strip()
