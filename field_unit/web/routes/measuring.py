"""What is done with the pole. The routes call an occupation a stay."""

from typing import Annotated

from pydantic import Field

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.controller.handheld.keys import PoleKeys, Text
from field_unit.documents.handheld_status import PageStatus
from field_unit.files.toml import Table
from field_unit.job.storing import IfExists
from field_unit.survey.known_point import USUAL_EPOCHS
from field_unit.survey.walking import Pace
from field_unit.web.requests import Call
from field_unit.web.routes.live import status
from field_unit.web.routing import Routes

routes = Routes()


class Tap(Table):
    """`seen` is the status's `stays` at the tap. If that has changed, the tap does nothing."""

    seen: int


class MeasureTap(Tap):
    """A point to measure. A stake takes its name and code from the stakeout's target."""

    pole: PoleKeys
    stake: bool = False


class WalkTap(Tap):
    """Each point waits for a pause; or `on_the_move` it is one epoch, kept for the `override`."""

    pole: PoleKeys
    metres: float | None = None
    seconds: float | None = None
    on_the_move: bool = False
    override: Text | None = None


class CodeTap(Table):
    """A line's code continues its latest open line, unless a `new_line` is wanted."""

    code: Text
    new_line: bool = False


class ResolveTap(Tap):
    """What to do about a name that is taken, or the reason for keeping a point that failed."""

    if_exists: IfExists | None = None
    override: Text | None = None


class CheckTap(Tap):
    """The known point that the pole stands on."""

    name: Text
    epochs: int = USUAL_EPOCHS


class DemoChange(Table):
    """A walk in metres, and the faults to switch on or off."""

    east: Annotated[float, Field(ge=-1e4, le=1e4)] = 0
    north: Annotated[float, Field(ge=-1e4, le=1e4)] = 0
    faults: dict[str, bool] = Field(default_factory=dict)


@routes.put("/api/pole", "Change those of the pole's settings that are given")
async def set_pole(call: Call, body: PoleKeys) -> PageStatus:
    given = {key: value for key, value in body if key in body.model_fields_set}
    if given.get("code", call.handheld.pole.code) != call.handheld.pole.code:
        given = {"line": None} | given  # or the line would run on through points of another kind
    await call.handheld.set_pole(PoleKeys.of(call.handheld.pole).model_copy(update=given).to_pole())
    return await status(call)


@routes.post("/api/pole/code", "Pick a code, which for a line's code picks its line too")
async def pick_code(call: Call, body: CodeTap) -> PageStatus:
    await call.handheld.pick_code(body.code.strip(), is_new_line=body.new_line)
    return await status(call)


@routes.post("/api/stay/measure", "Begin measuring a point")
async def measure(call: Call, body: MeasureTap) -> PageStatus:
    await call.handheld.measure(body.pole.to_pole(), body.seen, is_stake=body.stake)
    return await status(call)


@routes.post("/api/stay/walk", "Begin taking points by distance or by time, until dismissed")
async def walk(call: Call, body: WalkTap) -> PageStatus:
    pace = Pace(body.metres, body.seconds, body.on_the_move)
    await call.handheld.walk(body.pole.to_pole(), pace, body.override, body.seen)
    return await status(call)


@routes.post("/api/stay/check", "Begin a check on a known point")
async def check(call: Call, body: CheckTap) -> PageStatus:
    await call.handheld.check(body.name, body.epochs, body.seen)
    return await status(call)


@routes.post("/api/stay/stop", "End the measurement at its next epoch, good or not")
async def stop(call: Call, body: Tap) -> PageStatus:
    if task := call.handheld.point_task(body.seen):
        task.is_enough = True
    return await status(call)


@routes.post("/api/stay/resolve", "Store a measurement that was not stored")
async def resolve(call: Call, body: ResolveTap) -> PageStatus:
    if task := call.handheld.point_task(body.seen):
        task.resolve(body.if_exists, body.override)
    return await status(call)


@routes.post("/api/stay/dismiss", "Cancel the occupation, or discard its result")
async def dismiss(call: Call, body: Tap) -> PageStatus:
    call.handheld.dismiss(body.seen)
    return await status(call)


@routes.post("/api/demo", "Walk the demo's pole, or cause a fault")
async def change_demo(call: Call, body: DemoChange) -> PageStatus:
    playground = call.state.playground
    if playground is None:
        raise InputError(
            Message("This unit is not the demo."),
            remedy=Remedy("Walk the pole yourself."),
            code="not_the_demo",
        )
    playground.walk(body.east, body.north)
    for fault, is_on in body.faults.items():
        playground.switch(fault, is_on)
    return await status(call)
