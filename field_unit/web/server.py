"""Serves the page and its API beside the running unit."""

import asyncio
import logging
from functools import cache, partial
from pathlib import Path
from typing import Any

from aiohttp import web

from drivers.errors import LinkError
from drivers.links.sockets import failure_reason
from drivers.message import Message, Remedy
from field_unit.controller.tasks import forever
from field_unit.web import guard
from field_unit.web.app_state import APP_STATE, AppState
from field_unit.web.openapi import openapi_document
from field_unit.web.pairing import Pairing
from field_unit.web.requests import MAX_JSON_BYTES
from field_unit.web.routes import (
    adding,
    bases,
    codes,
    files,
    frontages,
    importing,
    jobs,
    lines,
    live,
    measuring,
    photos,
    points,
    processing,
    rejudging,
    sessions,
    settings,
    stakeout,
    tools,
)
from field_unit.web.routing import Route, Routes

PAGE = Path(__file__).with_name("page")
_TOPICS = (
    live,
    measuring,
    stakeout,
    lines,
    jobs,
    points,
    adding,
    photos,
    importing,
    files,
    codes,
    tools,
    frontages,
    bases,
    sessions,
    processing,
    rejudging,
    settings,
)

log = logging.getLogger(__name__)
routes = Routes()


async def serve_page(app_state: AppState) -> None:
    """A port that is taken is an alarm, and never stops the survey."""
    await app_state.handheld.refresh()
    await app_state.unit.page.run(partial(_listen, app_state))


def application(app_state: AppState) -> web.Application:
    app = web.Application(middlewares=[guard.guard], client_max_size=MAX_JSON_BYTES)
    app[APP_STATE], app[guard.PAIRING] = app_state, Pairing(app_state.unit.paths.state)
    app.on_response_prepare.append(guard.add_headers)
    app.add_routes(web.route(route.method, route.pattern, route.serve) for route in api_routes())
    app.add_routes([web.get("/pair", guard.pair), web.post("/pair", guard.pair)])
    app.add_routes([web.get("/", _index), web.static("/page", PAGE)])
    return app


def api_routes() -> list[Route]:
    return [*(route for topic in _TOPICS for route in topic.routes), *routes]


@routes.get("/api/openapi.json", "Describe this API", is_large=True)
async def describe() -> dict[str, Any]:
    return await asyncio.to_thread(_description)


@cache
def _description() -> dict[str, Any]:
    return openapi_document(api_routes())


async def _index(_request: web.Request) -> web.FileResponse:
    return web.FileResponse(PAGE / "index.html")


async def _listen(app_state: AppState) -> None:
    page = app_state.config.page
    runner = web.AppRunner(application(app_state), access_log=None, shutdown_timeout=0.3)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, page.address, page.port).start()
        except (OSError, UnicodeError) as error:
            raise LinkError(
                Message(
                    "Cannot listen on {address} port {port} ({reason}).",
                    address=page.address,
                    port=page.port,
                    reason=failure_reason(error),
                ),
                remedy=Remedy("Choose another."),
                code="cannot_listen",
            ) from error
        app_state.unit.page.worked()
        pairing = (
            Remedy(cli="`field-unit pair` gives a phone its PIN.") if page.needs_pairing else None
        )
        url = f"http://{page.address}:{page.port}/"
        log.info(Message("The page is at {url}.", url=url, remedy=pairing))
        await forever()
    finally:
        if app_state.handheld.task:
            app_state.handheld.task.cancel()
        for run in app_state.runs.values():
            run.task.cancel()
        await asyncio.shield(runner.cleanup())
