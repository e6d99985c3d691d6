"""`field-unit points add` and `compute`."""

from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, show, warn
from field_unit.cli.terminal.views import print_points
from field_unit.documents.points import edited_document
from field_unit.exchange.heights import Surface
from field_unit.job.adding import Added, add_computed
from field_unit.job.job import Job
from field_unit.operations.adding import TypedPlace, type_in
from field_unit.survey.construction import Construction, Method, from_degrees
from field_unit.survey.hidden import Side


def add(
    folder: options.JobFolder,
    name: options.PointName,
    grid: Annotated[
        str | None,
        typer.Option(metavar="Y,X[,H]", help="Its easting and northing, and perhaps its height."),
    ] = None,
    geodetic: Annotated[
        str | None,
        typer.Option(
            metavar="LAT,LON[,H]",
            help="Its latitude and longitude in degrees, and perhaps its height, which needs --z.",
        ),
    ] = None,
    z: Annotated[
        Surface | None,
        typer.Option(help="Which height H is. With --grid, the default is orthometric."),
    ] = None,
    code: options.PointCode = None,
    as_json: options.AsJson = False,
) -> None:
    """Type a point in. It is kept as typed, and never as measured."""
    place = TypedPlace(
        _position(grid, Message("Y,X or Y,X,H (easting first)")),
        _position(geodetic, Message("LAT,LON or LAT,LON,H")),
        z,
    )
    with Job.open(folder) as job:
        _print(type_in(job, name, code or "", place), as_json)


def compute(
    folder: options.JobFolder,
    name: options.PointName,
    parents: Annotated[
        list[str],
        typer.Argument(metavar="FROM", help="The one, two or four points that it is from."),
    ],
    bearing: Annotated[
        float | None,
        typer.Option(parser=options.number, metavar="G", help="Its bearing from one point."),
    ] = None,
    distance: Annotated[
        float | None, options.length_option("Its distance from that point.")
    ] = None,
    bearings: Annotated[
        str | None, typer.Option(metavar="A,B", help="Its bearings from two points.")
    ] = None,
    distances: Annotated[
        str | None, typer.Option(metavar="A,B", help="Its distances from two points.")
    ] = None,
    side: Annotated[
        Side | None, typer.Option(help="On which side those distances meet, facing the second.")
    ] = None,
    chainage: Annotated[
        float | None, options.length_option("How far along the line from the first to the second.")
    ] = None,
    offset: Annotated[
        float | None, options.length_option("How far from that line. Right is positive.")
    ] = None,
    degrees: Annotated[
        bool, typer.Option("--degrees", help="The bearings are in decimal degrees, not in grads.")
    ] = False,
    ground: Annotated[
        bool, typer.Option("--ground", help="The lengths are level on the ground, not on the grid.")
    ] = False,
    rise: Annotated[
        float | None, options.length_option("Its height above the first point.")
    ] = None,
    code: options.PointCode = None,
    as_json: options.AsJson = False,
) -> None:
    """Compute a point by bearing and distance, by intersection, or by chainage and offset.

    With four points and no numbers, it is where the line through the first two meets the line
    through the others.
    """
    ways: dict[Method, tuple[tuple[float, ...], tuple[float, ...]]] = {}
    if (bearing, distance) != (None, None):
        ways[Method.POLAR] = _given(bearing), _given(distance)
    if bearings is not None:
        ways[Method.BEARINGS] = tuple(options.numbers(bearings, "A,B", 2)), ()
    if distances is not None:
        ways[Method.DISTANCES] = (), tuple(options.numbers(distances, Message("A,B in metres"), 2))
    if (chainage, offset) != (None, None):
        ways[Method.OFFSET] = (), _given(chainage, offset or 0.0)
    if len(parents) == 4:
        ways[Method.LINES] = (), ()
    is_half = (bearing is None) != (distance is None) or (chainage is None and offset is not None)
    if len(ways) != 1 or is_half:
        raise InputError(
            Message("Say in one way how it is computed."),
            remedy=Remedy(
                cli="Give one point with --bearing and --distance; two with --bearings, with "
                "--distances and --side, or with --chainage and --offset; or four alone."
            ),
            code="conflicting_options" if len(ways) > 1 else "missing_option",
        )
    ((method, (angles, lengths)),) = ways.items()
    how = Construction(method, angles, lengths, side, ground, rise)
    with Job.open(folder) as job:
        added = add_computed(job, name, code or "", parents, from_degrees(how) if degrees else how)
    _print(added, as_json)


def _given(*numbers: float | None) -> tuple[float, ...]:
    return tuple(number for number in numbers if number is not None)


def _position(text: str | None, form: Message) -> list[float] | None:
    if text is None:
        return None
    found = options.numbers(text, form, 2, 3)
    if len(found) == 2 and text.count(",") == 2 and ", " in text:  # or is the last one a height?
        raise InputError(
            Message("{text!r} can be read as two numbers or as three.", text=text),
            remedy=Remedy("Separate them with semicolons."),
            code="wrong_count_of_numbers",
        )
    return found


def _print(added: Added, as_json: bool) -> None:
    warn(*added.warnings)
    if as_json:
        return print_json(edited_document(*added))
    print_points([added.point])
    return show(added.point.derived.message) if added.point.derived else None
