"""Turns whatever a request raised into a JSON reply, with a code and a remedy."""

from http import HTTPStatus

from aiohttp import web

from drivers.errors import FieldUnitError, InputError, StorageError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason
from field_unit.documents.failures import failure_document
from field_unit.web.requests import MAX_JSON_BYTES, Call

_SEE_THE_ROUTES = Remedy("See /api/openapi.json for the routes.")


def refusal(call: Call, error: FieldUnitError, status: int | None = None) -> web.Response:
    """Unless a status is given: 400 for bad input, and 503 for a failure."""
    usual = (
        HTTPStatus.BAD_REQUEST if isinstance(error, InputError) else HTTPStatus.SERVICE_UNAVAILABLE
    )
    return call.reply(failure_document(error, call.speaker.face), status or usual)


def system_refusal(call: Call, error: OSError) -> web.Response:
    reason = os_reason(error)
    if error.filename:
        reason = Message("{file}: {reason}", file=error.filename, reason=reason)
    message = Message("The system refused ({reason}).", reason=reason)
    return refusal(
        call, StorageError(message, remedy=Remedy("Check the disk."), code="system_refused")
    )


def http_refusal(call: Call, error: web.HTTPClientError) -> web.Response:
    """For aiohttp's own errors, which would otherwise be plain English text."""
    response = refusal(call, _explained(call.request, error), error.status)
    if allowed := error.headers.get("Allow"):
        response.headers["Allow"] = allowed
    return response


def _explained(request: web.Request, error: web.HTTPClientError) -> InputError:
    match error.status:
        case HTTPStatus.NOT_FOUND:
            is_route = request.match_info.http_exception is None  # so its file is what is missing
            return InputError(
                Message("There is nothing at {path}.", path=request.path),
                remedy=Remedy("Make the file again.") if is_route else _SEE_THE_ROUTES,
                code="no_such_file" if is_route else "no_such_route",
            )
        case HTTPStatus.METHOD_NOT_ALLOWED:
            message = Message(
                "{path} does not take {method}.", path=request.path, method=request.method
            )
            return InputError(message, remedy=_SEE_THE_ROUTES, code="wrong_method")
        case HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
            message = Message(
                "The request is over the limit of {limit} kB.", limit=MAX_JSON_BYTES // 1024
            )
            return InputError(message, remedy=Remedy("Send less at a time."), code="too_large")
    return InputError(Message("The request cannot be read."), code="bad_request")
