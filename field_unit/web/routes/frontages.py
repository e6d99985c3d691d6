"""Taped frontages."""

from field_unit.controller.handheld.keys import Text
from field_unit.documents.frontages import FrontageDocument, frontage_document
from field_unit.files.toml import Table
from field_unit.job.frontages import check_frontage, frontages, remove_frontage
from field_unit.web.requests import Call
from field_unit.web.routing import Routes

routes = Routes()


class FrontageEnds(Table):
    """Each is a point, or a line's corner as LINE:N."""

    first: Text
    second: Text


class TapedFrontage(FrontageEnds):
    """`taped` is the level length on the ground, in metres."""

    taped: float


@routes.get("/api/jobs/{job}/frontages", "List the taped frontages")
async def list_frontages(call: Call) -> list[FrontageDocument]:
    return list(map(frontage_document, (await call.in_job(frontages)).values()))


@routes.post("/api/jobs/{job}/frontages", "Check a taped frontage, and keep it")
async def check(call: Call, body: TapedFrontage) -> FrontageDocument:
    book = call.handheld.book
    return frontage_document(
        await call.in_job(
            lambda job: check_frontage(job, body.first, body.second, body.taped, book)
        )
    )


@routes.post("/api/jobs/{job}/frontages/remove", "Remove a frontage, and list those that are left")
async def remove(call: Call, body: FrontageEnds) -> list[FrontageDocument]:
    await call.in_job(lambda job: remove_frontage(job, body.first, body.second))
    return await list_frontages(call)
