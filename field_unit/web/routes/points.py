"""A job's points. A name may hold a slash, so it is never a part of a path."""

from field_unit.controller.handheld.keys import Text
from field_unit.documents.basics import Done
from field_unit.documents.point_rows import ChangedPointsDocument, changed_points_document
from field_unit.documents.points import (
    EditedPointDocument,
    PointDetailDocument,
    detail_document,
    point_document,
)
from field_unit.files.toml import Table
from field_unit.job import edits
from field_unit.job.job import Job
from field_unit.operations.points import edit_point, look_up
from field_unit.web.requests import Call
from field_unit.web.routing import Routes

_LAST_POSSIBLE_ENTRY = 2**62  # SQLite refuses a number over 64 bits

routes = Routes()


class Since(Table):
    """The latest history entry that the sender knows of."""

    since: int = 0


class PointName(Table):
    """A point of the job."""

    name: Text


class PointEdit(PointName):
    """What to correct. `occupation` counts from 1, and says whose antenna height is meant."""

    new_name: Text | None = None
    code: Text | None = None
    antenna_height: float | None = None
    occupation: int | None = None


@routes.get("/api/jobs/{job}/points", "List the points changed since an entry", is_large=True)
async def changed(call: Call, query: Since) -> ChangedPointsDocument:
    since = min(max(query.since, 0), _LAST_POSSIBLE_ENTRY)

    def read(job: Job) -> ChangedPointsDocument:
        with job.reading():
            return changed_points_document(job.ledger.length, job.changed_since(since))

    return await call.in_job(read)


@routes.get("/api/jobs/{job}/point", "Give a point with its history")
async def show(call: Call, query: PointName) -> PointDetailDocument:
    return await call.in_job(lambda job: detail_document(*look_up(job, query.name)))


@routes.post("/api/jobs/{job}/point/edit", "Correct a point's name, code or antenna height")
async def edit(call: Call, body: PointEdit) -> EditedPointDocument:
    point, warnings = await call.in_job(
        lambda job: edit_point(
            job,
            body.name,
            new_name=body.new_name,
            code=body.code,
            antenna_height=body.antenna_height,
            occupation=body.occupation,
        )
    )
    return {**point_document(point), "warnings": warnings}


@routes.post("/api/jobs/{job}/point/delete", "Take a point out of use")
async def delete(call: Call, body: PointName) -> Done:
    await call.in_job(lambda job: edits.delete_point(job, body.name))
    return {}
