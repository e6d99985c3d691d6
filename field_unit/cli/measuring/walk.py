"""`field-unit walk`."""

import asyncio
from collections.abc import Callable
from contextlib import aclosing, suppress
from dataclasses import replace
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.measuring.how import How, OnLine, measuring
from field_unit.cli.terminal.output import ExitCode, complain, print_json, warn
from field_unit.cli.terminal.signals import until_stopped
from field_unit.cli.terminal.views import print_points, status_text
from field_unit.controller.receiver import receiver_events
from field_unit.controller.tasks import together
from field_unit.controller.walking import run_walk
from field_unit.documents.points import point_document
from field_unit.job.job import Job
from field_unit.job.storing import check_request
from field_unit.operations.measuring import for_walking, named, store_walked
from field_unit.rules import wording
from field_unit.survey.occupation import FinishedOccupation
from field_unit.survey.point import Point, Verdict
from field_unit.survey.walking import Pace, Step, Walk


@measuring
def walk(
    job_folder: options.JobFolder,
    name: Annotated[str, typer.Argument(metavar="NAME", help="The first point's name.")],
    how: How,
    metres: Annotated[float | None, options.length_option("Take a point every so far.")] = None,
    seconds: Annotated[
        float | None,
        typer.Option(parser=options.number, metavar="S", help="Take a point every so long."),
    ] = None,
    on_the_move: Annotated[
        bool,
        typer.Option(
            "--on-the-move", help="Wait for no pause: store single epochs, with --override."
        ),
    ] = False,
    count: Annotated[int | None, typer.Option(min=1, help="End after so many points.")] = None,
    line: OnLine = None,
    as_json: options.AsJson = False,
) -> int:
    """A point that is due is stored at the next pause that meets the rule. Ctrl-C ends the walk."""
    if how.receiver == options.UNIT_SOURCE:
        raise InputError(
            Message("The running unit walks only from its page."),
            remedy=Remedy(cli="Begin the walk there, or stop the unit and name its receiver."),
            code="conflicting_options",
        )
    pace, points = Pace(metres, seconds, on_the_move), list[Point]()
    request = for_walking(named(how.request, name, line), pace)

    def keep(finished: FinishedOccupation) -> bool:
        nonlocal request
        point, advised = store_walked(job, request, finished)
        request = replace(request, name=advised.next_name)
        points.append(point)
        warn(*advised.warnings)
        complain(Message("Stored {name}: {status}.", name=point.name, status=status_text(point)))
        return len(points) != count

    with Job.open(job_folder) as job:
        check_request(job, request)
        asyncio.run(together(until_stopped(), _walk(how, Walk(request.ways, pace), keep)))
    if as_json:
        print_json(list(map(point_document, points)))
    else:
        print_points(points)
    is_met = points and all(point.verdict is not Verdict.NON_COMPLIANT for point in points)
    return ExitCode.DONE if is_met else ExitCode.NOT_MET


async def _walk(how: How, walk: Walk, keep: Callable[[FinishedOccupation], bool]) -> None:
    """Until `keep` says that it has had enough."""
    told: set[str] = set()

    def tell(step: Step) -> None:
        missed = {check.id: check for check in step.missed}
        warn(*(wording.explain(check) for id, check in missed.items() if id not in told))
        told.clear()
        told.update(missed)

    async with open_source(how.receiver, how.baud) as source:
        events = receiver_events(source, how.settings)
        with suppress(TimeoutError):
            async with (
                asyncio.timeout(how.timeout if source.is_live else None),
                aclosing(run_walk(source, events, walk, tell, warn)) as taken,
            ):
                async for finished in taken:
                    if not keep(finished):
                        return
