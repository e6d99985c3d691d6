"""`field-unit stake` and `stakes`."""

import re
from dataclasses import replace
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.measuring.how import How, measuring
from field_unit.cli.measuring.outcome import report
from field_unit.cli.terminal.output import Words, metres, print_json, print_table, show
from field_unit.cli.terminal.views import COORDINATES, STATUS
from field_unit.documents.stakeout import listed_document
from field_unit.geodesy.plane import distance
from field_unit.geodesy.projection import Grid
from field_unit.job.job import Job
from field_unit.job.staking import Listed, Staking, nearest_first, stake_list, staking_named
from field_unit.job.storing import store
from field_unit.operations.measuring import as_stake

_TARGET_HELP = "A point, a line, or a line's corner as LINE:N."
_To = Annotated[
    str | None, typer.Option(metavar="POINT", help="The line runs from TARGET to this point.")
]
_Offset = Annotated[
    float | None, options.length_option("How far to the right of the line; to its left is minus.")
]


def _chainage(text: str) -> float:
    """In metres, or as on a road's plan: 1+040.50."""
    if found := re.fullmatch(r"([0-9]+)\+([0-9]{3}(?:[.,][0-9]*)?)", text):
        return 1000 * int(found[1]) + options.number(found[2])
    return options.number(text)


@measuring
def stake(
    job_folder: options.JobFolder,
    target: Annotated[str, typer.Argument(metavar="TARGET", help=_TARGET_HELP)],
    how: How,
    tolerance: Annotated[
        float | None,
        options.length_option("How far from its design it may be. Default: the job's."),
    ] = None,
    to: _To = None,
    chainage: Annotated[
        float | None,
        typer.Option(
            parser=_chainage,
            metavar="M",
            help="How far along the line. Default: the nearest place.",
        ),
    ] = None,
    offset: _Offset = None,
    as_json: options.AsJson = False,
) -> int:
    """A stake outside the tolerance is stored only with --override, and is marked in exports."""
    with Job.open(job_folder) as job:
        staking = _staking(job, target, to, chainage=chainage, offset=offset)
        request = as_stake(job, how.request, staking, tolerance)
        request = replace(request, code=how.request.code or request.code)
        finished = how.occupy()
        request = request.under(finished.rule)
        outcome = store(job, request, finished)
        return report(job, request, outcome, finished.warnings, as_json=as_json)


def stakes(
    job_folder: options.JobFolder,
    target: Annotated[
        str | None,
        typer.Argument(metavar="TARGET", help="A line, or a point for all those of its file."),
    ] = None,
    to: _To = None,
    interval: Annotated[
        float | None, options.length_option("List a line's stations so far apart, not its corners.")
    ] = None,
    offset: _Offset = None,
    near: Annotated[
        str | None, typer.Option(metavar="Y,X", help="List the nearest to this place first.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    here = Grid(*options.numbers(near, Message("Y,X in metres"), 2)) if near else None
    with Job.open(job_folder) as job:
        staking = _staking(job, target, to, offset=offset, interval=interval) if target else None
        if staking and staking.is_line and interval is None:
            staking = replace(staking, corner=1)
        listed = stake_list(job, staking)
    listed = nearest_first(listed, here) if here else listed
    if as_json:
        return print_json(list(map(listed_document, listed)))
    target_column, stake_column = (
        Message.within("column", "Target"),
        Message.within("column", "Stake"),
    )
    heading = (
        target_column,
        *COORDINATES[:2],
        stake_column,
        Message.within("column", "Off by"),
        STATUS,
    )
    print_table([heading, *map(_row, listed)], right=(1, 2, 4))
    done = sum(each.stake is not None for each in listed)
    return show(Message("{done} of {count} are staked.", done=done, count=len(listed)))


def _row(listed: Listed) -> list[Words]:
    row: list[Words] = [listed.target.title, *map(metres, listed.design.grid)]
    if (stake := listed.stake) is None:
        return [*row, "", "", ""]
    off_by = distance(stake.coordinates.grid, listed.design.grid)
    return [*row, stake.name, metres(off_by), stake.staked or ""]


def _staking(
    job: Job,
    target: str,
    to: str | None,
    *,
    chainage: float | None = None,
    offset: float | None = None,
    interval: float | None = None,
) -> Staking:
    staking = Staking(target, to) if to else staking_named(job, target)
    is_along_a_line = to or (staking.is_line and staking.corner is None)
    if not is_along_a_line and (chainage, offset, interval) != (None, None, None):
        raise InputError(
            Message("{name} is one place, and has no chainage or offset.", name=target),
            remedy=Remedy(cli="Name a line, or give its other end with --to."),
            code="conflicting_options",
        )
    return replace(staking, chainage=chainage, offset=offset or 0.0, interval=interval)
