"""The OpenAPI document, made from the types that the routes declare."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, JsonSchemaValue

from field_unit import __version__
from field_unit.documents.failures import FailureDocument
from field_unit.language.speaker import LANGUAGES
from field_unit.web.guard import COOKIE
from field_unit.web.requests import LANGUAGE_PARAMETER
from field_unit.web.routing import JSON, Route

_Json = dict[str, Any]
_Schemas = Mapping[tuple[Any, JsonSchemaMode], JsonSchemaValue]
_REQUEST: JsonSchemaMode = "validation"
_REPLY: JsonSchemaMode = "serialization"

_ABOUT = (
    "The API behind the unit's page. Replies may gain keys, and never lose one. Keys and "
    "enumerated values are English; prose follows the request's language. Lengths are metres, "
    "angles degrees and times UTC, unless a description says otherwise."
)
_FAILURES = (
    "400: the request cannot be used as given. 401: the phone is not paired. 403: the request is "
    "not from the unit's own page. 404, 405: there is no such route or file. 413: the body is too "
    "large. 503: a device, a link or the disk failed."
)
_LANGUAGE = {
    "name": LANGUAGE_PARAMETER,
    "in": "query",
    "description": "The language of prose. Without it, Accept-Language decides.",
    "schema": {"type": "string", "enum": list(LANGUAGES)},
}
_PAIRING = {
    "type": "apiKey",
    "in": "cookie",
    "name": COOKIE,
    "description": "Set by posting the unit's PIN to /pair. Not needed on loopback.",
}


class _WithoutFieldTitles(GenerateJsonSchema):
    """A field's title would only repeat its key."""

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def openapi_document(routes: Sequence[Route]) -> _Json:
    schemas, definitions = _schemas(routes)
    paths: dict[str, _Json] = {}
    for route in routes:
        operation = _operation(route, schemas, definitions)
        paths.setdefault(route.path, {})[route.method.lower()] = operation
    failure = {
        "description": _FAILURES,
        "content": {JSON: {"schema": schemas[FailureDocument, _REPLY]}},
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "field-unit", "version": __version__, "description": _ABOUT},
        "security": [{"pairing": []}, {}],
        "paths": paths,
        "components": {
            "schemas": definitions,
            "parameters": {"Language": _LANGUAGE},
            "responses": {"Failure": failure},
            "securitySchemes": {"pairing": _PAIRING},
        },
    }


def _schemas(routes: Sequence[Route]) -> tuple[_Schemas, _Json]:
    """Each type's schema, and the named schemas that those refer to."""
    types: list[tuple[Any, JsonSchemaMode]] = [(FailureDocument, _REPLY)]
    for route in routes:
        types += [
            (route.parameters[n], _REQUEST) for n in ("body", "query") if n in route.parameters
        ]
        types += [(route.reply.document, _REPLY)] if route.reply.document else []
    schemas, shared = TypeAdapter.json_schemas(
        [(kind, mode, TypeAdapter(kind)) for kind, mode in dict.fromkeys(types)],
        ref_template="#/components/schemas/{model}",
        schema_generator=_WithoutFieldTitles,
    )
    return schemas, shared["$defs"]


def _operation(route: Route, schemas: _Schemas, definitions: _Json) -> _Json:
    parameters: list[_Json] = [
        {"name": name, "in": "path", "required": True, "schema": TypeAdapter(kind).json_schema()}
        for name, kind in route.path_types.items()
    ]
    if query := route.parameters.get("query"):
        model = definitions[schemas[query, _REQUEST]["$ref"].rpartition("/")[2]]
        parameters += [
            {
                "name": name,
                "in": "query",
                "required": name in model.get("required", ()),
                "schema": schema,
            }
            for name, schema in model["properties"].items()
        ]
    content = {"schema": schemas[route.reply.document, _REPLY]} if route.reply.document else {}
    operation: _Json = {
        "summary": route.summary,
        "tags": [route.handler.__module__.rpartition(".")[2]],
        "parameters": [*parameters, {"$ref": "#/components/parameters/Language"}],
        "responses": {
            "200": {"description": "Done.", "content": {route.reply.type: content}},
            "default": {"$ref": "#/components/responses/Failure"},
        },
    }
    if body := route.parameters.get("body"):
        operation["requestBody"] = {
            "required": any(field.is_required() for field in body.model_fields.values()),
            "content": {JSON: {"schema": schemas[body, _REQUEST]}},
        }
    elif "upload" in route.parameters:
        operation["requestBody"] = {"required": True, "content": {"application/octet-stream": {}}}
    return operation
