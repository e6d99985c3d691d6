"""Checks each request's host, origin and pairing, and serves the page that pairs a phone."""

import socket
from html import escape
from http import HTTPStatus
from importlib.resources import files
from ipaddress import ip_address
from string import Template

from aiohttp import web
from aiohttp.typedefs import Handler

from drivers.errors import FieldUnitError, InputError
from drivers.message import Message, Remedy
from field_unit.language.page_strings import page_strings
from field_unit.web.pairing import Pairing, TooManyAttemptsError
from field_unit.web.refusals import http_refusal, refusal, system_refusal
from field_unit.web.requests import Call

PAIRING = web.AppKey("pairing", Pairing)
# A report is our own page with its styles inside, and needs nothing else.
REPORT_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; form-action 'self'"
)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}
COOKIE = "field-unit"
_COOKIE_SECONDS = 365 * 86_400


@web.middleware
async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    call = Call(request)
    try:
        if not _is_ours(call):
            message = Message("This request is not from the unit's own page.")
            return refusal(call, InputError(message, code="foreign_request"), HTTPStatus.FORBIDDEN)
        is_open = not call.state.config.page.needs_pairing or request.path == "/pair"
        if is_open or request.app[PAIRING].knows(request.cookies.get(COOKIE, "")):
            return await handler(request)
        if request.path == "/":
            raise web.HTTPSeeOther("/pair")
        message = Message("This phone is not paired.", remedy=Remedy("Open the page again."))
        return refusal(call, InputError(message, code="not_paired"), HTTPStatus.UNAUTHORIZED)
    except FieldUnitError as error:
        return refusal(call, error)
    except OSError as error:
        return system_refusal(call, error)
    except web.HTTPClientError as error:
        if not request.path.startswith("/api/"):
            raise
        return http_refusal(call, error)


async def add_headers(_request: web.Request, response: web.StreamResponse) -> None:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)


async def pair(request: web.Request) -> web.Response:
    """The one page that needs no pairing. A QR code fills the PIN in."""
    speaker, problem, status = Call(request).speaker, "", HTTPStatus.OK
    if request.method == "POST":
        try:
            token = request.app[PAIRING].pair(str((await request.post()).get("pin", "")))
        except InputError as error:
            must_wait = isinstance(error, TooManyAttemptsError)
            status = HTTPStatus.TOO_MANY_REQUESTS if must_wait else HTTPStatus.FORBIDDEN
            problem = speaker.say(error.message)
        else:
            response = web.Response(status=HTTPStatus.SEE_OTHER, headers={"Location": "/"})
            response.set_cookie(
                COOKIE, token, max_age=_COOKIE_SECONDS, httponly=True, samesite="Lax"
            )
            return response
    values = {
        **page_strings(speaker.language)["pair"],
        "problem": problem,
        "pin": request.query.get("pin", ""),
        "language": speaker.language,
    }
    page = (files("field_unit.web") / "pair.html").read_text("utf-8")
    text = Template(page).substitute({key: escape(value) for key, value in values.items()})
    return web.Response(
        text=text,
        status=status,
        content_type="text/html",
        headers={"Content-Security-Policy": REPORT_POLICY},
    )


def _is_ours(call: Call) -> bool:
    """A foreign name in Host is DNS rebinding, and a foreign Origin is another site's script."""
    request = call.request
    host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0].lower()
    hostname = socket.gethostname().lower()
    our_names = ("localhost", hostname, f"{hostname}.local", *call.state.config.page.names)
    is_named = _is_address(name) or name in our_names
    is_from_another_site = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    is_foreign = is_from_another_site and request.path.startswith("/api/")
    return is_named and origin in (None, f"http://{host}", f"https://{host}") and not is_foreign


def _is_address(name: str) -> bool:
    try:
        ip_address(name)
    except ValueError:
        return False
    return True
