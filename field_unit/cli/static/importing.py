"""`field-unit static import`: a session from anyone's RINEX, or from a pocket logger's card."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import antenna, options
from field_unit.cli.static import options as static_options
from field_unit.cli.static.sessions import finish, open_sessions
from field_unit.cli.terminal.output import warn
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.operations.static import pocket
from field_unit.rules.book import RuleBook
from field_unit.survey.static.form import Form


def import_(
    job: options.JobFolder,
    sources: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            exists=True,
            help="One set-up's RINEX observation and navigation files; or a pocket logger's card, "
            "or its files of one session.",
        ),
    ],
    point: Annotated[
        str, typer.Option(metavar="NAME", help="The point that the antenna stood on.")
    ],
    rule: static_options.RuleId = None,
    nav: static_options.Navigation = None,
    before: static_options.Before = None,
    after: static_options.After = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    baseline_km: static_options.Baseline = None,
    pillar: static_options.Pillar = False,
    known: static_options.Known = False,
    antenna_name: antenna.Name = None,
    antenna_serial: static_options.AntennaSerial = None,
    receiver_serial: static_options.ReceiverSerial = None,
    observer: static_options.Observer = None,
    agency: static_options.Agency = None,
    notes: static_options.Notes = None,
    again: Annotated[
        bool, typer.Option("--again", help="Import RINEX that the job has already.")
    ] = False,
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> int:
    """Make a session of anyone's RINEX, or of a pocket logger's card."""
    from field_unit.operations.static.importing import import_rinex  # numpy is slow to load
    from field_unit.operations.static.rinex_files import is_rinex

    book, sessions = RuleBook.load(rule_book), open_sessions(job)
    form = Form(
        point,
        rule,
        baseline=static_options.metres(baseline_km),
        on_pillar=pillar,
        is_known=known,
        before=static_options.readings(before),
        after=static_options.readings(after),
        slant=antenna.slant(slant_radius, slant_offset),
        antenna=antenna_name or "",
        antenna_serial=antenna_serial or "",
        receiver_serial=receiver_serial or "",
        observer=observer or "",
        agency=agency or "",
        notes=notes or "",
    )
    if any(map(is_rinex, files := [*sources, *(nav or ())])):
        with progress_bar(Message("Checking")) as on_progress:
            session, warnings = import_rinex(sessions, files, form, book, on_progress, again=again)
        warn(*warnings)
    else:
        session = pocket.import_card(sessions, files, book, form)
    return finish(sessions, session.number, as_json=as_json)
