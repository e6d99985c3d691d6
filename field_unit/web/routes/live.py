"""The unit's state, pushed; and what is done with the pole."""

import asyncio
from contextlib import suppress
from itertools import count
from typing import Annotated

from aiohttp import web
from pydantic import Field

from drivers.errors import DeviceError, InputError
from field_unit.controller.handheld.occupation_tasks import PointTask
from field_unit.controller.handheld.pole import Pole, Staking, Text
from field_unit.controller.handheld.status import handheld_document
from field_unit.controller.unit.status import status_document
from field_unit.documents.checks import Document
from field_unit.files.toml import Table
from field_unit.geodesy.antex import BUILT_IN
from field_unit.job.storing import IfExists
from field_unit.language.page_strings import page_strings
from field_unit.survey.known_point import USUAL_EPOCHS
from field_unit.web.app_state import AppState
from field_unit.web.requests import answer, app_state, body, language, spoken

MAX_WATCHERS = 16
PUSH_SECONDS = 0.25
_PUSHES_TO_A_LOOK_AT_THE_JOB = 4
_STALL_SECONDS = 10

routes = web.RouteTableDef()
_watchers: set[int] = set()


class _Seen(Table):
    seen: int  # the status's `stays` when the surveyor tapped


class _Measure(_Seen):
    pole: Pole
    stake: bool = False


class _Resolve(_Seen):
    if_exists: IfExists | None = None
    override: Text | None = None


class _Check(_Seen):
    name: Text
    epochs: int = USUAL_EPOCHS


class _Play(Table):
    east: Annotated[float, Field(ge=-1e4, le=1e4)] = 0
    north: Annotated[float, Field(ge=-1e4, le=1e4)] = 0
    faults: dict[str, bool] = Field(default_factory=dict)


def state(own: AppState) -> Document:
    more = {
        "mask": own.config.receiver.elevation_mask,
        "started": own.started,
        "demo": own.playground and own.playground.faults,
    }
    return status_document(own.unit) | handheld_document(own.handheld) | more


@routes.get("/api/status")
async def status(request: web.Request) -> web.StreamResponse:
    await app_state(request).handheld.refresh()
    return answer(request, state(app_state(request)))


@routes.get("/api/events")
async def events(request: web.Request) -> web.StreamResponse:
    if len(_watchers) >= MAX_WATCHERS:
        raise DeviceError(f"{MAX_WATCHERS} pages are open already; close one.")
    response = web.StreamResponse(headers={"Content-Type": "text/event-stream"})
    _watchers.add(id(response))
    try:
        with suppress(ConnectionError, TimeoutError):
            await response.prepare(request)
            await _push(request, response)
    finally:
        _watchers.discard(id(response))
    return response


async def _push(request: web.Request, response: web.StreamResponse) -> None:
    own, looking = app_state(request), None
    for push in count():
        if push % _PUSHES_TO_A_LOOK_AT_THE_JOB == 0 and (looking is None or looking.done()):
            looking = asyncio.create_task(
                own.handheld.refresh()
            )  # a busy job must not stop the pulse
        # With the unit's clock in it, a page can tell a message that was held up on the way.
        sent = {"sent": asyncio.get_running_loop().time()}
        async with asyncio.timeout(_STALL_SECONDS):
            await response.write(f"data: {spoken(request, state(own) | sent)}\n\n".encode())
        await asyncio.sleep(PUSH_SECONDS)


@routes.get("/api/basics")
async def basics(request: web.Request) -> web.StreamResponse:
    book = app_state(request).handheld.book
    known = {"rules": list(book.content.rules), "static_rules": list(book.content.static)}
    strings = page_strings(language(request))
    return web.json_response(known | {"antennas": list(BUILT_IN), "strings": strings})


@routes.put("/api/pole")
async def set_pole(request: web.Request) -> web.StreamResponse:
    """Only the keys that are given change."""
    handheld, given = app_state(request).handheld, await body(request, Pole)
    await handheld.set_pole(
        handheld.pole.model_copy(
            update={key: getattr(given, key) for key in given.model_fields_set}
        )
    )
    return await status(request)


@routes.put("/api/stakeout")
async def stake(request: web.Request) -> web.StreamResponse:
    await app_state(request).handheld.stake(await body(request, Staking))
    return await status(request)


@routes.delete("/api/stakeout")
async def end_stakeout(request: web.Request) -> web.StreamResponse:
    await app_state(request).handheld.stake(None)
    return await status(request)


@routes.post("/api/stay/measure")
async def measure(request: web.Request) -> web.StreamResponse:
    wanted = await body(request, _Measure)
    await app_state(request).handheld.measure(wanted.pole, wanted.seen, is_stake=wanted.stake)
    return await status(request)


@routes.post("/api/stay/check")
async def check(request: web.Request) -> web.StreamResponse:
    wanted = await body(request, _Check)
    await app_state(request).handheld.check(wanted.name, wanted.epochs, wanted.seen)
    return await status(request)


@routes.post("/api/stay/stop")
async def stop(request: web.Request) -> web.StreamResponse:
    handheld, wanted = app_state(request).handheld, await body(request, _Seen)
    if isinstance(handheld.task, PointTask) and wanted.seen == handheld.tasks_begun:
        handheld.task.is_enough = True
    return await status(request)


@routes.post("/api/stay/resolve")
async def resolve(request: web.Request) -> web.StreamResponse:
    handheld, wanted = app_state(request).handheld, await body(request, _Resolve)
    if isinstance(handheld.task, PointTask) and wanted.seen == handheld.tasks_begun:
        handheld.task.resolve(wanted.if_exists, wanted.override)
    return await status(request)


@routes.post("/api/stay/dismiss")
async def dismiss(request: web.Request) -> web.StreamResponse:
    app_state(request).handheld.dismiss((await body(request, _Seen)).seen)
    return await status(request)


@routes.post("/api/demo")
async def play(request: web.Request) -> web.StreamResponse:
    wanted, playground = await body(request, _Play), app_state(request).playground
    if playground is None:
        raise InputError("This unit is not the demo; walk the pole yourself.")
    playground.walk(wanted.east, wanted.north)
    for fault, is_on in wanted.faults.items():
        playground.switch(fault, is_on)
    return await status(request)
