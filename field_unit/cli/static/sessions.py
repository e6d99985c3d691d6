"""`field-unit static status`, `stop`, `edit`, `pack` and `list`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import antenna, options
from field_unit.cli.static import options as told
from field_unit.cli.static.views import report, session_rows, verdict_words
from field_unit.cli.terminal.output import ExitCode, clock, print_json, print_table
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.cli.unit.status import watch
from field_unit.documents.sessions import session_document
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.operations.static import planning
from field_unit.operations.static.packing import pack_point
from field_unit.rinex.version import Version
from field_unit.rules import wording
from field_unit.survey.static.session import Session


def status(
    job: options.JobFolder,
    number: told.Number = None,
    once: Annotated[
        bool, typer.Option("--once", help="Print it once, even in a terminal.")
    ] = False,
    as_json: options.AsJson = False,
) -> int:
    """Show a session: its countdown, live until Ctrl-C, or its verdict."""
    sessions = open_sessions(job)
    session = chosen(sessions, number)

    def rows() -> list[tuple[str, str]] | None:
        now = sessions.get(session.number)
        judged = sessions.assess(now)
        checks = [(check.status.upper(), wording.comparison(check)) for check in judged.checks]
        state = sessions.state(now), sessions.problem(judged)
        return None if now.ending else [*session_rows(sessions, judged, *state), *checks]

    if sys.stdout.isatty() and not (once or as_json or session.ending):
        watch(rows)
    return report(sessions, sessions.get(session.number), as_json=as_json)


def stop(
    job: options.JobFolder,
    number: told.Number = None,
    after: told.After = None,
    notes: told.Text = None,
    as_json: options.AsJson = False,
) -> int:
    """End a session, or call off a planned one. Gives the verdict, and writes its files."""
    sessions = open_sessions(job)
    session = chosen(sessions, number, with_data=bool(after or notes))
    _change(sessions, session, after=told.readings(after) or None, notes=notes)
    planning.stop(sessions, session.number)
    return finish(sessions, session.number, as_json=as_json)


def edit(
    job: options.JobFolder,
    number: told.Number = None,
    point: told.Text = None,
    before: told.Before = None,
    after: told.After = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    vertical: Annotated[
        bool, typer.Option("--vertical", help="The heights are not slant.")
    ] = False,
    baseline_km: told.Baseline = None,
    pillar: Annotated[bool | None, typer.Option("--pillar/--tripod")] = None,
    known: Annotated[bool | None, typer.Option("--known/--new")] = None,
    antenna_name: antenna.Name = None,
    antenna_serial: told.Text = None,
    receiver_serial: told.Text = None,
    observer: told.Text = None,
    agency: told.Text = None,
    notes: told.Text = None,
    version: Annotated[Version | None, typer.Option("--rinex-version")] = None,
    as_json: options.AsJson = False,
) -> int:
    """Complete or correct a session's form. An ended session's files are written again."""
    sessions = open_sessions(job)
    session = chosen(sessions, number, with_data=True)
    if (slant := session.form.slant) and (slant_radius, slant_offset) != (None, None):
        slant_radius = slant.radius if slant_radius is None else slant_radius
        slant_offset = slant.above_reference_point if slant_offset is None else slant_offset
    if vertical:
        sessions.edit(session.number, lambda form: replace(form, slant=None))
    _change(
        sessions,
        session,
        point=point,
        before=told.readings(before) or None,
        after=told.readings(after) or None,
        slant=antenna.slant(slant_radius, slant_offset),
        baseline=told.metres(baseline_km),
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
    return finish(sessions, session.number, as_json=as_json)


def pack(
    job: options.JobFolder, number: told.Number = None, as_json: options.AsJson = False
) -> int:
    """Write an ended session's files for the office, if they are missing or out of date."""
    sessions = open_sessions(job)
    session = chosen(sessions, number, with_data=True)
    if not session.ending:
        raise InputError(
            f"Session {session.number} is still open; `field-unit static stop` ends it."
        )
    return finish(sessions, session.number, as_json=as_json)


def list_(job: options.JobFolder, as_json: options.AsJson = False) -> None:
    """List the sessions."""
    sessions = open_sessions(job)
    found = sessions.all()
    judged = [(sessions.assess(each, found), sessions.state(each)) for each in found]
    if as_json:
        return print_json(
            [
                session_document(sessions, each, state, sessions.problem(each))
                for each, state in judged
            ]
        )
    rows = [("Session", "Point", "Rule", "Start (UTC)", "Length", "State", "Verdict")]
    for each, state in judged:
        session, first, last = each.session, each.logged.first, each.logged.last
        start = GpsTime.from_seconds(first).utc if first else session.timing.start
        rows.append((
            str(session.number),
            session.form.point,
            session.form.rule or "-",
            f"{start:%Y-%m-%d %H:%M}" if start else "-",
            clock(last - first) if first and last else "-",
            state,
            verdict_words(each) if first else "no data",
        ))  # fmt: skip
    return print_table(rows, right=[0, 4])


def open_sessions(job: Path) -> Sessions:
    with Job.open(job):
        return Sessions(job)


def chosen(sessions: Sessions, number: int | None, *, with_data: bool = False) -> Session:
    """Unless named: the open one; else the next planned, or `with_data` the one that ended last."""
    if number is not None:
        return sessions.get(number)
    unended = sessions.unended()
    if len(started := [each for each in unended if each.parts]) > 1:
        raise InputError(
            f"Sessions {' and '.join(str(s.number) for s in started)} are open; name one."
        )
    started += [each for each in unended if each.timing.start is None]
    if with_data and not started:
        logged = (each for each in sessions.all() if each.parts)
        started = sorted(logged, key=lambda each: sessions.progress(each).logged.last or 0)[-1:]
    if not (numbers := sessions.numbers()):
        raise InputError("The job has no session; `field-unit static start` begins one.")
    return (
        next(iter(started), None)
        or min(unended, key=lambda s: s.timing.begins, default=None)
        or sessions.get(numbers[-1])
    )


def finish(sessions: Sessions, number: int, *, as_json: bool) -> ExitCode:
    if sessions.get(number).ending:
        with progress_bar("Writing the files") as show:
            pack_point(sessions.job, number, show)
    return report(sessions, sessions.get(number), as_json=as_json)


def _change(sessions: Sessions, session: Session, **values: Any) -> None:  # noqa: ANN401 - a form's
    if given := {name: value for name, value in values.items() if value is not None}:
        sessions.edit(session.number, lambda form: replace(form, **given))
