"""`field-unit calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import ExitCode, metres, print_json, print_table, warn
from field_unit.documents.tools import calibration_document
from field_unit.exchange.reading import ReadOptions, read_points
from field_unit.job import tools
from field_unit.job.job import Job
from field_unit.survey.calibration import Calibration, Heights


def calibrate(
    folder: options.JobFolder,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="The job's points, in local coordinates.")
    ],
    heights: Annotated[Heights, typer.Option(help="How to fit the file's Z.")] = Heights.NONE,
    without: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Leave it out.")] = None,
    swap_yx: Annotated[bool, typer.Option("--swap-yx", help="The file's Y is north.")] = False,
    apply: Annotated[bool, typer.Option("--apply", help="Keep it; else only show it.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Even if it is in doubt.")] = False,
    as_json: options.AsJson = False,
) -> int:
    """Fit the job to a local or ED50 system, for `points import` and `export` with --local."""
    with Job.open(folder) as job:
        local = read_points(file, job.crs, ReadOptions(swap=swap_yx, local=True)).points
        found, warnings = tools.calibrate(
            job, local, heights, without or (), apply=apply, force=force
        )
    warn(*warnings)
    if as_json:
        print_json(calibration_document(found) | {"applied": apply, "warnings": warnings})
    else:
        _print(found)
        print("Kept in the job." if apply else "Nothing was changed; add --apply to keep it.")
    return ExitCode.DONE if found.plane.outlier is None and not found.doubts else ExitCode.NOT_MET


def _print(found: Calibration) -> None:
    fit, helmert = found.plane, found.plane.transformation
    rows: list[tuple[str, ...]] = [("Point", "vY", "vX", "vH", "T", "")]
    for at, point in enumerate(found.points):
        figures = (
            *fit.residuals[at],
            found.height_residual(point),
            fit.point_tests[at] if fit.point_tests else None,
        )
        rows.append((point.name, *map(metres, figures), "DISAGREES" * (at == fit.outlier)))
    print_table(rows, right=range(1, 5))
    print(
        f"Scale {helmert.scale:.8f}, rotation {helmert.rotation:.6f} grads, m0 {metres(fit.m0)} m."
    )
    print(
        f"A point disagrees above T {fit.point_limit:.3f}."
        if fit.point_limit
        else "Under four points, none can be tested."
    )
    if fit.scale_test is not None and fit.scale_limit:
        verdict = "differs" if fit.scale_test > fit.scale_limit else "does not differ"
        test = f"{fit.scale_test:.3f} against {fit.scale_limit:.2f}"
        print(f"The scale {verdict} significantly from 1 ({test}).")
    if surface := found.heights:
        slopes = 1e6 * surface.slope_east, 1e6 * surface.slope_north
        print(
            f"Heights: {surface.shift:+z.3f} m, "
            + "{:+z.1f} mm/km east, {:+z.1f} north.".format(*slopes)
        )
