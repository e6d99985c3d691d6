"""`field-unit static status`, `stop`, `edit`, `pack` and `list`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import antenna, options
from field_unit.cli.static import options as static_options
from field_unit.cli.static.views import print_sessions, report, session_rows
from field_unit.cli.terminal.output import (
    ExitCode,
    print_json,
    speaker,
    warn,
)
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.cli.terminal.rows import Row
from field_unit.cli.unit.status import watch
from field_unit.documents.sessions import stored_session_document
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.operations.static import planning
from field_unit.operations.static.packing import pack_point
from field_unit.rinex.version import Version
from field_unit.rules import wording
from field_unit.survey.static.session import Session


def status(
    job: options.JobFolder,
    number: static_options.Number = None,
    once: Annotated[
        bool, typer.Option("--once", help="Print it once, even in a terminal.")
    ] = False,
    as_json: options.AsJson = False,
) -> int:
    """Show a session: its countdown, live until Ctrl-C, or its verdict."""
    sessions = open_sessions(job)
    session = chosen(sessions, number)

    def rows() -> list[Row] | None:
        now = sessions.get(session.number)
        judged = sessions.assess(now)
        checks = [
            (speaker().shout(check.status), wording.comparison(check)) for check in judged.checks
        ]
        state = sessions.state(now), sessions.problem(judged)
        return None if now.ending else [*session_rows(sessions, judged, *state), *checks]

    if sys.stdout.isatty() and not (once or as_json or session.ending):
        watch(rows)
    return report(sessions, sessions.get(session.number), as_json=as_json)


def stop(
    job: options.JobFolder,
    number: static_options.Number = None,
    after: static_options.After = None,
    notes: static_options.Notes = None,
    as_json: options.AsJson = False,
) -> int:
    """End a session, or call off a planned one. Gives the verdict, and writes its files."""
    sessions = open_sessions(job)
    session = chosen(sessions, number, with_data=bool(after or notes))
    last_edit = planning.FormEdit(after=static_options.readings(after) or None, notes=notes)
    planning.stop(sessions, session.number, last_edit)
    return finish(sessions, session.number, as_json=as_json)


def edit(
    job: options.JobFolder,
    number: static_options.Number = None,
    point: Annotated[
        str | None, typer.Option(metavar="NAME", help="The point's correct name.")
    ] = None,
    before: static_options.Before = None,
    after: static_options.After = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    vertical: Annotated[
        bool,
        typer.Option("--vertical", help="The heights were measured vertically, not on a slant."),
    ] = False,
    baseline_km: static_options.Baseline = None,
    pillar: Annotated[
        bool | None,
        typer.Option("--pillar/--tripod", help="Whether the antenna is on a pillar or a tripod."),
    ] = None,
    known: Annotated[
        bool | None,
        typer.Option("--known/--new", help="Whether the point already has its coordinates."),
    ] = None,
    antenna_name: antenna.Name = None,
    antenna_serial: static_options.AntennaSerial = None,
    receiver_serial: static_options.ReceiverSerial = None,
    observer: static_options.Observer = None,
    agency: static_options.Agency = None,
    notes: static_options.Notes = None,
    version: Annotated[
        Version | None, typer.Option("--rinex-version", help=static_options.RINEX_VERSION_HELP)
    ] = None,
    rule: Annotated[
        str | None,
        typer.Option(metavar="ID", help="For imported RINEX: the static rule to judge it by."),
    ] = None,
    nav: static_options.Navigation = None,
    as_json: options.AsJson = False,
) -> int:
    """Complete or correct a session's form. An ended session's files are written again."""
    sessions = open_sessions(job)
    session = chosen(sessions, number, with_data=True)
    if (slant := session.form.slant) and (slant_radius, slant_offset) != (None, None):
        slant_radius = slant.radius if slant_radius is None else slant_radius
        slant_offset = slant.above_reference_point if slant_offset is None else slant_offset
    changes = planning.FormEdit(
        point=point,
        before=static_options.readings(before) or None,
        after=static_options.readings(after) or None,
        slant=antenna.slant(slant_radius, slant_offset),
        is_vertical=vertical,
        baseline=static_options.metres(baseline_km),
        on_pillar=pillar,
        is_known=known,
        antenna=antenna_name,
        antenna_serial=antenna_serial,
        receiver_serial=receiver_serial,
        observer=observer,
        agency=agency,
        notes=notes,
        rinex_version=version,
    )
    if rule or nav:
        from field_unit.operations.static.amending import amend  # numpy is slow to load

        with progress_bar(Message("Checking")) as on_progress:
            warn(*amend(sessions, session.number, changes, rule, nav or (), on_progress))
    else:
        planning.edit(sessions, session.number, changes)
    return finish(sessions, session.number, as_json=as_json)


def pack(
    job: options.JobFolder, number: static_options.Number = None, as_json: options.AsJson = False
) -> int:
    """Write an ended session's files for the office, if they are missing or out of date."""
    sessions = open_sessions(job)
    session = chosen(sessions, number, with_data=True)
    if not session.ending:
        raise InputError(
            Message("Session {number} is still open.", number=session.number),
            remedy=Remedy(cli="`field-unit static stop` ends it."),
            code="session_open",
        )
    return finish(sessions, session.number, as_json=as_json)


def list_(job: options.JobFolder, as_json: options.AsJson = False) -> None:
    """List the sessions."""
    sessions = open_sessions(job)
    found = sessions.all()
    if as_json:
        return print_json([stored_session_document(sessions, each, found) for each in found])
    return print_sessions((sessions.assess(each, found), sessions.state(each)) for each in found)


def open_sessions(job: Path) -> Sessions:
    with Job.open(job):
        return Sessions(job)


def chosen(sessions: Sessions, number: int | None, *, with_data: bool = False) -> Session:
    """The session that a command is about: the one numbered, or else the open one.

    With none open, it is the next planned one or, `with_data`, the one that was logged last.
    An import counts as logged when it was made, however old its files are.
    """
    if number is not None:
        return sessions.get(number)
    unended = sessions.unended()
    if len(started := [each for each in unended if each.parts]) > 1:
        raise InputError(
            Message(
                "Sessions {numbers: and } are open.", numbers=[each.number for each in started]
            ),
            remedy=Remedy(cli="Name one."),
            code="several_sessions_open",
        )
    started += [each for each in unended if each.timing.start is None]
    if with_data and not started:
        logged = [each for each in sessions.all() if each.parts]
        if logged and not logged[-1].imported:
            logged.sort(key=lambda each: sessions.progress(each).logged.last or 0)
        started = logged[-1:]
    if not (numbers := sessions.numbers()):
        raise InputError(
            Message("The job has no session."),
            remedy=Remedy(cli="`field-unit static start` begins one."),
            code="no_such_session",
        )
    return (
        next(iter(started), None)
        or min(unended, key=lambda each: each.timing.begins, default=None)
        or sessions.get(numbers[-1])
    )


def finish(sessions: Sessions, number: int, *, as_json: bool) -> ExitCode:
    """Writes the session's files if it has ended, and reports on it."""
    if sessions.get(number).ending:
        with progress_bar(Message("Writing the files")) as on_progress:
            pack_point(sessions.job, number, on_progress)
    return report(sessions, sessions.get(number), as_json=as_json)
