"""`field-unit process`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import options
from field_unit.cli.office import baseline_options
from field_unit.cli.office.network_views import print_adjustment
from field_unit.cli.terminal.output import ExitCode, clock, metres, print_json, print_table, warn
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.cli.terminal.views import print_points
from field_unit.job.job import Job
from field_unit.office.inputs import REPORT, kept_inputs, processing_folder
from field_unit.office.processing import Processed, ProcessingRequest
from field_unit.operations.processing import accept_run, run_processing
from field_unit.rules import wording
from field_unit.survey.point import DOUBTFUL_VERDICTS

_FILES_HELP = "Control CSV, reference RINEX, orbits, ANTEX. Default: those uploaded on the page."


def process(
    folder: options.JobFolder,
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help=_FILES_HELP)
    ] = None,
    mask: baseline_options.Mask = 15,
    systems: baseline_options.Systems = None,
    troposphere: baseline_options.Air = None,
    without: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Leave a session or baseline out.")
    ] = None,
    free: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Do not hold this control.")
    ] = None,
    accept: Annotated[
        bool, typer.Option("--accept", help="Put the points that pass into the job.")
    ] = False,
    override: Annotated[
        str | None, typer.Option(metavar="REASON", help="Also the rest, as non-compliant.")
    ] = None,
    language: options.Language = "en",
    as_json: options.AsJson = False,
) -> int:
    """Solve a job's static sessions, adjust them, and judge the new points."""
    if override is not None and not accept:
        raise InputError("An override is for accepting; add --accept.")
    wishes = baseline_options.wishes(mask, systems, troposphere)
    order = ProcessingRequest(
        tuple(files or kept_inputs(folder)), wishes, frozenset(without or ()), frozenset(free or ())
    )
    with Job.open(folder) as job:
        with progress_bar("Solving baselines") as show:
            processed, document = run_processing(
                job, order, language, lambda done, count: show(done / max(count, 1))
            )
        accepted = (
            [each.name for each in accept_run(job, str(document["run"]), override)]
            if accept
            else []
        )
    report = processing_folder(folder) / REPORT
    warn(*processed.warnings)
    if as_json:
        print_json(document | {"accepted": accepted, "report": str(report)})
    else:
        _print(processed)
        print(f"\nThe report is {report}.")
        print(
            f"Accepted: {', '.join(accepted) or 'none'}."
            if accept
            else "No point was changed; --accept puts them in the job."
        )
    is_met = processed.adjustment.is_sound and all(
        p.verdict not in DOUBTFUL_VERDICTS for p in processed.points
    )
    return ExitCode.DONE if is_met else ExitCode.NOT_MET


def _print(processed: Processed) -> None:
    rows = [("Baseline", "From", "To", "Length", "Time", "Solution", "Use")]
    for link, use in processed.uses.items():
        found, figures = link.baseline, ("-", "-", "NONE")
        if found and found.vector:
            figures = (
                metres(found.length),
                clock(found.common_seconds),
                "fixed" if found.is_fixed else "FLOAT",
            )
        rows.append((link.id, link.base.station, link.rover.station, *figures, use))
    print_table(rows, right=[3, 4])
    print()
    print_adjustment(processed.adjustment)
    print()
    print_points(processed.points)
    for problem in processed.problems:
        print(problem)
    for point in processed.points:
        for check in wording.causes(point.checks):
            print(f"{point.name}: {wording.explain(check)}")
