"""`field-unit hidden`, `inverse` and `area`."""

from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import ExitCode, metres, print_json, print_table
from field_unit.cli.terminal.views import print_checks, print_points
from field_unit.documents.points import point_document
from field_unit.job import tools
from field_unit.job.job import Job
from field_unit.survey.hidden import Side, Taping, TapingMethod
from field_unit.survey.point import Verdict

_Start = Annotated[str, typer.Argument(metavar="FROM")]
_End = Annotated[str, typer.Argument(metavar="TO")]


def hidden(
    folder: options.JobFolder,
    name: options.PointName,
    start: _Start,
    end: _End,
    distances: Annotated[str | None, typer.Option(metavar="A,B", help="From FROM and TO.")] = None,
    along: Annotated[float | None, options.length_option("From FROM towards TO.")] = None,
    offset: Annotated[float | None, options.length_option("Square to that line.")] = None,
    side: Annotated[Side | None, typer.Option(help="Of the line, facing TO.")] = None,
    rise: Annotated[float | None, options.length_option("Its height above FROM.")] = None,
    code: Annotated[str, typer.Option(help="What the point is.")] = "",
    as_json: options.AsJson = False,
) -> int:
    """Fix a building corner or a pole by level taping from two points."""
    if (distances is None) == (along is None) or (distances and offset is not None):
        raise InputError("Say how it was taped: give --distances, or --along and --offset.")
    if side is None and (distances or offset):
        raise InputError("Say which side of the line it is on; give --side left or right.")
    first, second = (
        options.numbers(distances, "A,B in metres", 2) if distances else (along or 0, offset or 0)
    )
    taping = Taping(
        TapingMethod.DISTANCES if distances else TapingMethod.OFFSET,
        first,
        second,
        side or Side.RIGHT,
        rise,
    )
    with Job.open(folder) as job:
        point = tools.add_hidden(job, name, code, (start, end), taping)
    if as_json:
        print_json(point_document(point))
    else:
        print_checks(point.checks)
        print_points([point])
    return ExitCode.NOT_MET if point.verdict is Verdict.NON_COMPLIANT else ExitCode.DONE


def inverse(
    folder: options.JobFolder, start: _Start, end: _End, as_json: options.AsJson = False
) -> None:
    """Give the distance and the bearing between two points."""
    with Job.open(folder) as job:
        found = tools.inverse(job, start, end)
    if as_json:
        return print_json(found._asdict())
    steps = f"Y {found.easting:+z.3f}  X {found.northing:+z.3f}  height {metres(found.rise)}"
    return print_table([
        ("Distance", f"{found.distance:.3f} on the grid, {found.ground_distance:.3f} m level"),
        ("Bearing", f"{found.bearing:.4f} grads, {found.bearing * 0.9:.4f}°"),
        ("Differences", steps),
    ])  # fmt: skip


def area(
    folder: options.JobFolder,
    names: Annotated[list[str], typer.Argument(metavar="NAME...", help="The corners, in order.")],
    as_json: options.AsJson = False,
) -> None:
    """Give the area and the perimeter inside some points."""
    with Job.open(folder) as job:
        found = tools.area(job, names)
    if as_json:
        return print_json(found._asdict())
    return print_table([
        ("Area", f"{found.area:.2f} on the grid, {found.ground_area:.2f} m² on the ground"),
        ("Perimeter", f"{found.perimeter:.3f} on the grid"),
    ])  # fmt: skip
