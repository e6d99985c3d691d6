"""A job's map and its lines. A name may hold a slash, so it is never a part of a path."""

from pydantic import Field

from field_unit.controller.handheld.keys import Text
from field_unit.documents.basics import Done
from field_unit.documents.lines import LineDocument, line_document
from field_unit.documents.map import MapDocument, map_document
from field_unit.documents.points import PointDocument, point_document
from field_unit.files.toml import Table
from field_unit.job import line_edits, lines
from field_unit.job.map_changes import changes_since
from field_unit.web.requests import Call
from field_unit.web.routes.points import Since
from field_unit.web.routing import Routes

routes = Routes()


class LineName(Table):
    """A line of the job."""

    name: Text


class NewLine(Table):
    """Points in order. An arc runs through each of `on_arcs`, from the point before to the next."""

    points: list[Text]
    name: Text | None = None
    code: Text | None = None
    closed: bool = False
    on_arcs: list[Text] = Field(default_factory=list)


class LineEdit(LineName):
    """What to change. A line that is no longer `open` is ended."""

    new_name: Text | None = None
    code: Text | None = None
    closed: bool | None = None
    open: bool | None = None
    points: list[Text] | None = None
    on_arcs: list[Text] | None = None


class Drawing(Table):
    """An imported file, or some of its layers."""

    file: Text
    layers: list[Text] = Field(default_factory=list)


@routes.get("/api/jobs/{job}/map", "Give what has changed on the map since an entry", is_large=True)
async def changed(call: Call, query: Since) -> MapDocument:
    return await call.in_job(lambda job: map_document(changes_since(job, max(query.since, 0))))


@routes.get("/api/jobs/{job}/line", "Give a line, with its length and area")
async def show(call: Call, query: LineName) -> LineDocument:
    return await call.in_job(
        lambda job: line_document(lines.place(job, lines.get_line(job, query.name)[1]))
    )


@routes.post("/api/jobs/{job}/lines", "Join points into a line")
async def add(call: Call, body: NewLine) -> LineDocument:
    line = await call.in_job(
        lambda job: line_edits.add_line(
            job, body.name, body.points, is_closed=body.closed, code=body.code, on_arcs=body.on_arcs
        )
    )
    await call.handheld.follow_line(line.line.name, line.line)
    return line_document(line)


@routes.post("/api/jobs/{job}/lines/join", "Make lines of points by their codes")
async def join(call: Call) -> list[LineDocument]:
    made = await call.in_job(line_edits.join_by_codes)
    for each in made:
        await call.handheld.follow_line(each.line.name, each.line)
    return list(map(line_document, made))


@routes.post("/api/jobs/{job}/line/edit", "End, close or correct a line")
async def edit(call: Call, body: LineEdit) -> LineDocument:
    line = await call.in_job(
        lambda job: line_edits.edit_line(
            job,
            body.name,
            new_name=body.new_name,
            code=body.code,
            is_closed=body.closed,
            is_open=body.open,
            points=body.points,
            on_arcs=body.on_arcs,
        )
    )
    await call.handheld.follow_line(body.name, line.line)
    return line_document(line)


@routes.post("/api/jobs/{job}/line/corners", "Make points of a drawn line's corners")
async def corners(call: Call, body: LineName) -> list[PointDocument]:
    made = await call.in_job(lambda job: line_edits.corners_as_points(job, body.name))
    return list(map(point_document, made))


@routes.post("/api/jobs/{job}/line/delete", "Take a line out of use, and leave its points")
async def delete(call: Call, body: LineName) -> Done:
    await call.in_job(lambda job: line_edits.delete_lines(job, [body.name]))
    return {}


@routes.post("/api/jobs/{job}/drawing/delete", "Take a file's lines and labels out of use")
async def remove_drawing(call: Call, body: Drawing) -> Done:
    await call.in_job(lambda job: line_edits.remove_drawing(job, body.file, body.layers))
    return {}
