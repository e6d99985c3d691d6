"""`field-unit measure`."""

import asyncio
import sys
from dataclasses import replace
from math import ceil
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.receivers.settings import ReceiverSettings
from field_unit.cli.arguments import antenna, options
from field_unit.cli.measuring import occupying
from field_unit.cli.measuring.outcome import comparison_text, exit_code, report
from field_unit.cli.terminal.output import complain
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Occupy
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job.job import Job
from field_unit.job.storing import IfExists, PointRequest, StoreResult, check_request, store
from field_unit.rules.book import RuleBook, Technique
from field_unit.rules.names import clean_name, clean_text
from field_unit.rules.reference import Declaration
from field_unit.survey.setup import prepare

_SECONDS_TO_GET_A_FIX = 60
_LONGEST_TIMEOUT = 86_400
_UNIT = "unit"
_SOURCE_HELP = f"{options.SOURCE_HELP} Or `{_UNIT}`, for the running unit's."


def measure(
    job_folder: options.JobFolder,
    name: options.PointName,
    receiver: Annotated[str, typer.Option(metavar="SOURCE", help=_SOURCE_HELP)],
    rule: Annotated[str, typer.Option(metavar="ID", help="One of `field-unit rules`.")],
    antenna_height: antenna.Height,
    code: Annotated[str | None, typer.Option(help="What the point is.")] = None,
    epochs: Annotated[int | None, typer.Option(help="More than the rule asks for.")] = None,
    base_xyz: Annotated[
        str | None,
        typer.Option(metavar="X,Y,Z", help="The base in ECEF, if the unit cannot see it."),
    ] = None,
    technique: Annotated[
        Technique | None, typer.Option(case_sensitive=False, help="The network's technique.")
    ] = None,
    override: Annotated[
        str | None, typer.Option(metavar="REASON", help="Store even if it fails, as non-compliant.")
    ] = None,
    if_exists: Annotated[IfExists | None, typer.Option(help="If the name is taken.")] = None,
    timeout: Annotated[
        float | None,
        typer.Option(parser=options.number, metavar="S", help="Default: 60 s and one an epoch."),
    ] = None,
    antenna_name: antenna.Name = None,
    antex: antenna.Antex = None,
    phase_centre_offset: antenna.PhaseCentreOffset = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    mask: Annotated[
        int | None, typer.Option(metavar="DEGREES", help="To set in a u-blox; default: the rule's.")
    ] = None,
    rate: options.Rate = 1,
    systems: options.Systems = None,
    baud: options.Baud = None,
    config: options.ConfigFile = None,
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> int:
    """Measure a point, and store it if it meets the rule."""
    book = RuleBook.load(rule_book)
    chosen = book.rule(rule)
    mounting = AntennaSetup(
        antenna_height,
        antenna.slant(slant_radius, slant_offset),
        antenna.model(antenna_name, antex, phase_centre_offset),
    )
    declared = Declaration(None if base_xyz is None else options.ecef(base_xyz), technique)
    request = PointRequest(
        clean_name(name),
        book,
        prepare(book, chosen, mounting, declared, epochs),
        None if code is None else clean_text(code, "code"),
        if_exists,
        None if override is None else _reason(override),
    )
    settings = ReceiverSettings(
        rate_hz=rate,
        elevation_mask=ceil(chosen.limits.min_elevation) if mask is None else mask,
        systems=None if systems is None else options.systems(systems),
    )
    if receiver == _UNIT and (mask, rate, systems, baud) != (None, 1, None, None):
        raise InputError("The unit's receiver is set under [receiver] in its settings; edit those.")
    if timeout is not None and not 0 < timeout <= _LONGEST_TIMEOUT:
        raise InputError(f"A timeout is above zero and at most {_LONGEST_TIMEOUT}; give seconds.")
    seconds = timeout or _SECONDS_TO_GET_A_FIX + request.setup.epochs
    wanted = Occupy(rule=chosen, setup=request.setup, seconds=seconds)

    with Job.open(job_folder) as job:
        check_request(job, request)
        if receiver == _UNIT:
            finished = occupying.in_unit(UnitPaths.of(config), wanted)
        else:
            finished = asyncio.run(occupying.directly(receiver, baud, settings, wanted))
        outcome = store(job, request, finished)
        if outcome.choices and sys.stdin.isatty() and not as_json:
            request = replace(request, if_exists=_ask(request, outcome))
            outcome = store(job, request, finished)
        report(job, request, outcome, as_json=as_json)
    return exit_code(outcome)


def _reason(text: str) -> str:
    if reason := clean_text(text, "reason"):
        return reason
    raise InputError("An override needs a reason; say why the point is kept.")


def _ask(request: PointRequest, outcome: StoreResult) -> IfExists:
    complain(comparison_text(request, outcome) or "")
    by_letter = {choice[0]: choice for choice in outcome.choices}
    while True:
        answer = typer.prompt(f"Choose {', '.join(outcome.choices)} (Ctrl-C discards)", err=True)
        choice = by_letter.get(answer.lower()[:1])
        if choice and choice.startswith(answer.lower()):
            return choice
