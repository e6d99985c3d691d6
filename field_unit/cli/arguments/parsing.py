"""Runs a command on its arguments.

Typer reads a function's signature, splits the arguments and converts the values. It prints
nothing: help and usage errors are made here, from its data, so that they can be translated.
"""

import signal
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path

import typer
from typer._click import Command
from typer._click.exceptions import BadOptionUsage, MissingParameter, NoSuchOption
from typer.core import TyperGroup, TyperOption

from drivers.errors import InputError
from drivers.message import Message
from field_unit.cli.arguments import command_help
from field_unit.cli.arguments.command_help import Parameter, choices_of, name_of, parameters_of
from field_unit.cli.arguments.usage_errors import require_command, unknown_option, usage_error
from field_unit.cli.terminal.output import ExitCode


def load(name: str, module: str, summary: str) -> Command:
    found = getattr(import_module(f"field_unit.cli.{module}"), name)
    app = typer.Typer()
    if isinstance(found, typer.Typer):
        app.add_typer(found, name=name)
    else:
        app.command(name)(found)
    command = typer.main.get_group(app).commands[name]
    command.help = "\n\n".join(dict.fromkeys(filter(None, (summary, command.help))))
    return command


def invoke(command: Command, path: str, arguments: Sequence[str]) -> int:
    """Returns the exit code. `path` is what was typed to reach the command."""
    if isinstance(command, TyperGroup):
        return _invoke_member(command, path, arguments)
    typed, left_over = _split(command, path, arguments)
    if typed.get("help"):
        command_help.print_for(command, path)
        return ExitCode.DONE
    if left_over:
        cause = Message.counted(
            "The argument {arguments: } is not expected.",
            "The arguments {arguments: } are not expected.",
            count=len(left_over),
            arguments=left_over,
        )
        raise usage_error(path, cause, code="extra_argument")
    try:
        with _converted(command, path, arguments, typed) as context:
            return int(command.invoke(context) or ExitCode.DONE)
    except typer.Abort:  # Ctrl-C or Ctrl-D at a prompt
        return 128 + signal.SIGINT


def _invoke_member(group: TyperGroup, path: str, arguments: Sequence[str]) -> int:
    name = arguments[0] if arguments else None
    if name == "--help":
        command_help.print_for(group, path)
        return ExitCode.DONE
    require_command(path, name, group.commands)
    return invoke(group.commands[arguments[0]], f"{path} {name}", arguments[1:])


def _split(
    command: Command, path: str, arguments: Sequence[str]
) -> tuple[dict[str, object], list[str]]:
    """The text typed for each parameter, and the arguments that no parameter takes."""
    options = {
        flag: each
        for each in command.get_params(typer.Context(command))
        if isinstance(each, TyperOption)
        for flag in (*each.opts, *each.secondary_opts)
    }
    try:
        typed, left_over, _ = command.make_parser(typer.Context(command)).parse_args([*arguments])
    except NoSuchOption as error:
        raise unknown_option(path, error.option_name, options) from error
    except BadOptionUsage as error:
        if options[error.option_name].is_flag:
            cause = Message("{option} takes no value.", option=error.option_name)
            raise usage_error(path, cause, code="unexpected_value") from error
        cause = Message("{option} needs a value.", option=error.option_name)
        raise usage_error(path, cause, code="missing_value") from error
    return typed, left_over


def _converted(
    command: Command, path: str, arguments: Sequence[str], typed: Mapping[str, object]
) -> typer.Context:
    context = typer.Context(command, info_name=path)
    try:
        command.parse_args(context, [*arguments])
    except typer.BadParameter as error:
        parameter = next(each for each in parameters_of(command) if each is error.param)
        if isinstance(error, MissingParameter):
            raise _missing(path, parameter) from error
        raise _invalid(path, parameter, typed[parameter.name]) from error
    return context


def _missing(path: str, parameter: Parameter) -> InputError:
    if isinstance(parameter, TyperOption):
        cause = Message("The option {option} is missing.", option=name_of(parameter))
        return usage_error(path, cause, code="missing_option")
    cause = Message("The argument {argument} is missing.", argument=name_of(parameter))
    return usage_error(path, cause, code="missing_argument")


def _invalid(path: str, parameter: Parameter, typed: object) -> InputError:
    name, kind = name_of(parameter), parameter.type_descriptor
    texts = list(map(str, typed)) if isinstance(typed, list | tuple) else [str(typed)]
    text = " ".join(texts)
    if choices := choices_of(parameter):
        cause = Message(
            "{name} takes one of {choices}, not {text!r}.", name=name, choices=choices, text=text
        )
        return usage_error(path, cause, code="not_a_choice")
    if (limits := command_help.range_of(parameter)) and _reads_as(kind.annotation, text):
        cause = Message(
            "{text} is out of range for {name} ({limits}).", name=name, limits=limits, text=text
        )
        return usage_error(path, cause, code="out_of_range")
    if kind.annotation is int:
        cause = Message("{name} takes a whole number, not {text!r}.", name=name, text=text)
        return usage_error(path, cause, code="not_a_whole_number")
    if kind.annotation in (Path, list[Path]):
        absent = [each for each in texts if not Path(each).exists()]
        if absent:
            cause = Message("{path} does not exist.", path=absent[0])
            return usage_error(path, cause, code="no_such_file")
        cause = Message("{path} cannot be read.", path=text)
        return usage_error(path, cause, code="cannot_read")
    cause = Message("{name} cannot be {text!r}.", name=name, text=text)
    return usage_error(path, cause, code="bad_value")


def _reads_as(kind: object, text: str) -> bool:
    try:
        (int if kind is int else float)(text)
    except ValueError:
        return False
    return True
