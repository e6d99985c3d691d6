"""Finds every text that needs translating, and every message that is wrongly built."""

import ast
import tomllib
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from string import Formatter
from typing import NamedTuple

from jinja2 import Environment, nodes

from field_unit.cli.main import help_texts
from field_unit.language.page_strings import context_of, english_strings
from field_unit.rules.book import BOOK_CONTEXT, WORDED_KEYS

ROOT = Path(__file__).parents[2]
_PACKAGES = ("drivers", "field_unit")
_BUILDERS = {"Message": 1, "Message.counted": 2, "Message.within": 2}  # and their literals


class Text(NamedTuple):
    """An entry of the catalogue."""

    english: str
    file: str
    context: str | None = None
    plural: str | None = None


class Fault(NamedTuple):
    """A message that could not be translated, or would fail when it is said."""

    place: str
    what: str


def everything() -> Iterator[Text | Fault]:
    for path in sorted(each for name in _PACKAGES for each in (ROOT / name).rglob("*.*")):
        file = path.relative_to(ROOT).as_posix()
        if path.suffix == ".py" and file != "drivers/message.py":
            yield from in_python(path.read_text("utf-8"), file)
        elif path.suffix == ".html" and path.parent.name == "templates":
            yield from in_template(path.read_text("utf-8"), file)
        elif path.suffix == ".toml" and path.parent.name == "books":
            yield from _in_book(tomllib.loads(path.read_text("utf-8")), file)
    for section, texts in english_strings().items():
        for text in texts.values():
            yield Text(text, "field_unit/language/page.toml", context_of(section))
    yield from (Text(text, "field_unit/cli", "help") for text in help_texts())


def placeholders(template: str) -> dict[str, str]:
    """Each name, with how its value is formatted."""
    fields = Formatter().parse(template)
    return {name: f"{how or ''}:{form}" for _, name, form, how in fields if name is not None}


def in_python(source: str, file: str) -> Iterator[Text | Fault]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name | ast.Attribute):
            yield from _in_call(node, file)
        elif isinstance(node, ast.ClassDef) and "Term" in map(ast.unparse, node.bases):
            members = (_literal(line.value) for line in node.body if isinstance(line, ast.Assign))
            yield from (Text(member, file, node.name) for member in members if member)


def in_template(source: str, file: str) -> Iterator[Text | Fault]:
    for call in Environment().parse(source).find_all(nodes.Call):
        if isinstance(call.node, nodes.Name) and call.node.name == "say":
            first, place = call.args[0], f"{file}:{call.lineno}"
            wording = first.value if isinstance(first, nodes.Const) else None
            yield from _checked([wording], {each.key for each in call.kwargs}, place)
            yield from _texts([wording], file)


def _in_call(call: ast.Call, file: str) -> Iterator[Text | Fault]:
    builder, place = ast.unparse(call.func), f"{file}:{call.lineno}"
    keywords = {each.arg: each.value for each in call.keywords}
    if builder == "Remedy":
        faces = [keywords.pop(face) for face in ("cli", "page") if face in keywords]
        wordings = list(map(_literal, (*call.args, *faces)))
        yield from _checked(wordings, set(keywords), place)
        yield from _texts(wordings, file)
    elif builder in _BUILDERS:
        wordings = list(map(_literal, call.args[: _BUILDERS[builder]]))
        context = wordings.pop(0) if builder == "Message.within" else None
        given = set(keywords) - {"remedy"}
        yield from _checked(wordings, given, place, optional="count")
        yield from _texts(wordings[:1], file, context, *wordings[1:])


def _checked(
    wordings: list[str | None], given: set[str] | set[str | None], place: str, optional: str = ""
) -> Iterator[Fault]:
    if None in wordings or None in given:
        yield Fault(place, "a template must be a literal, and its values named")
        return
    wanted = {name for wording in wordings for name in placeholders(wording or "")}
    if wanted - given or given - wanted - {optional}:
        yield Fault(place, f"it has places for {sorted(wanted)}, and is given {given}")


def _texts(
    wordings: list[str | None], file: str, context: str | None = None, plural: str | None = None
) -> Iterator[Text]:
    """A template with no word of its own, such as "{file}: {reason}", needs no translation."""
    for wording in filter(None, wordings):
        parts = (f"{text}{form or ''}" for text, _, form, _ in Formatter().parse(wording))
        if any(map(_has_word, parts)):
            yield Text(wording, file, context, plural)


def _has_word(text: str) -> bool:
    return any(pair.isalpha() for pair in map("".join, pairwise(text)))


def _in_book(table: dict[str, object], file: str) -> Iterator[Text]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _in_book(value, file)
        elif key in WORDED_KEYS:
            yield Text(str(value), file, BOOK_CONTEXT)


def _literal(node: ast.expr) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None
