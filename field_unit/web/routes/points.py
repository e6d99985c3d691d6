"""A job's points. A name may hold a slash, so it is never a part of a path."""

from typing import Annotated

from pydantic import Field

from field_unit.controller.handheld.keys import Text
from field_unit.documents.basics import Done
from field_unit.documents.point_rows import ChangedPointsDocument, changed_points_document
from field_unit.documents.points import (
    EditedPointDocument,
    MovedDocument,
    PointDetailDocument,
    RangeDocument,
    detail_document,
    edited_document,
    range_document,
)
from field_unit.files.toml import Table
from field_unit.job import edits
from field_unit.job.job import Job
from field_unit.job.moving import Moved, move_points
from field_unit.operations.points import edit_point, edit_range, look_up
from field_unit.rules.names import MAX_NOTE_LENGTH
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


class CorrectionKeys(Table):
    """What to correct. `occupation` counts from 1, and says whose antenna height is meant."""

    code: Text | None = None
    note: Annotated[str, Field(max_length=MAX_NOTE_LENGTH)] | None = None
    antenna_height: float | None = None
    occupation: int | None = None

    def to_correction(self) -> edits.Correction:
        return edits.Correction(self.code, self.note, self.antenna_height, self.occupation)


class PointEdit(PointName, CorrectionKeys):
    """What to correct. `occupation` counts from 1, and says whose antenna height is meant."""

    new_name: Text | None = None


class PointRange(Table):
    """Two points, and all that were stored between them."""

    first: Text
    last: Text


class RangeEdit(PointRange, CorrectionKeys):
    """What to correct in every point of a range."""


class RangeMove(PointRange):
    """A range, and the name of the job that it goes to."""

    other: Text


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


@routes.post("/api/jobs/{job}/point/edit", "Correct a point's name, code, note or antenna height")
async def edit(call: Call, body: PointEdit) -> EditedPointDocument:
    wanted = body.to_correction()
    edited = await call.in_job(lambda job: edit_point(job, body.name, wanted, body.new_name))
    return edited_document(*edited)


@routes.post("/api/jobs/{job}/point/delete", "Take a point out of use")
async def delete(call: Call, body: PointName) -> Done:
    await call.in_job(lambda job: edits.delete_point(job, body.name))
    return {}


@routes.post("/api/jobs/{job}/points/edit", "Correct a range of points, in one step")
async def edit_many(call: Call, body: RangeEdit) -> RangeDocument:
    wanted = body.to_correction()
    edited = await call.in_job(lambda job: edit_range(job, body.first, body.last, wanted))
    return range_document(*edited)


@routes.post("/api/jobs/{job}/points/delete", "Take a range of points out of use, in one step")
async def delete_many(call: Call, body: PointRange) -> RangeDocument:
    points, warnings = await call.in_job(
        lambda job: edits.delete_points(job, [body.first], body.last)
    )
    return range_document(points.values(), warnings)


@routes.post("/api/jobs/{job}/points/move", "Move a range of points to another job")
async def move(call: Call, body: RangeMove) -> MovedDocument:
    folder = call.handheld.job_store.folder(body.other)

    def to_other(job: Job) -> Moved:
        with Job.open(folder) as other:
            return move_points(job, other, [body.first], body.last)

    points, lines, warnings = await call.in_job(to_other)
    await call.handheld.skip_taken_name()
    return {**range_document(points, warnings), "lines": lines}
