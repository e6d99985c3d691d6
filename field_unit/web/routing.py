"""Declares a route once, for serving it and for describing it.

A handler's annotations say what it takes and gives:

    @routes.post("/api/jobs/{job}/point/edit", "Correct a point")
    async def edit_point(call: Call, body: PointEdit) -> EditedPointDocument: ...

`body` and `query` are models, whose fields are the request's keys. `upload` is a file as the body.
Any other parameter is a part of the path. The reply is a document, or a response that is annotated
with its `Media`.
"""

import asyncio
import re
from collections.abc import Awaitable, Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeVar, get_type_hints

from aiohttp import web
from pydantic import ValidationError

from drivers.message import Message
from field_unit.files.toml import Table, explained
from field_unit.web.requests import LANGUAGE_PARAMETER, Call, Upload
from field_unit.web.strings import field_label

JSON = "application/json"
_PATH_PARAMETER = re.compile(r"\{(\w+)(?::(?:[^{}]|\{[^{}]*\})*)?\}")  # {name} or {name:pattern}

Handler = Callable[..., Awaitable[object]]
H = TypeVar("H", bound=Handler)


class Media(NamedTuple):
    """What a reply holds: its media type, and the type of the documents in it, if any."""

    type: str
    document: Any = None


@dataclass(frozen=True, slots=True)
class Route:
    """A method and a path, with what their handler takes and gives."""

    method: str
    pattern: str  # as aiohttp reads it
    summary: str
    handler: Handler
    parameters: Mapping[str, Any]  # the handler's, with their types
    reply: Media
    is_large: bool  # its reply is encoded off the loop, and compressed

    @property
    def path(self) -> str:
        return _PATH_PARAMETER.sub(r"{\1}", self.pattern)

    @property
    def path_types(self) -> dict[str, type]:
        return {
            name: self.parameters.get(name, str) for name in _PATH_PARAMETER.findall(self.pattern)
        }

    async def serve(self, request: web.Request) -> web.StreamResponse:
        call = Call(request)
        arguments = {name: await self._argument(call, name) for name in self.parameters}
        reply = await self.handler(**arguments)
        if isinstance(reply, web.StreamResponse):
            return reply
        if not self.is_large:
            return call.reply(reply)
        response = await asyncio.to_thread(call.reply, reply)
        response.enable_compression()
        return response

    async def _argument(self, call: Call, name: str) -> object:
        kind, request = self.parameters[name], call.request
        match name:
            case "call":
                return call
            case "upload":
                return Upload(call)
            case "body":
                return _validated(partial(kind.model_validate_json, await request.read() or b"{}"))
            case "query":
                given = {k: v for k, v in request.query.items() if k != LANGUAGE_PARAMETER}
                return _validated(partial(kind.model_validate, given))
        return kind(request.match_info[name])


class Routes:
    """The routes of one topic. `get`, `post`, `put` and `delete` are decorators that add one."""

    def __init__(self) -> None:
        self._routes: list[Route] = []
        self.get, self.post = _Declarer("GET", self._routes), _Declarer("POST", self._routes)
        self.put, self.delete = _Declarer("PUT", self._routes), _Declarer("DELETE", self._routes)

    def __iter__(self) -> Iterator[Route]:
        return iter(self._routes)


class _Declarer(NamedTuple):
    method: str
    routes: list[Route]

    def __call__(self, pattern: str, summary: str, *, is_large: bool = False) -> Callable[[H], H]:
        def declare(handler: H) -> H:
            parameters = get_type_hints(handler, include_extras=True)
            reply = _media(parameters.pop("return"))
            known = {"call", "upload", "body", "query", *_PATH_PARAMETER.findall(pattern)}
            if unknown := parameters.keys() - known:
                raise TypeError(f"{pattern} has no value for {', '.join(unknown)}")
            # Without a pattern of its own, a part would match no name that holds a brace.
            served = re.sub(r"\{([a-z_]+)\}", r"{\1:[^/]+}", pattern)
            self.routes.append(
                Route(self.method, served, summary, handler, parameters, reply, is_large)
            )
            return handler

        return declare


def _media(annotation: object) -> Media:
    for each in getattr(annotation, "__metadata__", ()):
        if isinstance(each, Media):
            return each
    if isinstance(annotation, type) and web.StreamResponse in annotation.__mro__:
        raise TypeError("A handler that makes its own response must annotate it with its Media")
    return Media(JSON, annotation)


def _validated(parse: Callable[[], Table]) -> Table:
    try:
        return parse()
    except ValidationError as error:
        raise explained(error, Message("The request"), field_label) from error
