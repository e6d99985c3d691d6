"""The `field-unit` command. Each command's module is loaded only when that command is run."""

import logging
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from drivers.errors import FieldUnitError, InputError
from field_unit.cli.terminal.output import ExitCode, complain

# Command name to module. A module has a function, or a Typer group, of the command's name.
_COMMANDS = {
    "demo": "unit.demo",
    "job": "jobs.job",
    "measure": "measuring.measure",
    "points": "jobs.points",
    "hidden": "measuring.tools",
    "inverse": "measuring.tools",
    "area": "measuring.tools",
    "calibrate": "measuring.calibrate",
    "check": "measuring.known_point",
    "serve": "unit.serve",
    "pair": "unit.pair",
    "status": "unit.status",
    "role": "unit.role",
    "base": "base.group",
    "ntrip": "devices.ntrip",
    "radio": "devices.radio",
    "static": "static.group",
    "rinex": "office.rinex",
    "qc": "office.qc",
    "baseline": "office.baseline",
    "process": "office.process",
    "adjust": "office.adjust",
    "history": "jobs.history",
    "undo": "jobs.history",
    "redo": "jobs.history",
    "audit": "jobs.history",
    "rules": "reference.rules",
    "convert": "reference.convert",
    "time": "reference.convert",
    "decode": "devices.decode",
    "receiver": "devices.receiver",
    "record": "devices.record",
    "bluetooth": "devices.bluetooth",
    "doctor": "unit.doctor",
    "simulate": "unit.simulate",
}


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads cost more than they save
    sys.exit(run(sys.argv[1:]))


def run(arguments: Sequence[str]) -> int:
    """Returns the exit code. A failure is one sentence on stderr, never a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    logging.basicConfig(format="Warning: %(message)s", force=True)
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    try:
        app = _build(arguments[0] if arguments else "")
        code = app(list(arguments) or ["--help"], prog_name="field-unit", standalone_mode=False)
        sys.stdout.flush()
        return int(code or ExitCode.DONE)
    except FieldUnitError as error:
        complain(error.message)
        return ExitCode.BAD_INPUT if isinstance(error, InputError) else ExitCode.DEVICE_FAILED
    except typer.TyperException as error:
        complain(f"{error.format_message().rstrip('.')}; see --help.")
        return ExitCode.BAD_INPUT
    except (typer.Abort, KeyboardInterrupt):
        return 128 + signal.SIGINT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except OSError as error:
        complain(f"The system refused ({error}); check the path, its permissions and the disk.")
        return ExitCode.DEVICE_FAILED


def help_texts() -> Iterator[str]:
    """Every text that `--help` can show, for the catalogues."""
    waiting: list[Any] = [typer.main.get_command(_build(""))]
    while waiting:
        command = waiting.pop(0)
        yield from filter(None, (each.help for each in (command, *command.params)))
        waiting += getattr(command, "commands", {}).values()


def _build(wanted: str) -> typer.Typer:
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback()(_options)
    for name in [wanted] if wanted in _COMMANDS else _COMMANDS:
        command = getattr(import_module(f"field_unit.cli.{_COMMANDS[name]}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"field-unit {version('field-unit')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """A GNSS field controller that holds every point to BÖHHBÜY."""
