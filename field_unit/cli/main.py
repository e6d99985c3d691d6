"""The `field-unit` command: its table of commands, and how a run ends.

A command's module, and typer too, is imported only when that command is named. That is what keeps
`--help` and `--version` quick on a Pi Zero.
"""

import gc
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from itertools import takewhile

from drivers.errors import DeviceError, FieldUnitError, InputError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason
from field_unit import __version__
from field_unit.cli.arguments.usage_errors import PROGRAM, require_command
from field_unit.cli.terminal import output
from field_unit.cli.terminal.help_page import print_menu
from field_unit.cli.terminal.output import ExitCode

_ABOUT = "A GNSS field controller that holds every point to BÖHHBÜY."

# Under each heading: a command, its module and its summary. The module has a function, or a Typer
# group, of the command's name. That function's docstring, if it has one, adds to the summary.
_TABLE = {
    "Jobs": [
        ("job", "jobs.job", "Create a job, show it, change its settings, or give it to the unit."),
        ("points", "jobs.points", "List, add, edit, move, import and export a job's points."),
        ("lines", "jobs.lines", "List, make, close and edit a job's lines and polygons."),
        ("codes", "jobs.codes", "List a job's library of codes, or edit it as a spreadsheet."),
        ("report", "jobs.report", "Write the stakeout report, or the coordinate summary table."),
        ("history", "jobs.history", "List every change that the job has had."),
        ("undo", "jobs.history", "Take back the latest change."),
        ("redo", "jobs.history", "Make again the change that was last undone."),
        ("audit", "jobs.audit",
         "Recompute every point from its receiver bytes, and check the history."),
        ("rejudge", "jobs.audit", "Judge a whole job again, by this version or another rule book."),
    ],
    "Measuring": [
        ("measure", "measuring.measure", "Measure a point, and store it if it meets the rule."),
        ("walk", "measuring.walk", "Measure points by distance or by time, while walking."),
        ("stake", "measuring.stake", "Measure a stake, and hold it to the tolerance."),
        ("stakes", "measuring.stake", "List what there is to stake, and what is done."),
        ("check", "measuring.known_point",
         "Stand on a control point of the job, and see how far out the solution is."),
        ("hidden", "measuring.tools",
         "Fix a building corner or a pole by level taping from two points."),
        ("inverse", "measuring.tools", "Give the distance and the bearing between two points."),
        ("area", "measuring.tools", "Give the area and the perimeter inside some points."),
        ("frontage", "measuring.frontage", "Check a taped frontage against article 48."),
        ("calibrate", "measuring.calibrate",
         "Fit the job to a local or ED50 system, for `points import` and `export` with --local."),
    ],
    "Bases and static sessions": [
        ("base", "base.group", "Start or stop a base, or give one its true position afterwards."),
        ("static", "static.group",
         "Log static sessions, judge them, and write their files for the office."),
    ],
    "Office": [
        ("rinex", "office.rinex",
         "Convert a UBX or RTCM 3 capture to RINEX observation and navigation files."),
        ("qc", "office.qc", "Check anyone's observation file, and hold it against a static rule."),
        ("baseline", "office.baseline", "Solve the vector between two marks, from their RINEX."),
        ("process", "office.process",
         "Solve a job's static sessions, adjust them, and judge the new points."),
        ("stations", "office.stations",
         "Name the reference stations that surround a point, whose RINEX to download."),
        ("adjust", "office.adjust",
         "Adjust baselines by least squares: free, and then on the control."),
    ],
    "The unit": [
        ("demo", "unit.demo",
         "Run a simulated field until interrupted, and open its rover's page."),
        ("serve", "unit.serve",
         "Run the unit as a rover, a base or a static logger, until it is stopped."),
        ("status", "unit.status", "Show the running unit, live until Ctrl-C."),
        ("role", "unit.role",
         "Change the running unit's role. It keeps the role through a power cut."),
        ("pair", "unit.pair", "Show the PIN and the QR code that let a phone use the page."),
        ("doctor", "unit.doctor", "Check the whole box, and give a remedy for each failure."),
        ("simulate", "unit.simulate",
         "Run a virtual receiver until interrupted. Prints the SOURCE that reaches it."),
    ],
    "Devices and links": [
        ("receiver", "devices.receiver",
         "Identify a receiver, set it up if its make is known, and show its solution."),
        ("record", "devices.record",
         "Save every byte that the receiver sends, damaged ones too, for a bug report."),
        ("decode", "devices.decode", "Print a capture's epochs, one JSON object a line."),
        ("bluetooth", "devices.bluetooth", "List, pair and choose a Bluetooth receiver."),
        ("ntrip", "devices.ntrip",
         "List a caster's mount points, record a stream, or keep a password."),
        ("radio", "devices.radio",
         "Set the radio from the settings, read it back, and show what a base could send with it."),
    ],
    "Reference": [
        ("rules", "reference.rules", "Show the rules and their limits."),
        ("convert", "reference.convert",
         "Give one position as ECEF, geodetic and grid coordinates."),
        ("time", "reference.gps_time", "Give a UTC time as GPS time, week and day of year."),
    ],
}  # fmt: skip
_COMMANDS = {name: (module, summary) for rows in _TABLE.values() for name, module, summary in rows}
_RUN_FOR_DAYS = frozenset({"serve", "demo", "simulate", "static", "ntrip"})


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads cost more than they save
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches every package for one
    # Starting up and reading a job make objects by the hundred thousand, and no cycles.
    gc.set_threshold(20_000 if _RUN_FOR_DAYS.intersection(sys.argv[1:2]) else 200_000)
    code = run(sys.argv[1:])
    gc.freeze()  # or Python would search all that is left for cycles, only to exit
    sys.exit(code)


def run(arguments: Sequence[str]) -> int:
    """Returns the exit code. A failure is one sentence on stderr, never a traceback."""
    output.begin()
    try:
        code = _dispatch(*(arguments or ["--help"]))
        sys.stdout.flush()
        return code
    except FieldUnitError as error:
        return _failed(error, arguments)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except OSError as error:
        return _failed(_refusal(error), arguments)


def help_texts() -> Iterator[str]:
    """Every text that `--help` looks up in the catalogue."""
    from field_unit.cli.arguments import command_help, parsing

    yield from (_ABOUT, *_TABLE)
    for name, (module, summary) in _COMMANDS.items():
        yield from command_help.texts(parsing.load(name, module, summary))


def _dispatch(name: str, *arguments: str) -> int:
    if name == "--version":
        print(PROGRAM, __version__)
    elif name == "--help":
        menu = {title: [(row[0], row[2]) for row in rows] for title, rows in _TABLE.items()}
        print_menu(PROGRAM, [_ABOUT], menu, has_version=True)
    else:
        require_command(PROGRAM, name, _COMMANDS, options=("--help", "--version"))
        from field_unit.cli.arguments import parsing
        from field_unit.cli.terminal.log import log_to_stderr

        log_to_stderr()
        return parsing.invoke(parsing.load(name, *_COMMANDS[name]), f"{PROGRAM} {name}", arguments)
    return ExitCode.DONE


def _failed(error: FieldUnitError, arguments: Sequence[str]) -> ExitCode:
    output.complain(error.message)
    # Each line that `decode` prints is an epoch, so a script would take an error for one.
    if "--json" in takewhile("--".__ne__, arguments) and arguments[0] != "decode":
        output.print_failure(error)
    return ExitCode.BAD_INPUT if isinstance(error, InputError) else ExitCode.DEVICE_FAILED


def _refusal(error: OSError) -> DeviceError:
    reason = os_reason(error)
    return DeviceError(
        Message("The system refused {path} ({reason}).", path=error.filename, reason=reason)
        if error.filename
        else Message("The system refused ({reason}).", reason=reason),
        remedy=Remedy("Check the path, its permissions and the disk."),
        code="system_refused",
    )
