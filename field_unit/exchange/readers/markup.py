"""Reads XML a piece at a time, with no entities and no DOCTYPE, and under limits."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.readers.drawn import MAX_VERTICES, too_many_vertices
from field_unit.exchange.table import RowError
from field_unit.files.text import as_text, unicode_form

MAX_DEPTH = 64
_MAX_ELEMENTS = 2 * MAX_VERTICES  # besides those that are passed over
_CHUNK = 1 << 20
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w-]+)")
# Turkish programs declare these, and write Windows-1254.
_NOT_BELIEVED = re.compile(rb"utf-?\d*|iso-8859-[19]|windows-1252", re.IGNORECASE)


@dataclass(slots=True, eq=False)
class Element:
    """Its tag has no prefix, since files bind their namespaces loosely."""

    tag: str
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> "Element | None":
        return next((child for child in self.children if child.tag == tag), None)

    def text_of(self, tag: str) -> str:
        return child.text if (child := self.first(tag)) else ""

    def within(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.within()


def elements(
    path: Path,
    data: bytes,
    encoding: str | None,
    wanted: Collection[str],
    hollow: Collection[str],
) -> Iterator[Element]:
    """Each wanted element as it ends. A hollow one comes too, but nothing in it is kept."""
    text = as_text(path, data, encoding or _declared(data))
    start = len(text) - len(text.lstrip())
    builder = _Builder(path, wanted, hollow, text.count("\n", 0, start))
    try:
        for at in range(start, len(text), _CHUNK):
            builder.parser.Parse(text[at : at + _CHUNK], at + _CHUNK >= len(text))
            yield from builder.ended
            builder.ended.clear()
    except expat.ExpatError as error:
        raise RowError(
            builder.line,
            Message("the XML is damaged or cut short."),
            remedy=Remedy("Ask for the file again, or save it again."),
            code="damaged_file",
        ) from error


def nested_too_deep(path: Path) -> InputError:
    return InputError(
        Message("{file} is nested more than {most} levels deep.", file=path.name, most=MAX_DEPTH),
        remedy=Remedy("Check that it is the right file."),
        code="nested_too_deep",
    )


def _declared(data: bytes) -> str | None:
    found = None if unicode_form(data) or data.isascii() else _DECLARED.match(data)
    if found is None or _NOT_BELIEVED.fullmatch(found[1]):
        is_latin = found and found[1].lower() != b"utf-8"
        return "cp1254" if is_latin and not _is_utf_8(data) else None
    return None if _is_utf_8(data) else found[1].decode()


def _is_utf_8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeError:
        return False
    return True


class _Builder:
    def __init__(
        self, path: Path, wanted: Collection[str], hollow: Collection[str], blank_lines: int
    ) -> None:
        self._path, self._wanted, self._hollow = path, wanted, hollow
        self._blank_lines, self._count = blank_lines, 0
        self._open: list[Element] = []
        self._passed_over = 0  # the depth within a hollow element
        self._pieces: list[str] = []
        self.ended: list[Element] = []
        self.parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._pieces.append
        parser.StartDoctypeDeclHandler = self._refuse_doctype

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self._blank_lines

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._pieces.clear()
        if len(self._open) + self._passed_over >= MAX_DEPTH:
            raise nested_too_deep(self._path)
        parent = self._open[-1] if self._open else None
        if parent and parent.tag in self._hollow:
            self._passed_over += 1
            return
        self._count += 1
        if self._count > _MAX_ELEMENTS:
            raise too_many_vertices(self._path)
        self._open.append(Element(tag.rpartition(":")[2], attributes, self.line, parent))

    def _end(self, _tag: str) -> None:
        if self._passed_over:
            self._passed_over -= 1
        else:
            element = self._open.pop()
            element.text = "".join(self._pieces).strip()
            if element.tag in self._wanted or element.tag in self._hollow:
                self.ended.append(element)
            elif element.parent:
                element.parent.children.append(element)
        self._pieces.clear()

    def _refuse_doctype(self, *_declaration: object) -> None:
        raise InputError(
            Message(
                "{file} has a DOCTYPE, whose entities are not safe to read.", file=self._path.name
            ),
            remedy=Remedy("Remove its <!DOCTYPE …>, or save it again from its program."),
            code="xml_doctype",
        )
