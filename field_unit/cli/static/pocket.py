"""`field-unit static card` and `field-unit static import`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import antenna, options
from field_unit.cli.static import options as told
from field_unit.cli.static.sessions import finish, open_sessions
from field_unit.cli.terminal.output import clock, print_json
from field_unit.operations.static import pocket
from field_unit.rules.book import RuleBook
from field_unit.survey.static.form import UNNAMED, Form, interval_for


def card(
    folder: Annotated[Path, typer.Argument(metavar="CARD", help="Where the card is mounted.")],
    rule: Annotated[str, typer.Option(metavar="ID", help="A static rule.")],
    baseline_km: told.Baseline = None,
    pillar: told.Pillar = False,
    known: told.Known = False,
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Put a rule's limits on a pocket logger's card."""
    book = RuleBook.load(rule_book)
    interval = interval_for(book.static_rule(rule), None)
    form = Form(UNNAMED, rule, interval, told.metres(baseline_km), pillar, known)
    plan = pocket.write_plan(folder, form, book)
    if as_json:
        return print_json(plan.model_dump())
    if book.static_rule(rule).limits.second_session and not (pillar or known):
        print("The point will need a second session, at another antenna height.")
    return print(f"The lamp will turn steady after {clock(plan.seconds_dual or 0)} on two bands.")


def import_(
    job: options.JobFolder,
    sources: Annotated[
        list[Path], typer.Argument(metavar="CARD...", exists=True, help="Or one session's files.")
    ],
    point: Annotated[str, typer.Option(metavar="NAME", help="Where it stood.")],
    before: told.Before = None,
    after: told.After = None,
    rule: told.RuleId = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    antenna_name: antenna.Name = None,
    observer: told.Text = None,
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> int:
    """Make a session of a pocket logger's card. `static edit` can complete its form."""
    book, sessions = RuleBook.load(rule_book), open_sessions(job)
    logs = sorted({log for source in sources for log in pocket.new_logs(sessions, source)})
    if not logs:
        raise InputError("There is no log that the job does not have already; check the card.")
    if len(logs) > 1 and any(source.is_dir() for source in sources):
        listed = ", ".join(f"{log.name} ({log.stat().st_size / 1e6:.1f} MB)" for log in logs)
        raise InputError(f"The card has several new logs: {listed}; name this point's.")
    plan = pocket.plan_of(logs[0])
    form = Form(
        point,
        rule or plan.rule,
        interval_for(book.static_rule(rule or plan.rule), None),
        plan.baseline,
        plan.on_pillar,
        plan.is_known,
        told.readings(before),
        told.readings(after),
        antenna.slant(slant_radius, slant_offset),
        antenna_name or "",
        observer=observer or "",
    )
    return finish(sessions, pocket.import_logs(sessions, logs, form, book).number, as_json=as_json)
