"""The survey tools, and re-basing."""

from typing import Annotated

from aiohttp import web
from pydantic import Field

from drivers.reference import BaseOrigin
from field_unit.controller.handheld.job_store import in_job
from field_unit.controller.handheld.pole import Text
from field_unit.documents.points import point_document
from field_unit.documents.tools import (
    base_document,
    calibration_document,
    known_point_document,
)
from field_unit.exchange.reading import ReadOptions, read_points
from field_unit.files.text import MEGABYTE
from field_unit.files.toml import Table
from field_unit.geodesy.typed import typed_position
from field_unit.job import tools
from field_unit.job.bases import TrueMark, mark_of, move_base, used_bases
from field_unit.job.job import Job
from field_unit.survey.calibration import Heights
from field_unit.survey.hidden import Taping
from field_unit.web.requests import answer, app_state, body, from_job, job_folder, query, upload

routes = web.RouteTableDef()
_Triple = tuple[float, float, float]


class Place(Table):
    point: Text | None = None
    grid: _Triple | None = None
    geodetic: _Triple | None = None

    def mark(self, job: Job) -> TrueMark | None:
        if self.point is not None:
            return mark_of(job, self.point)
        if self.grid is None and self.geodetic is None:
            return None
        return TrueMark(
            typed_position(None, self.geodetic, self.grid, job.crs.projection), BaseOrigin.TYPED
        )


class _Names(Table):
    names: Annotated[list[Text], Field(min_length=2)]


class _Hidden(Table):
    name: Text
    code: Text = ""
    parents: tuple[Text, Text]
    taping: Taping
    apply: bool = False


class _Calibration(Table):
    heights: Heights = Heights.NONE
    without: str = ""  # names, one to a line
    apply: bool = False
    force: bool = False


class _Move(Place):
    number: int
    antenna_height: float | None = None
    apply: bool = False


@routes.post("/api/jobs/{job}/inverse")
async def inverse(request: web.Request) -> web.StreamResponse:
    names = (await body(request, _Names)).names
    return await from_job(request, lambda job: tools.inverse(job, *names[:2])._asdict())


@routes.post("/api/jobs/{job}/area")
async def area(request: web.Request) -> web.StreamResponse:
    names = (await body(request, _Names)).names
    return await from_job(request, lambda job: tools.area(job, names)._asdict())


@routes.post("/api/jobs/{job}/hidden")
async def hidden(request: web.Request) -> web.StreamResponse:
    wanted = await body(request, _Hidden)
    point = await in_job(job_folder(request), lambda job: tools.add_hidden(job, **dict(wanted)))
    await app_state(request).handheld.skip_taken_name()
    return answer(request, point_document(point))


@routes.post("/api/jobs/{job}/calibration")
async def calibrate(request: web.Request) -> web.StreamResponse:
    wanted = query(request, _Calibration)

    def fit(job: Job) -> object:
        local = read_points(file, job.crs, ReadOptions(local=True)).points
        without = wanted.without.splitlines()
        found, warnings = tools.calibrate(
            job, local, wanted.heights, without, apply=wanted.apply, force=wanted.force
        )
        return calibration_document(found) | {"warnings": warnings}

    async with upload(request, "local.txt", MEGABYTE) as file:
        return await from_job(request, fit)


@routes.get("/api/jobs/{job}/checks")
async def checks(request: web.Request) -> web.StreamResponse:
    return await from_job(
        request, lambda job: list(map(known_point_document, tools.known_point_findings(job)))
    )


@routes.get("/api/jobs/{job}/bases")
async def bases(request: web.Request) -> web.StreamResponse:
    return await from_job(request, lambda job: list(map(base_document, used_bases(job))))


@routes.post("/api/jobs/{job}/bases/move")
async def move(request: web.Request) -> web.StreamResponse:
    wanted = await body(request, _Move)

    def work(job: Job) -> object:
        moved = move_base(
            job, wanted.number, wanted.mark(job), wanted.antenna_height, apply=wanted.apply
        )
        return {"shift": moved.rebase.local_shift._asdict(), "points": len(moved.points)}

    return await from_job(request, work)
