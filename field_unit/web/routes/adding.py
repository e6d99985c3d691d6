"""Points that are typed in or computed. Each can be previewed before it is stored."""

from typing import Annotated

from pydantic import Field

from field_unit.controller.handheld.keys import Text
from field_unit.documents.points import EditedPointDocument, edited_document
from field_unit.exchange.heights import Surface
from field_unit.files.toml import Table
from field_unit.job.adding import add_computed
from field_unit.operations.adding import TypedPlace, type_in
from field_unit.survey.construction import Construction, Method, from_degrees
from field_unit.survey.hidden import Side
from field_unit.web.requests import Call
from field_unit.web.routing import Routes

routes = Routes()

_Position = Annotated[list[float], Field(min_length=2, max_length=3)]


class NewPoint(Table):
    """Without `apply`, nothing is stored."""

    name: Text
    code: Text = ""
    apply: bool = False


class TypedPoint(NewPoint):
    """Y and X, or latitude and longitude, and perhaps a height. `z` says which height that is."""

    grid: _Position | None = None
    geodetic: _Position | None = None
    z: Surface | None = None


class ComputedPoint(NewPoint):
    """Bearings are in grads unless `degrees`, and lengths on the grid unless `on_ground`."""

    method: Method
    parents: Annotated[list[Text], Field(min_length=1, max_length=4)]
    bearings: tuple[float, ...] = ()
    lengths: tuple[float, ...] = ()
    side: Side | None = None
    degrees: bool = False
    on_ground: bool = False
    rise: float | None = None

    def to_construction(self) -> Construction:
        how = Construction(
            self.method, self.bearings, self.lengths, self.side, self.on_ground, self.rise
        )
        return from_degrees(how) if self.degrees else how


@routes.post("/api/jobs/{job}/point/add", "Preview a typed point, or with `apply` store it")
async def add(call: Call, body: TypedPoint) -> EditedPointDocument:
    place = TypedPlace(body.grid, body.geodetic, body.z)
    added = await call.in_job(
        lambda job: type_in(job, body.name, body.code, place, apply=body.apply)
    )
    await call.handheld.skip_taken_name()
    return edited_document(*added)


@routes.post("/api/jobs/{job}/point/compute", "Preview a computed point, or with `apply` store it")
async def compute(call: Call, body: ComputedPoint) -> EditedPointDocument:
    how = body.to_construction()
    added = await call.in_job(
        lambda job: add_computed(job, body.name, body.code, body.parents, how, apply=body.apply)
    )
    await call.handheld.skip_taken_name()
    return edited_document(*added)
