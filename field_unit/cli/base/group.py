"""`field-unit base`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.reference import BaseOrigin
from field_unit.cli.arguments import antenna, options, positions
from field_unit.cli.base import rebasing
from field_unit.cli.unit.role import take_role
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.client import ask_status
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import TakeRole
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.projection import Projection
from field_unit.job.bases import TrueMark, mark_of
from field_unit.job.job import Job
from field_unit.rules.names import clean_text
from field_unit.survey.base import BasePlan

base = typer.Typer(help="Start or stop a base, or give one its true position afterwards.")


@base.command()
def start(
    antenna_height: antenna.Height,
    point: positions.PointName = None,
    ecef: positions.EcefText = None,
    geodetic: positions.GeodeticText = None,
    grid: positions.GridText = None,
    survey_in: Annotated[
        int | None, typer.Option(metavar="S", help="Average its own position for so long.")
    ] = None,
    crs: Annotated[
        str | None, typer.Option(metavar="SYSTEM", help="Of --grid. Default: the job's.")
    ] = None,
    job: Annotated[
        Path | None, typer.Option("--job", metavar="JOB", help="Default: the unit's.")
    ] = None,
    name: Annotated[str, typer.Option(help="The mark's, which rovers record.")] = "",
    antenna_name: antenna.Name = None,
    antex: antenna.Antex = None,
    phase_centre_offset: antenna.PhaseCentreOffset = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Make the running unit a base, once its position has been checked."""
    if [point, ecef, geodetic, grid, survey_in].count(None) != 4:
        raise InputError(
            "Say where the base is, once: --point, --ecef, --geodetic, --grid or --survey-in."
        )
    mounting = AntennaSetup(
        antenna_height,
        antenna.slant(slant_radius, slant_offset),
        antenna.model(antenna_name, antex, phase_centre_offset),
    )
    name = clean_text(name, "name")
    if survey_in is not None:
        plan = BasePlan(BaseOrigin.SURVEY_IN, mounting, None, name, survey_in)
    else:
        if point is not None:
            with Job.open(job or _units_job(config, "--job")) as opened:
                mark = mark_of(opened, point)
        else:
            projection = None if grid is None else _projection(crs, job, config)
            mark = TrueMark(positions.read(ecef, geodetic, grid, projection), BaseOrigin.TYPED)
        plan = BasePlan(mark.origin, mounting, mark.position, name or mark.name)
    take_role(config, TakeRole(role=Role.BASE, base=plan), as_json=as_json)


@base.command()
def stop(config: options.ConfigFile = None, as_json: options.AsJson = False) -> None:
    """Stop sending, and set the receiver up as a rover again."""
    role = ask_status(UnitPaths.of(config))["role"]
    if role != Role.BASE:
        raise InputError(f"The unit's role is {role}, not base; `field-unit role` changes it.")
    take_role(config, TakeRole(role=Role.ROVER), as_json=as_json)


base.command("list")(rebasing.list_bases)
base.command()(rebasing.move)


def _projection(crs: str | None, job: Path | None, config: Path | None) -> Projection:
    if crs:
        return Projection(crs)
    with Job.open(job or _units_job(config, "--crs")) as opened:
        return opened.crs.projection


def _units_job(config: Path | None, instead: str) -> Path:
    if folder := ask_status(UnitPaths.of(config))["job"]:
        return Path(folder)
    raise InputError(f"The unit has no job; give {instead}, or run `field-unit job use`.")
