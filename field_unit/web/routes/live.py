"""The unit's status, asked for or pushed, and what the page loads once."""

import asyncio
from contextlib import suppress
from itertools import count
from typing import Annotated

from aiohttp import web

from drivers.errors import DeviceError
from drivers.message import Message, Remedy
from field_unit.controller.handheld.status import handheld_document
from field_unit.controller.unit.status import status_document
from field_unit.documents.basics import BasicsDocument
from field_unit.documents.encoding import as_json
from field_unit.documents.handheld_status import PageStatus, PushedStatus
from field_unit.documents.map import symbols_document
from field_unit.geodesy.antex import BUILT_IN
from field_unit.web.app_state import AppState
from field_unit.web.requests import Call
from field_unit.web.routing import Media, Routes
from field_unit.web.strings import served_strings

MAX_WATCHERS = 16
PUSH_SECONDS = 0.25
_PUSHES_PER_JOB_REFRESH = 4
_STALL_SECONDS = 10
_EVENTS = Media("text/event-stream", PushedStatus)

routes = Routes()
_watchers: set[int] = set()


@routes.get("/api/status", "Give the status of the unit and the handheld")
async def status(call: Call) -> PageStatus:
    await call.handheld.refresh()
    return _page_status(call.state)


@routes.get("/api/events", "Push the status four times a second, as each event's data")
async def events(call: Call) -> Annotated[web.StreamResponse, _EVENTS]:
    if len(_watchers) >= MAX_WATCHERS:
        raise DeviceError(
            Message("{limit} pages are open already.", limit=MAX_WATCHERS),
            remedy=Remedy("Close one."),
            code="too_many_pages",
        )
    response = web.StreamResponse(headers={"Content-Type": _EVENTS.type})
    _watchers.add(id(response))
    try:
        with suppress(ConnectionError, TimeoutError):
            await response.prepare(call.request)
            await _push(call, response)
    finally:
        _watchers.discard(id(response))
    return response


@routes.get("/api/basics", "Give the rules, the antennas and the page's words")
async def basics(call: Call) -> BasicsDocument:
    whole, book = call.handheld.book, call.handheld.book.content
    return {
        "classes": {each: [rule.id for rule in whole.rules_for(each)] for each in whole.classes},
        "rules": list(book.rules),
        "static_rules": list(book.static),
        "antennas": list(BUILT_IN),
        "symbols": symbols_document(),
        "strings": served_strings(call.speaker.language),
    }


def _page_status(state: AppState) -> PageStatus:
    return {
        **status_document(state.unit),
        **handheld_document(state.handheld),
        "mask": state.config.receiver.elevation_mask,
        "started": state.started,
        "demo": dict(state.playground.faults) if state.playground else None,
    }


async def _push(call: Call, response: web.StreamResponse) -> None:
    refreshing = None
    for push in count():
        if push % _PUSHES_PER_JOB_REFRESH == 0 and (refreshing is None or refreshing.done()):
            # Not awaited, so that a busy job does not hold up the status.
            refreshing = asyncio.create_task(call.handheld.refresh())
        sent = asyncio.get_running_loop().time()
        pushed: PushedStatus = {**_page_status(call.state), "sent": sent}
        async with asyncio.timeout(_STALL_SECONDS):
            await response.write(f"data: {as_json(pushed, call.speaker)}\n\n".encode())
        await asyncio.sleep(PUSH_SECONDS)
