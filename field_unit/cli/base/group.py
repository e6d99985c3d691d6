"""`field-unit base`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import antenna, options, positions
from field_unit.cli.terminal.output import print_json
from field_unit.geodesy.antenna import AntennaSetup

base = typer.Typer()


@base.command()
def start(
    antenna_height: antenna.Height,
    point: positions.PointName = None,
    ecef: positions.EcefText = None,
    geodetic: positions.GeodeticText = None,
    grid: positions.GridText = None,
    survey_in: Annotated[
        int | None,
        typer.Option(metavar="S", help="Average the receiver's own position for so many seconds."),
    ] = None,
    crs: Annotated[
        str | None,
        typer.Option(metavar="SYSTEM", help="The coordinate system of --grid. Default: the job's."),
    ] = None,
    job: Annotated[
        Path | None,
        typer.Option(
            "--job", metavar="JOB", help="The job for --point or --grid. Default: the unit's."
        ),
    ] = None,
    name: Annotated[
        str, typer.Option(metavar="NAME", help="The mark's name, which rovers record.")
    ] = "",
    antenna_name: antenna.Name = None,
    antex: antenna.Antex = None,
    phase_centre_offset: antenna.PhaseCentreOffset = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Make the running unit a base, once its position has been checked."""
    from field_unit.cli.base import marks
    from field_unit.cli.unit.role import take_role
    from field_unit.controller.unit.assignment import Role
    from field_unit.controller.unit.protocol import TakeRole
    from field_unit.operations.bases import plan_base

    if [point, ecef, geodetic, grid, survey_in].count(None) != 4:
        raise InputError(
            Message("Say where the base is, once."),
            remedy=Remedy(cli="Give --point, --ecef, --geodetic, --grid or --survey-in."),
            code="position_not_given_once",
        )
    mounting = AntennaSetup(
        antenna_height,
        antenna.slant(slant_radius, slant_offset),
        antenna.model(antenna_name, antex, phase_centre_offset),
    )
    given = marks.given_mark(point, ecef, geodetic, grid)
    mark = marks.locate(given, crs, job, config) if survey_in is None else None
    plan = plan_base(mounting, name, mark, survey_in)
    take_role(config, TakeRole(role=Role.BASE, base=plan), as_json=as_json)


@base.command()
def stop(config: options.ConfigFile = None, as_json: options.AsJson = False) -> None:
    """Stop sending, and set the receiver up as a rover again."""
    from field_unit.cli.unit.role import take_role
    from field_unit.controller.unit.assignment import Role
    from field_unit.controller.unit.client import ask_status
    from field_unit.controller.unit.paths import UnitPaths
    from field_unit.controller.unit.protocol import TakeRole

    role = Role(ask_status(UnitPaths.of(config))["role"])
    if role is not Role.BASE:
        raise InputError(
            Message("The unit's role is {role}, not base.", role=role),
            remedy=Remedy(cli="`field-unit role` changes it."),
            code="wrong_role",
        )
    take_role(config, TakeRole(role=Role.ROVER), as_json=as_json)


@base.command("list")
def list_(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    """List the bases that a job's points were measured from."""
    from field_unit.cli.base.views import print_bases
    from field_unit.documents.bases import base_document
    from field_unit.job.bases import used_bases

    with options.open_job(folder) as job:
        bases, crs = used_bases(job), job.crs
    if as_json:
        print_json(list(map(base_document, bases)))
    else:
        print_bases(bases, crs)


@base.command()
def move(
    folder: options.JobFolder,
    number: Annotated[
        int, typer.Argument(metavar="BASE", help="The base's number in `base list`.")
    ],
    point: positions.PointName = None,
    ecef: positions.EcefText = None,
    geodetic: positions.GeodeticText = None,
    grid: positions.GridText = None,
    antenna_height: Annotated[
        float | None, options.length_option("The base's true vertical antenna height, in metres.")
    ] = None,
    apply: Annotated[
        bool, typer.Option("--apply", help="Move the points. Without it, the move is only shown.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Allow a move of over 10 m.")] = False,
    as_json: options.AsJson = False,
) -> None:
    """Give a base its true mark or antenna height, and move every point measured from it."""
    from field_unit.cli.base.marks import given_mark
    from field_unit.cli.base.views import print_move
    from field_unit.documents.bases import move_document
    from field_unit.operations.bases import rebase

    given = given_mark(point, ecef, geodetic, grid)
    with options.open_job(folder) as job:
        moved = rebase(job, number, given, antenna_height, apply=apply, force=force)
    if as_json:
        print_json(move_document(moved, applied=apply))
    else:
        print_move(moved, applied=apply)
