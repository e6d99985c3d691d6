"""A base's mark, from the options that say where it is."""

from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import positions
from field_unit.controller.unit.client import ask_status
from field_unit.controller.unit.paths import UnitPaths
from field_unit.geodesy.projection import Projection
from field_unit.job.bases import TrueMark
from field_unit.job.job import Job
from field_unit.operations.bases import GivenMark, find_mark, typed_mark


def given_mark(
    point: str | None, ecef: str | None, geodetic: str | None, grid: str | None
) -> GivenMark:
    return GivenMark(point, *positions.numbers_of(ecef, geodetic, grid))


def locate(
    given: GivenMark, crs: str | None, job: Path | None, config: Path | None
) -> TrueMark | None:
    """A job is opened only for one of its points, or for its coordinate system."""
    if given.point is None and given.grid is None:
        return typed_mark(given, None)
    if given.point is None and crs:
        return typed_mark(given, Projection(crs))
    with Job.open(job or _units_job(config, "--crs" if given.grid else "--job")) as opened:
        return find_mark(opened, given)


def _units_job(config: Path | None, option_instead: str) -> Path:
    if folder := ask_status(UnitPaths.of(config))["job"]:
        return Path(folder)
    raise InputError(
        Message("The unit has no job."),
        remedy=Remedy(cli="Give {option}, or run `field-unit job use`.", option=option_instead),
        code="no_job",
    )
