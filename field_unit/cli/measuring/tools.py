"""`field-unit hidden`, `inverse` and `area`."""

from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import ExitCode, metres, print_json, print_table
from field_unit.cli.terminal.views import print_checks, print_points
from field_unit.documents.geometry import area_document, inverse_document
from field_unit.documents.points import point_document
from field_unit.job import tools
from field_unit.job.job import Job
from field_unit.survey.hidden import Side, Taping, TapingMethod
from field_unit.survey.point import Verdict

_DEGREES_PER_GRAD = 0.9
_Start = Annotated[str, typer.Argument(metavar="FROM", help="The point where the line starts.")]
_End = Annotated[str, typer.Argument(metavar="TO", help="The point where the line ends.")]


def hidden(
    folder: options.JobFolder,
    name: options.PointName,
    start: _Start,
    end: _End,
    distances: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="The level distances to it from FROM and from TO."),
    ] = None,
    along: Annotated[
        float | None, options.length_option("The distance along the line, from FROM towards TO.")
    ] = None,
    offset: Annotated[
        float | None, options.length_option("The distance from the line, at a right angle.")
    ] = None,
    side: Annotated[
        Side | None, typer.Option(help="Which side of the line it is on, facing TO.")
    ] = None,
    rise: Annotated[float | None, options.length_option("Its height above FROM.")] = None,
    code: options.PointCode = None,
    as_json: options.AsJson = False,
) -> int:
    taping = _taping(distances, along, offset, side, rise)
    with Job.open(folder) as job:
        point = tools.add_hidden(job, name, code or "", (start, end), taping)
    if as_json:
        print_json(point_document(point))
    else:
        print_checks(point.checks)
        print_points([point])
    return ExitCode.NOT_MET if point.verdict is Verdict.NON_COMPLIANT else ExitCode.DONE


def inverse(
    folder: options.JobFolder, start: _Start, end: _End, as_json: options.AsJson = False
) -> None:
    with Job.open(folder) as job:
        found = tools.inverse(job, start, end)
    if as_json:
        return print_json(inverse_document(found))
    distance = Message(
        "{grid:.3f} on the grid, {ground:.3f} m level",
        grid=found.distance,
        ground=found.ground_distance,
    )
    bearing = Message(
        "{grads:.4f} grads, {degrees:.4f}°",
        grads=found.bearing,
        degrees=found.bearing * _DEGREES_PER_GRAD,
    )
    differences = Message(
        "Y {easting:+z.3f}  X {northing:+z.3f}  height {rise}",
        easting=found.easting,
        northing=found.northing,
        rise=metres(found.rise),
    )
    return print_table([
        (Message.within("row", "Distance"), distance),
        (Message.within("row", "Bearing"), bearing),
        (Message.within("row", "Differences"), differences),
    ])  # fmt: skip


def area(
    folder: options.JobFolder,
    names: Annotated[list[str], typer.Argument(metavar="NAME", help="The corners, in order.")],
    as_json: options.AsJson = False,
) -> None:
    with Job.open(folder) as job:
        found = tools.area(job, names)
    if as_json:
        return print_json(area_document(found))
    areas = Message(
        "{grid:.2f} on the grid, {ground:.2f} m² on the ground",
        grid=found.area,
        ground=found.ground_area,
    )
    perimeter = Message("{length:.3f} on the grid", length=found.perimeter)
    return print_table([
        (Message.within("row", "Area"), areas),
        (Message.within("row", "Perimeter"), perimeter),
    ])  # fmt: skip


def _taping(
    distances: str | None,
    along: float | None,
    offset: float | None,
    side: Side | None,
    rise: float | None,
) -> Taping:
    if (distances is None) == (along is None) or (distances and offset is not None):
        raise InputError(
            Message("Say how it was taped."),
            remedy=Remedy(cli="Give --distances, or --along and --offset."),
            code="conflicting_options" if distances else "missing_option",
        )
    if side is None and (distances or offset):
        raise InputError(
            Message("Say which side of the line it is on."),
            remedy=Remedy(cli="Give --side left or right."),
            code="missing_option",
        )
    if distances is None:
        return Taping(TapingMethod.OFFSET, along or 0, offset or 0, side or Side.RIGHT, rise)
    first, second = options.numbers(distances, Message("A,B in metres"), 2)
    return Taping(TapingMethod.DISTANCES, first, second, side or Side.RIGHT, rise)
