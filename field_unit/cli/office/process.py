"""`field-unit process`: from a job's static sessions to adjusted points."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.office import baseline_options, point_choices
from field_unit.cli.office.network_views import print_adjustment
from field_unit.cli.terminal.output import (
    ExitCode,
    Words,
    clock,
    metres,
    print_json,
    print_table,
    show,
    warn,
)
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.cli.terminal.views import print_points
from field_unit.documents.acceptance import accepted_run_document
from field_unit.job.job import Job
from field_unit.language.speaker import Speaker
from field_unit.office.baseline.method import Engine
from field_unit.office.baseline.solving import Baseline
from field_unit.office.inputs import REPORT, kept_inputs, lines_folder, processing_folder
from field_unit.office.processing import Processed, ProcessingRequest
from field_unit.operations.processing import accept_run, run_processing
from field_unit.rules import wording
from field_unit.survey.point import DOUBTFUL_VERDICTS

_FILES_HELP = (
    "The control points' CSV, the reference stations' RINEX, orbits, ANTEX and weather. "
    "Default: those uploaded on the page."
)
_COLUMNS = (
    Message.within("column", "Baseline"),
    Message.within("column of baselines", "From"),
    Message.within("column of baselines", "To"),
    Message.within("column of baselines", "Length"),
    Message.within("column of baselines", "Time"),
    Message.within("column", "Solution"),
    Message.within("column", "Use"),
)


def process(
    folder: options.JobFolder,
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help=_FILES_HELP)
    ] = None,
    mask: baseline_options.Mask = 15,
    systems: baseline_options.Systems = None,
    switched_off: baseline_options.SwitchedOff = None,
    troposphere: baseline_options.TroposphereChoice = None,
    model: baseline_options.Model = None,
    weather: baseline_options.MeasuredWeather = None,
    engine: baseline_options.EngineChoice = Engine.OWN,
    second_opinion: baseline_options.SecondOpinion = False,
    without: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Leave this session or baseline out; may be repeated."),
    ] = None,
    free: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Do not hold this control point fixed; may be repeated."),
    ] = None,
    classes: point_choices.Classes = None,
    velocities: point_choices.Velocities = None,
    control_from_headers: Annotated[
        bool,
        typer.Option(
            "--control-from-headers",
            help="Hold reference stations that the control lacks at their RINEX headers' "
            "positions. No point from them is compliant.",
        ),
    ] = False,
    accept: Annotated[
        bool, typer.Option("--accept", help="Put the points that pass into the job.")
    ] = False,
    override: Annotated[
        str | None,
        typer.Option(
            metavar="REASON",
            help="With --accept: also put in the points that fail, marked non-compliant, for "
            "this reason.",
        ),
    ] = None,
    language: options.Language = None,
    as_json: options.AsJson = False,
) -> int:
    if override is not None and not accept:
        raise InputError(
            Message("An override is for accepting."),
            remedy=Remedy(cli="Add --accept."),
            code="conflicting_options",
        )
    solving, weather_files = baseline_options.read(
        mask=mask,
        systems=systems,
        switched_off=switched_off,
        troposphere=troposphere,
        model=model,
        weather=weather,
        engine=engine,
        second_opinion=second_opinion,
    )
    request = ProcessingRequest(
        (*(files or kept_inputs(folder)), *weather_files),
        solving,
        frozenset(without or ()),
        frozenset(free or ()),
        point_choices.classes(classes),
        point_choices.velocities(velocities),
        control_from_headers,
    )
    with Job.open(folder) as job:
        with progress_bar(Message("Solving baselines")) as on_progress:
            processed, document = run_processing(
                job,
                request,
                Speaker(options.report_language(language)),
                lambda done, count: on_progress(done / max(count, 1)),
            )
        accepted = (
            [each.name for each in accept_run(job, document["run"], override)] if accept else []
        )
    report = processing_folder(folder) / REPORT
    warn(*processed.warnings)
    if as_json:
        print_json(accepted_run_document(document, accepted, report))
    else:
        _print(processed)
        show("", Message("The report is {file}.", file=report))
        show(Message("Each line's residuals are in {folder}.", folder=lines_folder(folder)))
        show(_acceptance(accepted if accept else None))
    is_met = processed.adjustment.is_sound and all(
        point.verdict not in DOUBTFUL_VERDICTS for point in processed.points
    )
    return ExitCode.DONE if is_met else ExitCode.NOT_MET


def _acceptance(names: list[str] | None) -> Message:
    if names is None:
        return Message("No point was changed; --accept puts them in the job.")
    if not names:
        return Message("Accepted: none.")
    return Message("Accepted: {names}.", names=names)


def _baseline_cells(found: Baseline | None) -> tuple[Words, Words, Words]:
    if not (found and found.vector):
        return "-", "-", Message.within("cell", "NONE")
    solution = (
        Message.within("cell", "fixed") if found.is_fixed else Message.within("cell", "FLOAT")
    )
    return metres(found.length), clock(found.common_seconds), solution


def _print(processed: Processed) -> None:
    rows = [
        (pair.id, pair.base.station, pair.rover.station, *_baseline_cells(pair.baseline), use)
        for pair, use in processed.uses.items()
    ]
    print_table([_COLUMNS, *rows], right=[3, 4])
    print()
    print_adjustment(processed.adjustment, is_judged=True)
    print()
    print_points(processed.points)
    for point in processed.points:
        if remarks := point.adjusted and point.adjusted.remarks:
            show(Message("{name}: {remarks: }", name=point.name, remarks=remarks))
    show(*processed.problems)
    for point in processed.points:
        for check in wording.causes(point.checks):
            show(Message("{name}: {failure}", name=point.name, failure=wording.explain(check)))
