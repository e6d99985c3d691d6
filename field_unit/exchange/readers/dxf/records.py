"""A DXF's bytes as records, one at a time.

ezdxf's document would hold ten times the file in memory, and its recovery reads 4560x3.8 as 4560.
Here a damaged record is marked as such, and reading goes on with the next.
"""

import codecs
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO, TextIOWrapper
from pathlib import Path
from typing import NamedTuple

from field_unit.exchange.readers.drawn import MAX_VERTICES, too_many_vertices
from field_unit.files.text import decode, unicode_form

BINARY_START = b"AutoCAD Binary DXF"
_MAX_TAGS = 4 * MAX_VERTICES  # of one record
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)(\d+)", re.IGNORECASE)
_KIND = re.compile(r"3?[A-Z_][A-Z0-9_$]+")
_CODE = re.compile(r"\s*-?[0-9]{1,4}\s*", re.ASCII)
_TURKISH = "çğıöşüÇĞİÖŞÜ"
_ASCII = bytes(range(128))

Tags = list[tuple[int, str]]  # group codes and values; a value may end in a line break


class Record(NamedTuple):
    """An entity, a table's entry or an object: a tag of code 0, and those up to the next."""

    kind: str
    line: int  # 0 in a binary file
    tags: Tags
    is_whole: bool


def records(path: Path, data: bytes, encoding: str | None) -> Iterator[Record]:
    if data.startswith(BINARY_START):
        return _binary_records(path, data)
    if encoding := encoding or unicode_form(data):
        data, encoding = decode(path, data, encoding).removeprefix("\ufeff").encode(), "utf-8"
    if b"\r\r\n" in data[:1000]:
        data = data.replace(b"\r\r\n", b"\n")
    lines = TextIOWrapper(BytesIO(data), encoding or _encoding(data), errors="replace")
    return _text_records(path, lines)


def _encoding(data: bytes) -> str:
    """Turkish drawings often declare the wrong code page, so their letters decide."""
    letters = data.translate(None, _ASCII)[:100_000]
    if letters.decode(errors="replace").count("\ufffd") <= len(letters) / 10:
        return "utf-8"

    def turkish_share(encoding: str) -> float:
        return sum(map(letters.decode(encoding, "replace").count, _TURKISH)) / len(letters)

    likeliest = max(("cp1254", "cp857"), key=turkish_share)
    if turkish_share(likeliest) < 0.7 and (declared := _CODE_PAGE.search(data, 0, 20_000)):
        with suppress(LookupError):
            return codecs.lookup(f"cp{declared[1].decode()}").name
    return likeliest


def _text_records(path: Path, lines: Iterator[str]) -> Iterator[Record]:
    codes: dict[str, int] = {}
    kind, start, strays, is_whole = "", 1, 0, True
    tags: Tags = []
    for head in lines:
        if (code := codes.get(head)) is None and _CODE.fullmatch(head):
            code = codes[head] = int(head)
        if code:
            tags.append((code, next(lines, "")))
            if len(tags) > _MAX_TAGS:
                raise too_many_vertices(path)
            continue
        if code is None:
            name = head.strip()
            # After a lost line, the 0 that begins the next record was taken for a value.
            if not (tags and tags[-1][1].strip() == "0" and _KIND.fullmatch(name)):
                strays, is_whole = strays + 1, is_whole and not name
                continue
            strays, is_whole = strays - 1, False
        elif not _KIND.fullmatch(name := next(lines, "").strip().upper()):
            strays, is_whole = strays + 2, False
            continue
        yield Record(kind, start, tags, is_whole)
        start += 2 * len(tags) + strays + 2 * bool(kind)
        kind, tags, strays, is_whole = name, [], 0, True
        if kind == "EOF":
            break
    yield Record(kind, start, tags, kind in ("EOF", "ENDSEC"))


def _binary_records(path: Path, data: bytes) -> Iterator[Record]:
    from ezdxf.lldxf.const import DXFStructureError
    from ezdxf.lldxf.tagger import binary_tags_loader

    kind = ""
    tags: Tags = []
    with suppress(DXFStructureError, IndexError, ValueError, struct.error):  # it is cut short
        for tag in binary_tags_loader(data, errors="replace"):
            if tag.code:
                tags.append((tag.code, str(tag.value)))
                if len(tags) > _MAX_TAGS:
                    raise too_many_vertices(path)
                continue
            yield Record(kind, 0, tags, True)
            kind, tags = tag.value, []
            if kind == "EOF":
                break
    yield Record(kind, 0, tags, kind in ("EOF", "ENDSEC"))
