"""Files as replies."""

from pathlib import Path
from typing import Annotated
from urllib.parse import quote

from aiohttp import web

from field_unit.web.guard import REPORT_POLICY
from field_unit.web.routing import Media

Download = Annotated[web.FileResponse, Media("*/*")]
Report = Annotated[web.FileResponse, Media("text/html")]


def file_reply(file: Path | None) -> web.FileResponse:
    """A report opens in the browser, and any other file is saved."""
    if file is None or not file.is_file():
        raise web.HTTPNotFound
    disposition = "inline" if file.suffix == ".html" else "attachment"
    headers = {
        "Content-Disposition": f"{disposition}; filename*=UTF-8''{quote(file.name, safe='')}",
        "Content-Security-Policy": REPORT_POLICY,
    }
    return web.FileResponse(file, headers=headers)
