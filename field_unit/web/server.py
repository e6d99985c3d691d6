"""Serves the page and its API beside the running unit."""

import asyncio
import logging
from functools import partial
from pathlib import Path

from aiohttp import web

from drivers.errors import LinkError
from drivers.links.sockets import failure_reason
from field_unit.controller.tasks import forever
from field_unit.web import guard
from field_unit.web.app_state import APP_STATE, AppState
from field_unit.web.pairing import Pairing
from field_unit.web.requests import MAX_JSON_BYTES
from field_unit.web.routes import files, jobs, live, points, processing, sessions, setup, tools

PAGE = Path(__file__).with_name("page")

log = logging.getLogger(__name__)


async def serve_page(app_state: AppState) -> None:
    """A port that is taken is an alarm, and never stops the survey."""
    await app_state.handheld.refresh()
    await app_state.unit.page.run(partial(_listen, app_state))


def application(app_state: AppState) -> web.Application:
    app = web.Application(middlewares=[guard.guard], client_max_size=MAX_JSON_BYTES)
    app[APP_STATE], app[guard.PAIRING] = app_state, Pairing(app_state.unit.paths.state)
    app.on_response_prepare.append(guard.add_headers)
    for topic in (live, jobs, points, files, tools, sessions, processing, setup):
        app.add_routes(topic.routes)
    app.add_routes([web.get("/pair", guard.pair), web.post("/pair", guard.pair)])
    app.add_routes([web.get("/", _index), web.static("/page", PAGE)])
    return app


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
                f"Cannot listen on {page.address} port {page.port} ({failure_reason(error)}); "
                "choose another."
            ) from error
        app_state.unit.page.worked()
        how = "; `field-unit pair` gives a phone its PIN" * page.needs_pairing
        log.info(f"The page is at http://{page.address}:{page.port}/{how}.")
        await forever()
    finally:
        if app_state.handheld.task:
            app_state.handheld.task.cancel()
        for run in app_state.runs.values():
            run.task.cancel()
        await asyncio.shield(runner.cleanup())
