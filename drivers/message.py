"""What the program has to say, as a value that only a face turns into words.

A message is an English template, the values that go into it and, kept apart, a remedy. The
template is looked up in a gettext catalogue before the values go in, so a user's text is never
taken for ours. `str()` gives the English for a terminal.

A value is a number, a text, a time, a `Term`, a remedy, another message, or a sequence of these.
A sequence is listed with commas, or with its format specification: `{names: and }`.
"""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime
from enum import StrEnum
from gettext import NullTranslations
from numbers import Integral, Real
from typing import Any, Self, TypeAlias

Value: TypeAlias = "str | int | float | datetime | Message | Remedy | tuple[Value, ...] | None"

WIRE_KEY = "$message"
_PLAIN = frozenset({str, int, float, bool, type(None)})
_ENGLISH = NullTranslations()
# Neither an acronym, nor a name with a Turkish suffix, such as Bluetooth'u.
_PLAIN_FIRST_WORD = re.compile(r"[A-ZÇĞİÖŞÜ][a-zçğıöşü]*[ ,.]")


class Face(StrEnum):
    """Who reads a remedy: someone with a terminal, or someone with only the page."""

    CLI = "cli"
    PAGE = "page"


class Term(StrEnum):
    """Enumerated values that people read too. JSON keeps the value, and a face translates it."""

    @property
    def message(self) -> "Message":
        return Message.looked_up(type(self).__name__, self.value)


class Message:
    """A template and its values, with the remedy if it tells of a problem."""

    __slots__ = ("context", "plural", "remedy", "template", "values")

    def __init__(
        self, template: str, /, *, remedy: "Remedy | None" = None, **values: object
    ) -> None:
        self.template, self.remedy = template, remedy
        self.values: Mapping[str, Value] = {name: _kept(each) for name, each in values.items()}
        self.context: str | None = None
        self.plural: str | None = None

    @classmethod
    def counted(
        cls,
        one: str,
        many: str,
        /,
        *,
        count: int,
        remedy: "Remedy | None" = None,
        **values: object,
    ) -> Self:
        """With the form that suits `count`."""
        message = cls(one, remedy=remedy, count=count, **values)
        message.plural = many
        return message

    @classmethod
    def within(cls, context: str, template: str, /, **values: object) -> Self:
        """For a short phrase whose translation depends on where it stands."""
        message = cls(template, remedy=None, **values)
        message.context = context
        return message

    @classmethod
    def looked_up(cls, context: str, text: str) -> Self:
        """Text that is data, such as a rule's title. It stays as it is if no catalogue has it."""
        return cls.within(context, text.replace("{", "{{").replace("}", "}}"))

    @classmethod
    def filled(cls, template: str, values: Mapping[str, object]) -> Self:
        """For a template that is extracted from somewhere else than Python, such as a report."""
        return cls(template, remedy=None, **values)

    def with_remedy(self, remedy: "Remedy | None") -> "Message":
        message = Message(self.template, remedy=remedy)
        message.values, message.context, message.plural = self.values, self.context, self.plural
        return message

    @property
    def cause(self) -> "Message":
        return self.with_remedy(None)

    def words(self, catalogue: NullTranslations = _ENGLISH, face: Face = Face.CLI) -> str:
        """A cause and its remedy make one sentence."""
        cause = self._filled(self._translated(catalogue), catalogue, face)
        remedy = self.remedy.on(face) if self.remedy else None
        if remedy is None:
            return cause
        clause = _as_clause(remedy._translated(catalogue), catalogue)
        return f"{cause.removesuffix('.')}; {remedy._filled(clause, catalogue, face)}"

    def to_wire(self) -> dict[str, Any]:
        """As JSON, for another process of this program."""
        values = {name: _to_wire(value) for name, value in self.values.items()}
        return {WIRE_KEY: [self.template, self.plural, self.context, values, _to_wire(self.remedy)]}

    @classmethod
    def from_wire(cls, wire: Mapping[str, Any]) -> "Message":
        try:
            template, plural, context, values, remedy = wire[WIRE_KEY]
            message = Message(template)
            message.values = {name: _from_wire(value) for name, value in values.items()}
            message.plural, message.context, message.remedy = plural, context, _from_wire(remedy)
        except (KeyError, TypeError, AttributeError) as error:
            raise ValueError("not a message") from error
        return message

    def _translated(self, catalogue: NullTranslations) -> str:
        if self.plural is not None and isinstance(count := self.values["count"], int):
            return catalogue.ngettext(self.template, self.plural, count)
        if self.context is not None:
            return catalogue.pgettext(self.context, self.template)
        return self.template and catalogue.gettext(self.template)  # "" would find the header

    def _filled(self, template: str, catalogue: NullTranslations, face: Face) -> str:
        return template.format_map(
            {name: _spoken(value, catalogue, face) for name, value in self.values.items()}
        )

    def __str__(self) -> str:
        return self.words()

    def __format__(self, specification: str) -> str:
        return format(self.words(), specification)

    def __repr__(self) -> str:
        return f"<Message {self.words()!r}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and self.to_wire() == other.to_wire()

    def __hash__(self) -> int:
        return hash(self.template)

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: object, _handler: object) -> object:
        """A model carries one whole."""
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(
            lambda given: given if isinstance(given, Message) else cls.from_wire(given),
            serialization=core_schema.plain_serializer_function_ser_schema(cls.to_wire),
        )

    @classmethod
    def __get_pydantic_json_schema__(cls, _schema: object, _handler: object) -> dict[str, str]:
        """A reply holds its words."""
        return {"type": "string"}


class Remedy:
    """What to do about a problem: one wording for both faces, or one for each.

    A face that is given no wording shows the cause alone.
    """

    __slots__ = ("_cli", "_page")

    def __init__(
        self, both: str = "", /, *, cli: str = "", page: str = "", **values: object
    ) -> None:
        self._cli, self._page = (
            Message(wording, remedy=None, **values) if wording else None
            for wording in (both or cli, both or page)
        )

    @classmethod
    def of(cls, cli: Message | None, page: Message | None) -> Self:
        remedy = cls()
        remedy._cli, remedy._page = cli, page
        return remedy

    def on(self, face: Face) -> Message | None:
        return self._cli if face is Face.CLI else self._page

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Remedy) and (self._cli, self._page) == (other._cli, other._page)

    def __hash__(self) -> int:
        return hash((self._cli, self._page))


class _Listing(list[object]):
    def __format__(self, separator: str) -> str:
        return (separator or ", ").join(map(str, self))


def _kept(value: object) -> Value:
    """Anything that says itself, as a term or an error does, has a `message`."""
    if type(value) in _PLAIN:
        return value  # type: ignore[return-value]
    if isinstance(own := getattr(value, "message", value), Message | Remedy | datetime):
        return own
    if isinstance(value, Real):  # numpy's numbers
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, Iterable) and type(value).__str__ is object.__str__:
        return tuple(map(_kept, value))
    return str(value)


def _spoken(value: Value, catalogue: NullTranslations, face: Face) -> object:
    if type(value) in _PLAIN:
        return value
    if isinstance(value, tuple):
        return _Listing(_spoken(each, catalogue, face) for each in value)
    if isinstance(value, Remedy):
        value = value.on(face) or ""
    return value.words(catalogue, face) if isinstance(value, Message) else value


def _as_clause(sentence: str, catalogue: NullTranslations) -> str:
    if not _PLAIN_FIRST_WORD.match(sentence):
        return sentence
    dotless = "ı" if catalogue.info().get("language") == "tr" else "i"
    return {"İ": "i", "I": dotless}.get(sentence[0], sentence[0].lower()) + sentence[1:]


def _to_wire(value: Value) -> object:
    if isinstance(value, tuple):
        return list(map(_to_wire, value))
    if isinstance(value, Remedy):
        return {"remedy": [_to_wire(value.on(face)) for face in Face]}
    if isinstance(value, datetime):
        return {"time": value.isoformat()}
    if isinstance(value, float) and value - value != 0:  # JSON has no NaN or infinity
        return {"float": repr(value)}
    return value.to_wire() if isinstance(value, Message) else value


def _from_wire(value: Any) -> Any:  # noqa: ANN401 - JSON
    match value:
        case list():
            return tuple(map(_from_wire, value))
        case {"time": time}:
            return datetime.fromisoformat(time)
        case {"remedy": wordings}:
            return Remedy.of(*map(_from_wire, wordings))
        case {"float": number}:
            return float(number)
        case dict():
            return Message.from_wire(value)
    return value
