"""Tells the surveyor, or a script, how a measurement ended."""

from collections.abc import Sequence

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.terminal.output import ExitCode, complain, metres, print_json, say, show, warn
from field_unit.cli.terminal.prompts import choose
from field_unit.cli.terminal.views import (
    print_checks,
    print_points,
    print_second_occupation,
    status_text,
)
from field_unit.documents.measurements import measurement_document
from field_unit.geodesy.job_crs import Coordinates
from field_unit.job.advice import advice
from field_unit.job.job import Job
from field_unit.job.storing import IfExists, PointRequest, StoreResult
from field_unit.rules import wording
from field_unit.survey.point import Verdict
from field_unit.survey.stakeout import Target, coarse_warning


def ask_what_to_do(request: PointRequest, outcome: StoreResult) -> IfExists:
    """When the point's name is taken."""
    complain(_comparison(request, outcome) or "")
    question = Message("Choose {choices} (Ctrl-C discards)", choices=outcome.choices)
    return choose(question, outcome.choices)


def report(
    job: Job,
    request: PointRequest,
    outcome: StoreResult,
    warned: Sequence[Message],
    *,
    as_json: bool,
) -> ExitCode:
    """An override stores the point, but the exit code still says that it did not meet the rule."""
    advised, geoid, setup = advice(job, request, outcome), job.crs.geoid, request.setup
    height_note = wording.height_note(geoid.name if geoid else None)
    target = outcome.point.target if outcome.point else None
    if target and (coarse := coarse_warning(target)):
        advised.warnings.append(coarse)
    warn(*advised.warnings)
    if as_json:
        document = measurement_document(request, outcome, advised, height_note)
        print_json(document | {"warnings": [*warned, *advised.warnings]})
    else:
        show(Message("{rule}, {book}", rule=setup.rule, book=setup.book))
        print_checks(outcome.checks)
        show(Message("Antenna {antenna}.", antenna=setup.antenna), height_note, "")
        _print_conclusion(job, request, outcome, advised.next_name)
    if outcome.choices:
        raise InputError(
            Message("{name} is already in the job, so nothing was stored.", name=request.name),
            remedy=Remedy(
                cli="Measure again with --if-exists {choices: or }.",
                choices=[each.value for each in outcome.choices],
            ),
            code="point_exists",
        )
    point = outcome.point if outcome.stored else None
    met = point and point.verdict is not Verdict.NON_COMPLIANT and not point.unlawful_base
    return ExitCode.DONE if met and not outcome.is_outside_tolerance else ExitCode.NOT_MET


def _comparison(request: PointRequest, outcome: StoreResult) -> Message | None:
    if outcome.difference is None:
        return None
    easting, northing, height = outcome.difference
    plane = f"Y {easting:+z.3f}, X {northing:+z.3f}"
    if height is None:
        return Message("Against the earlier {name}: {plane}.", name=request.name, plane=plane)
    return Message(
        "Against the earlier {name}: {plane}, height {height:+z.3f}.",
        name=request.name,
        plane=plane,
        height=height,
    )


def _print_conclusion(
    job: Job, request: PointRequest, outcome: StoreResult, next_name: str
) -> None:
    if comparison := _comparison(request, outcome):
        show(comparison)
    point = outcome.point
    if point and point.target:
        _print_stake(point.target, point.coordinates, job.crs.projection.metres_per_unit)
    if point and outcome.stored:
        print_points([point])
        print_second_occupation(point)
        show(
            Message(
                "STORED {name}: {status}. Next name: {next_name}",
                name=point.name,
                status=status_text(point),
                next_name=next_name,
            )
        )
    elif not outcome.choices:
        show(Message("REFUSED {name}: nothing was stored.", name=request.name))
        for check in wording.causes(outcome.missed):
            print(f"  {say(wording.explain(check))}")
        if existing := job.find(request.name):
            print_second_occupation(existing[1])
        if outcome.is_outside_tolerance and not outcome.missed:
            show(Message("Move the stake. To keep it where it is, give --override REASON."))
        elif point:
            show(
                Message(
                    "To keep it as a non-compliant point, measure again with --override REASON."
                )
            )


def _print_stake(target: Target, stake: Coordinates, metres_per_unit: float) -> None:
    left = target.deviation(stake)
    if target.tolerance:
        show(
            Message(
                "The stake is {distance:.3f} m from {name}, and the tolerance is "
                "{tolerance:.3f} m.",
                distance=left.distance * metres_per_unit,
                name=target.title,
                tolerance=target.tolerance * metres_per_unit,
            )
        )
    show(
        Message(
            "Design less staked: Y {easting:+z.3f}, X {northing:+z.3f}, height {height}.",
            easting=left.easting * metres_per_unit,
            northing=left.northing * metres_per_unit,
            height=metres(left.fill),
        )
    )
