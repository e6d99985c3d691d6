"""A job's points. A name is always a value, never a part of a path."""

from aiohttp import web

from field_unit.controller.handheld.job_store import in_job
from field_unit.controller.handheld.pole import Text
from field_unit.documents.encoding import as_json
from field_unit.documents.points import detail_document, point_document
from field_unit.files.toml import Table
from field_unit.job import edits
from field_unit.job.job import SETTINGS_SUBJECT, Job, parse_state
from field_unit.survey.point import Point, Standing
from field_unit.web.requests import body, from_job, job_folder, query

routes = web.RouteTableDef()


class _Since(Table):
    since: int = 0


class _Named(Table):
    name: Text


class _Edit(_Named):
    new_name: Text | None = None
    code: Text | None = None
    antenna_height: float | None = None
    occupation: int | None = None


@routes.get("/api/jobs/{job}/points")
async def changed(request: web.Request) -> web.StreamResponse:
    since = min(max(query(request, _Since).since, 0), 2**62)

    def read(job: Job) -> str:
        with job.reading():
            entry, revisions = job.ledger.length, job.ledger.current_since(since)
        points = (
            (r.subject, parse_state(Point, r)) for r in revisions if r.subject != SETTINGS_SUBJECT
        )
        return as_json({"entry": entry, "rows": [_row(*each) for each in points]})

    response = web.Response(
        text=await in_job(job_folder(request), read), content_type="application/json"
    )
    response.enable_compression()
    return response


@routes.get("/api/jobs/{job}/point")
async def show(request: web.Request) -> web.StreamResponse:
    name = query(request, _Named).name

    def read(job: Job) -> object:
        point_id, point = job.get(name)
        return detail_document(point, job.history(point_id), job.out_of_date([point]))

    return await from_job(request, read)


@routes.post("/api/jobs/{job}/point/edit")
async def edit(request: web.Request) -> web.StreamResponse:
    wanted = await body(request, _Edit)
    return await from_job(
        request, lambda job: point_document(edits.edit_point(job, **dict(wanted)))
    )


@routes.post("/api/jobs/{job}/point/delete")
async def delete(request: web.Request) -> web.StreamResponse:
    name = (await body(request, _Named)).name
    return await from_job(request, lambda job: edits.delete_point(job, name))


def _row(point_id: int, point: Point) -> list[object]:
    """Only its id, if it is out of use."""
    if point.standing is not Standing.ACTIVE:
        return [point_id]
    due, rule = point.second_occupation_from, next((r.setup.rule for r in point.occupations), None)
    place = (round(axis, 4) for axis in point.coordinates.grid)
    return [
        point_id,
        point.name,
        point.code,
        *place,
        point.verdict,
        point.origin,
        *([due, rule] if due else []),
    ]
