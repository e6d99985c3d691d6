"""Tells the surveyor, or a script, how a measurement ended."""

from dataclasses import asdict

from field_unit.cli.terminal.output import ExitCode, complain, print_json, warn
from field_unit.cli.terminal.views import (
    print_checks,
    print_points,
    print_second_occupation,
    status_text,
)
from field_unit.documents.checks import check_document
from field_unit.documents.points import coordinates_document, point_document
from field_unit.job.advice import advice
from field_unit.job.job import Job
from field_unit.job.storing import PointRequest, StoreResult
from field_unit.rules import wording
from field_unit.survey.point import Verdict


def exit_code(outcome: StoreResult) -> ExitCode:
    """An override stores the point, but the data still did not meet the rule."""
    if outcome.choices:
        return ExitCode.BAD_INPUT
    met = outcome.stored and outcome.point and outcome.point.verdict is not Verdict.NON_COMPLIANT
    return ExitCode.DONE if met else ExitCode.NOT_MET


def report(job: Job, request: PointRequest, outcome: StoreResult, *, as_json: bool) -> None:
    (name, following, warnings), geoid = advice(job, request, outcome), job.crs.geoid
    height_note = wording.height_note(geoid.name if geoid else None)

    warn(*warnings)
    if as_json:
        print_json({
            **(point_document(outcome.point) if outcome.point else coordinates_document(None)),
            "name": name,
            "stored": outcome.stored,
            "compliant": bool(outcome.point and outcome.point.verdict is Verdict.COMPLIANT),
            "checks": [check_document(check) for check in outcome.checks],
            "rule": request.setup.rule,
            "rule_book": asdict(request.setup.book),
            "height_note": height_note,
            "difference_from_existing": outcome.difference and outcome.difference._asdict(),
            "next_name": following,
            "warnings": warnings,
        })  # fmt: skip
    else:
        print(f"{request.setup.rule}, {request.setup.book}")
        print_checks(outcome.checks)
        print(f"Antenna {request.setup.antenna}.\n{height_note}\n")
        _print_conclusion(job, request, outcome, following)
    if outcome.choices:
        complain(
            f"{request.name} is already in the job, so nothing was stored; measure again with "
            f"--if-exists {' or '.join(outcome.choices)}."
        )


def comparison_text(request: PointRequest, outcome: StoreResult) -> str | None:
    if outcome.difference is None:
        return None
    easting, northing, height = outcome.difference
    vertical = "" if height is None else f", height {height:+z.3f}"
    return f"Against the earlier {request.name}: Y {easting:+z.3f}, X {northing:+z.3f}{vertical}."


def _print_conclusion(
    job: Job, request: PointRequest, outcome: StoreResult, following: str
) -> None:
    if comparison := comparison_text(request, outcome):
        print(comparison)
    point = outcome.point
    if point and outcome.stored:
        print_points([point])
        print_second_occupation(point)
        print(f"STORED {point.name}: {status_text(point)}. Next name: {following}")
    elif not outcome.choices:
        print(f"REFUSED {request.name}: nothing was stored.")
        for check in wording.causes(outcome.missed):
            print(f"  {wording.explain(check)}")
        if existing := job.find(request.name):
            print_second_occupation(existing[1])
        if point:
            print("To keep it as a non-compliant point, measure again with --override REASON.")
