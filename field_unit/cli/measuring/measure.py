"""`field-unit measure`."""

import sys
from dataclasses import replace
from typing import Annotated

import typer

from field_unit.cli.arguments import options
from field_unit.cli.measuring.how import How, OnLine, measuring
from field_unit.cli.measuring.outcome import ask_what_to_do, report
from field_unit.job.job import Job
from field_unit.job.storing import IfExists, check_request, store
from field_unit.operations.measuring import named


@measuring
def measure(
    job_folder: options.JobFolder,
    name: options.PointName,
    how: How,
    if_exists: Annotated[
        IfExists | None,
        typer.Option(
            help="If the name is taken: average the two, store this one under the next name, "
            "or let it supersede the earlier one."
        ),
    ] = None,
    line: OnLine = None,
    arc: Annotated[
        bool, typer.Option("--arc", help="The line runs through it in an arc, to the next point.")
    ] = False,
    as_json: options.AsJson = False,
) -> int:
    request = replace(named(how.request, name, line, is_on_arc=arc), if_exists=if_exists)
    with Job.open(job_folder) as job:
        check_request(job, request)
        finished = how.occupy()
        request = request.under(finished.rule)
        outcome = store(job, request, finished)
        if outcome.choices and sys.stdin.isatty() and not as_json:
            request = replace(request, if_exists=ask_what_to_do(request, outcome))
            outcome = store(job, request, finished)
        return report(job, request, outcome, finished.warnings, as_json=as_json)
