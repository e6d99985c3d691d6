"""`field-unit calibrate`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.arguments.tables import Columns, HeightOfZ
from field_unit.cli.terminal.output import (
    ExitCode,
    Words,
    metres,
    print_json,
    print_table,
    show,
    warn,
)
from field_unit.exchange.columns import parse_columns
from field_unit.exchange.contents import ReadOptions
from field_unit.survey.calibration import Calibration, Heights


def calibrate(
    folder: options.JobFolder,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="Some of the job's points, in local coordinates."),
    ],
    heights: Annotated[
        Heights,
        typer.Option(help="How to fit the file's Z: not at all, by a shift or by a tilted plane."),
    ] = Heights.NONE,
    without: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Leave this point out of the fit. It may be repeated."),
    ] = None,
    swap_yx: options.SwapYx = False,
    columns: Columns = None,
    z: HeightOfZ = None,
    apply: Annotated[
        bool, typer.Option("--apply", help="Keep the fit in the job. Without it, it is only shown.")
    ] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Keep the fit even if it is in doubt.")
    ] = False,
    as_json: options.AsJson = False,
) -> int:
    from field_unit.documents.calibrations import calibration_document
    from field_unit.operations.calibration import calibrate_from_file

    reading = ReadOptions(z, swap_yx, columns=parse_columns(columns) if columns else None)
    with options.open_job(folder) as job:
        found, warnings = calibrate_from_file(
            job, file, heights, without or (), reading=reading, apply=apply, force=force
        )
    warn(*warnings)
    if as_json:
        print_json(calibration_document(found, warnings, applied=apply))
    else:
        _print_residuals(found)
        show(
            *_findings(found),
            Message("Kept in the job.")
            if apply
            else Message("Nothing was changed; add --apply to keep it."),
        )
    return ExitCode.DONE if found.plane.outlier is None and not found.doubts else ExitCode.NOT_MET


def _print_residuals(found: Calibration) -> None:
    fit = found.plane
    rows: list[Sequence[Words]] = [(Message.within("column", "Point"), "vY", "vX", "vH", "T", "")]
    for index, point in enumerate(found.points):
        figures = (
            *fit.residuals[index],
            found.height_residual(point),
            fit.point_tests[index] if fit.point_tests else None,
        )
        mark = Message("DISAGREES") if index == fit.outlier else ""
        rows.append((point.name, *map(metres, figures), mark))
    print_table(rows, right=range(1, 5))


def _findings(found: Calibration) -> Iterator[Message]:
    fit = found.plane
    yield Message(
        "Scale {scale:.8f}, rotation {rotation:.6f} grads, m0 {m0} m.",
        scale=fit.transformation.scale,
        rotation=fit.transformation.rotation,
        m0=metres(fit.m0),
    )
    if fit.point_limit:
        yield Message("A point disagrees above T {limit:.3f}.", limit=fit.point_limit)
    else:
        yield Message("Under four points, none can be tested.")
    if fit.scale_test is not None and fit.scale_limit:
        test = Message("{test:.3f} against {limit:.2f}", test=fit.scale_test, limit=fit.scale_limit)
        if fit.scale_test > fit.scale_limit:
            yield Message("The scale differs significantly from 1 ({test}).", test=test)
        else:
            yield Message("The scale does not differ significantly from 1 ({test}).", test=test)
    if surface := found.heights:
        yield Message(
            "Heights: {shift:+z.3f} m, {east:+z.1f} mm/km east, {north:+z.1f} north.",
            shift=surface.shift,
            east=1e6 * surface.slope_east,
            north=1e6 * surface.slope_north,
        )
