"""`field-unit static start` and `field-unit static resume`."""

import asyncio
import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import antenna, options
from field_unit.cli.static import options as told
from field_unit.cli.static.foreground import log_here
from field_unit.cli.static.sessions import chosen, finish, open_sessions
from field_unit.cli.static.views import report
from field_unit.cli.terminal.output import complain, warn
from field_unit.controller.unit.client import ask
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import LogSessions
from field_unit.job.sessions import Sessions, SessionState
from field_unit.operations.static.planning import SessionRequest, prepare
from field_unit.rinex.version import Version
from field_unit.rules.book import RuleBook
from field_unit.survey.static.form import Form, interval_for
from field_unit.survey.static.session import Session
from field_unit.survey.static.timing import Split, Timing

_UNIT = "unit"
_SOURCE_HELP = f"The running unit's, unless given. {options.SOURCE_HELP}"


def start(
    job: options.JobFolder,
    point: options.PointName,
    rule: told.RuleId = None,
    receiver: Annotated[str, typer.Option(metavar="SOURCE", help=_SOURCE_HELP)] = _UNIT,
    before: told.Before = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    baseline_km: told.Baseline = None,
    pillar: told.Pillar = False,
    known: told.Known = False,
    antenna_name: antenna.Name = None,
    antenna_serial: told.Text = None,
    receiver_serial: told.Text = None,
    observer: told.Text = None,
    agency: told.Text = None,
    notes: told.Text = None,
    auto_stop: Annotated[
        bool, typer.Option("--auto-stop", help="When the time is reached.")
    ] = False,
    minutes: Annotated[
        float | None, typer.Option(parser=options.number, metavar="N", help="Stop after so long.")
    ] = None,
    at: Annotated[str | None, typer.Option(metavar="TIME", help="Start then, not now.")] = None,
    every_day: Annotated[bool, typer.Option("--every-day", help="With --at, --minutes.")] = False,
    split: Annotated[Split | None, typer.Option(help="Log for ever, in such sessions.")] = None,
    store: Annotated[Path | None, typer.Option(metavar="DIR", help="A card to log to.")] = None,
    interval: Annotated[int | None, typer.Option(metavar="S", help="Default: the rule's.")] = None,
    version: Annotated[Version, typer.Option("--rinex-version")] = Version.V3,
    baud: options.Baud = None,
    config: options.ConfigFile = None,
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> int:
    """Start a session, or plan one."""
    book, sessions = RuleBook.load(rule_book), open_sessions(job)
    form = Form(
        point,
        rule,
        interval_for(None if rule is None else book.static_rule(rule), interval),
        told.metres(baseline_km),
        pillar,
        known,
        told.readings(before),
        slant=antenna.slant(slant_radius, slant_offset),
        antenna=antenna_name or "",
        antenna_serial=antenna_serial or "",
        receiver_serial=receiver_serial or "",
        observer=observer or "",
        agency=agency or "",
        notes=notes or "",
        rinex_version=version,
    )
    timing = Timing(told.start_time(at), minutes, auto_stop, split, every_day)
    draft, warnings = prepare(
        sessions, SessionRequest(form, timing, book, store), by_unit=receiver == _UNIT
    )
    warn(*warnings)
    if receiver == _UNIT:
        ask(UnitPaths.of(config), LogSessions(job=job.resolve()).model_dump_json())
        complain("The unit logs it; `field-unit static status` shows the countdown.")
        return report(sessions, sessions.add(draft, book), as_json=as_json)

    def begin(is_replayed: bool) -> Session:
        return sessions.add(replace(draft, replayed=is_replayed), book)

    return _ended(sessions, asyncio.run(log_here(sessions, receiver, baud, begin)), as_json=as_json)


def resume(
    job: options.JobFolder,
    receiver: Annotated[str, typer.Option(metavar="SOURCE", help=options.SOURCE_HELP)],
    number: told.Number = None,
    baud: options.Baud = None,
    as_json: options.AsJson = False,
) -> int:
    """Go on with a session that was cut off. The running unit does that by itself."""
    sessions = open_sessions(job)
    session = chosen(sessions, number)
    if (state := sessions.state(session)) not in (SessionState.INTERRUPTED, SessionState.PLANNED):
        raise InputError(f"Session {session.number} is {state}, so there is nothing to resume.")

    def begin(is_replayed: bool) -> Session:
        return sessions.set(session.number, replayed=is_replayed or session.replayed)

    return _ended(sessions, asyncio.run(log_here(sessions, receiver, baud, begin)), as_json=as_json)


def _ended(sessions: Sessions, number: int, *, as_json: bool) -> int:
    session = sessions.get(number)
    if session.parts and not session.form.after and sys.stdin.isatty() and not as_json:
        print("\x1b[K", end="", file=sys.stderr)  # what is left of the countdown
        with suppress(typer.Abort):
            _ask_for_the_height(sessions, number)
    return finish(sessions, number, as_json=as_json)


def _ask_for_the_height(sessions: Sessions, number: int) -> None:
    while text := typer.prompt(
        "Antenna height after (Enter: later)", "", show_default=False, err=True
    ):
        try:
            sessions.edit(number, partial(replace, after=told.readings([text])))
            return
        except InputError as error:
            complain(str(error))
