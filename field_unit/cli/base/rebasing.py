"""`field-unit base list` and `field-unit base move`."""

from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.reference import BaseOrigin
from field_unit.cli.arguments import options, positions
from field_unit.cli.terminal.output import metres, print_json, print_table
from field_unit.cli.terminal.views import status_text
from field_unit.documents.points import point_document
from field_unit.documents.tools import base_document
from field_unit.job.bases import Move, TrueMark, mark_of, move_base, used_bases
from field_unit.job.job import Job


def list_bases(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    """List the bases that a job's points were measured from."""
    with Job.open(folder) as job:
        bases, frame = used_bases(job), job.crs
    if as_json:
        return print_json(list(map(base_document, bases)))
    rows: list[tuple[str, ...]] = [
        ("Base", "Set up (UTC)", "Y", "X", "h", "Antenna", "Points", "Position")
    ]
    for base in bases:
        at = frame.locate(base.mark)
        lengths = map(metres, (*at.grid, at.ellipsoidal_height, base.antenna_height))
        origin = base.record.base_origin + ("" if base.record.is_tied else ", PROVISIONAL")
        rows.append((str(base.number), base.identity.when, *lengths, str(len(base.names)), origin))
    return print_table(rows, right=range(2, 7))


def move(
    folder: options.JobFolder,
    number: Annotated[int, typer.Argument(metavar="BASE", help="Its number in `base list`.")],
    point: positions.PointName = None,
    ecef: positions.EcefText = None,
    geodetic: positions.GeodeticText = None,
    grid: positions.GridText = None,
    antenna_height: Annotated[float | None, options.length_option("The true, vertical.")] = None,
    apply: Annotated[bool, typer.Option("--apply", help="Do it; else only show it.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Allow a move of over 10 m.")] = False,
    as_json: options.AsJson = False,
) -> None:
    """Give a base its true mark or antenna height, and move every point measured from it."""
    is_typed = (ecef, geodetic, grid) != (None, None, None)
    if point is not None and is_typed:
        raise InputError("Give the position once: as --point, --ecef, --geodetic or --grid.")
    with Job.open(folder) as job:
        mark = None if point is None else mark_of(job, point)
        if is_typed:
            position = positions.read(ecef, geodetic, grid, job.crs.projection)
            mark = TrueMark(position, BaseOrigin.TYPED)
        moved = move_base(job, number, mark, antenna_height, apply=apply, force=force)
    if as_json:
        pairs = [{"before": point_document(a), "after": point_document(b)} for a, b in moved.points]
        return print_json({"applied": apply, "shift_xyz": moved.rebase.shift, "points": pairs})
    _print_move(moved)
    done = "Moved; `field-unit undo` takes it back."
    return print(done if apply else "Nothing was changed; add --apply to move them.")


def _print_move(moved: Move) -> None:
    shift = moved.rebase.local_shift
    print("From what it broadcast: east {:+z.3f}, north {:+z.3f}, up {:+z.3f} m".format(*shift))
    rows: list[tuple[str, ...]] = [
        ("Point", "Y (easting)", "X (northing)", "h (ellips.)", "dY", "dX", "dh", "Status")
    ]
    for before, after in moved.points:
        old, new = (
            (*at.grid, at.ellipsoidal_height or 0.0)
            for at in (before.coordinates, after.coordinates)
        )
        changes = (f"{b - a:+z.3f}" for a, b in zip(old, new, strict=True))
        rows.append((after.name, *map(metres, new), *changes, status_text(after)))
    print_table(rows, right=range(1, 7))
