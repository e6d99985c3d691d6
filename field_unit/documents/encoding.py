"""A document as JSON text: for a reader, in words; or for another process, with messages whole."""

import json
from datetime import datetime
from typing import Annotated, Any

from drivers.message import WIRE_KEY, Face, Message, Remedy
from field_unit.language.speaker import Speaker

_FOR_SCRIPTS = Speaker()
_REMEDY_KEY = "$remedy"


class _DescribedAsText:
    """Tells pydantic, which makes the OpenAPI document, that a reply holds the value's words."""

    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> object:
        return {"type": "str"}


RemedyText = Annotated[Remedy, _DescribedAsText()]


def as_json(document: object, speaker: Speaker = _FOR_SCRIPTS) -> str:
    """Keys and enumerated values stay English, whatever the speaker's language."""

    def plain(value: object) -> str:
        return speaker.say(value) if isinstance(value, Message | Remedy) else _time(value)

    return json.dumps(document, default=plain, allow_nan=False)


def to_wire(document: object) -> str:
    def plain(value: object) -> object:
        if isinstance(value, Remedy):
            return {_REMEDY_KEY: [value.on(Face.CLI), value.on(Face.PAGE)]}
        return value.to_wire() if isinstance(value, Message) else _time(value)

    return json.dumps(document, default=plain, allow_nan=False)


def from_wire(text: str | bytes) -> Any:  # noqa: ANN401 - JSON
    return _with_messages(json.loads(text))


def iso_time(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _time(value: object) -> str:
    if not isinstance(value, datetime):
        raise TypeError(f"{type(value).__name__} has no place in a document")
    return iso_time(value)


def _with_messages(value: object) -> object:
    if isinstance(value, dict):
        if WIRE_KEY in value:
            return Message.from_wire(value)
        if _REMEDY_KEY in value:
            return Remedy.of(*(each and Message.from_wire(each) for each in value[_REMEDY_KEY]))
        return {key: _with_messages(each) for key, each in value.items()}
    return list(map(_with_messages, value)) if isinstance(value, list) else value
