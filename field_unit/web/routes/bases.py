"""The unit's role, starting it as a base, and correcting a base afterwards."""

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.controller.handheld.job_store import in_job
from field_unit.controller.handheld.keys import Text
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.commands import carry_out
from field_unit.controller.unit.protocol import TakeRole
from field_unit.documents.bases import (
    BaseDocument,
    MoveSummaryDocument,
    base_document,
    move_summary_document,
)
from field_unit.documents.coordinates import Vector
from field_unit.documents.handheld_status import PageStatus
from field_unit.files.toml import Table
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.antex import find_antenna
from field_unit.job.bases import TrueMark, used_bases
from field_unit.operations.bases import GivenMark, find_mark, plan_base, rebase, typed_mark
from field_unit.web.requests import Call
from field_unit.web.routes.live import status
from field_unit.web.routing import Routes
from field_unit.web.session_forms import SlantEdge

routes = Routes()


class RoleChange(Table):
    """A role, and for a rover its sources of corrections, the best first."""

    role: Role
    corrections: tuple[Text, ...] | None = None


class Mark(Table):
    """A point of the job, or coordinates: easting or latitude first, ellipsoidal height last."""

    point: Text | None = None
    grid: Vector | None = None
    geodetic: Vector | None = None

    @property
    def given(self) -> GivenMark:
        """A point goes before coordinates, as it has since the first release."""
        if self.point is not None:
            return GivenMark(point=self.point)
        return GivenMark(geodetic=self.geodetic, grid=self.grid)


class BaseStart(Mark):
    """A base's antenna, and its mark or the seconds of a survey-in."""

    antenna_height: float
    slant: SlantEdge | None = None
    antenna: Text = ""
    name: Text = ""
    survey_in: int | None = None


class BaseMove(Mark):
    """A base's true mark, or its true antenna height, or both."""

    number: int
    antenna_height: float | None = None
    apply: bool = False


@routes.post("/api/role", "Change the unit's role")
async def take_role(call: Call, body: RoleChange) -> PageStatus:
    return await _take(call, TakeRole(role=body.role, corrections=body.corrections))


@routes.post("/api/base", "Make the unit a base, once its position has been checked")
async def start_base(call: Call, body: BaseStart) -> PageStatus:
    antenna = AntennaSetup(
        body.antenna_height,
        body.slant.to_slant() if body.slant else None,
        find_antenna(body.antenna) if body.antenna else None,
    )
    mark = await _mark(call, body.given) if body.survey_in is None else None
    plan = plan_base(antenna, body.name, mark, body.survey_in)
    return await _take(call, TakeRole(role=Role.BASE, base=plan))


@routes.get("/api/jobs/{job}/bases", "List the bases that the job's points were measured from")
async def list_bases(call: Call) -> list[BaseDocument]:
    return await call.in_job(lambda job: list(map(base_document, used_bases(job))))


@routes.post("/api/jobs/{job}/bases/move", "Preview a base's move, or with `apply` move its points")
async def move(call: Call, body: BaseMove) -> MoveSummaryDocument:
    moved = await call.in_job(
        lambda job: rebase(job, body.number, body.given, body.antenna_height, apply=body.apply)
    )
    return move_summary_document(moved, applied=body.apply)


async def _mark(call: Call, given: GivenMark) -> TrueMark | None:
    """Only a point and grid coordinates need a job."""
    if folder := call.unit.assignment.job:
        return await in_job(folder, lambda job: find_mark(job, given))
    if given.point is None and given.grid is None:
        return typed_mark(given, None) if given.is_typed else None
    raise InputError(
        Message("A point, or Y and X, can be used only in a job."),
        remedy=Remedy("Open one, or give the latitude and longitude."),
        code="no_base_position",
    )


async def _take(call: Call, command: TakeRole) -> PageStatus:
    call.handheld.require_idle()
    await carry_out(call.unit, command, lambda _: None)
    return await status(call)
