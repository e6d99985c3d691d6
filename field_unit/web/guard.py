"""What every request passes: its host, its origin and its pairing. And errors become answers."""

import socket
from html import escape
from importlib.resources import files
from ipaddress import ip_address
from string import Template

from aiohttp import web
from aiohttp.typedefs import Handler

from drivers.errors import FieldUnitError, InputError
from field_unit.language.page_strings import page_strings
from field_unit.web.pairing import Pairing, TooManyAttemptsError
from field_unit.web.requests import answer, app_state, language, speaker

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
_COOKIE, _YEAR = "field-unit", 365 * 86_400


@web.middleware
async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        if not _is_ours(request):
            return answer(request, {"error": "This request is not from the unit's own page."}, 403)
        is_open = not app_state(request).config.page.needs_pairing or request.path == "/pair"
        if not (is_open or request.app[PAIRING].knows(request.cookies.get(_COOKIE, ""))):
            if request.path == "/":
                raise web.HTTPSeeOther("/pair")
            return answer(request, {"error": "This phone is not paired; open the page again."}, 401)
        return await handler(request)
    except FieldUnitError as error:
        return answer(
            request, {"error": error.message}, 400 if isinstance(error, InputError) else 503
        )
    except OSError as error:
        return answer(request, {"error": f"The system refused ({error}); check the disk."}, 503)


async def add_headers(_request: web.Request, response: web.StreamResponse) -> None:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)


async def pair(request: web.Request) -> web.Response:
    """The one page that needs no pairing. A QR code fills the PIN in."""
    problem, status = "", 200
    if request.method == "POST":
        try:
            token = request.app[PAIRING].pair(str((await request.post()).get("pin", "")))
        except InputError as error:
            problem, status = (
                speaker(request).say(error.message),
                429 if isinstance(error, TooManyAttemptsError) else 403,
            )
        else:
            response = web.Response(status=303, headers={"Location": "/"})
            response.set_cookie(_COOKIE, token, max_age=_YEAR, httponly=True, samesite="Lax")
            return response
    values = {
        **page_strings(language(request))["pair"],
        "problem": problem,
        "pin": request.query.get("pin", ""),
        "language": language(request),
    }
    page = (files("field_unit.web") / "pair.html").read_text("utf-8")
    text = Template(page).substitute({key: escape(value) for key, value in values.items()})
    return web.Response(
        text=text,
        status=status,
        content_type="text/html",
        headers={"Content-Security-Policy": REPORT_POLICY},
    )


def _is_ours(request: web.Request) -> bool:
    """A foreign name in Host is DNS rebinding, and a foreign Origin is another site's script."""
    host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0].lower()
    own = socket.gethostname().lower()
    is_named = _is_address(name) or name in (
        "localhost",
        own,
        f"{own}.local",
        *app_state(request).config.page.names,
    )
    is_foreign = request.headers.get("Sec-Fetch-Site") in (
        "cross-site",
        "same-site",
    ) and request.path.startswith("/api/")
    return is_named and origin in (None, f"http://{host}", f"https://{host}") and not is_foreign


def _is_address(name: str) -> bool:
    try:
        ip_address(name)
    except ValueError:
        return False
    return True
