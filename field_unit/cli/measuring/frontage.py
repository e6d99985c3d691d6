"""`field-unit frontage`."""

from collections.abc import Sequence
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import ExitCode, metres, print_json, print_table, show, warn
from field_unit.documents.frontages import frontage_document
from field_unit.job.frontages import check_frontage, frontages, remove_frontage
from field_unit.job.job import Job
from field_unit.rules.book import RuleBook
from field_unit.rules.checks import Status
from field_unit.survey.frontage import CheckedFrontage

_First = Annotated[
    str | None, typer.Argument(metavar="FROM", help="A point, or a line's corner as LINE:N.")
]
_Second = Annotated[str | None, typer.Argument(metavar="TO", help="The frontage's other end.")]
_Taped = Annotated[
    str | None, typer.Argument(metavar="TAPED", help="The level length on the ground, in metres.")
]


def frontage(
    folder: options.JobFolder,
    first: _First = None,
    second: _Second = None,
    taped: _Taped = None,
    remove: Annotated[
        bool, typer.Option("--remove", help="Take the frontage from FROM to TO out of the job.")
    ] = False,
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> int:
    """The job keeps it for the stakeout report. With JOB alone, this lists those that it has."""
    with Job.open(folder) as job:
        if first and second and taped and not remove:
            length, book = options.number(taped), RuleBook.load(rule_book)
            found = [check_frontage(job, first, second, length, book)]
        elif first and second and remove and not taped:
            remove_frontage(job, first, second)
            found = list(frontages(job).values())
        elif first is None and not remove:
            found = list(frontages(job).values())
        else:
            raise InputError(
                Message("A frontage needs both its ends, and its length or --remove."),
                remedy=Remedy(cli="Write `field-unit frontage JOB FROM TO TAPED`."),
                code="missing_argument",
            )
    warn(*dict.fromkeys(remark for each in found for remark in each.remarks))
    if as_json:
        documents = list(map(frontage_document, found))
        print_json(documents[0] if taped else documents)
    else:
        _print(found)
    is_met = remove or all(each.status is Status.PASS for each in found)
    return ExitCode.DONE if is_met else ExitCode.NOT_MET


def _print(found: Sequence[CheckedFrontage]) -> None:
    if not found:
        return show(Message("The job has no taped frontages."))
    headings = (
        Message("Frontage"), Message("Taped"), Message("Computed"), Message("Difference"),
        Message("Limit"), Message("Verdict"),
    )  # fmt: skip
    rows = [
        (
            f"{each.first.name} – {each.second.name}",
            *map(
                metres, (each.frontage.taped, each.computed, each.difference, each.frontage.limit)
            ),
            each.status,
        )
        for each in found
    ]
    print_table([headings, *rows], right=range(1, 5))
    return show(*dict.fromkeys(each.frontage.source for each in found))
