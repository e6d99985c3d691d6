"""The table of formats that are read. A file is told by its content, never by its suffix."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import MAX_FILE_BYTES, Contents, ReadOptions
from field_unit.exchange.unread_formats import XML_ROOT, unread_format, unread_zip
from field_unit.files.packing import CutShortError, Source, sources, unreadable
from field_unit.files.text import too_large, unicode_form

_START_BYTES = 1 << 16
_DXF_COMMENTS = rb"\s*+(?:999[ \t]*[\r\n]\n?[^\r\n]*\s++)*+"
_JSON_START = rb"(?:\s*(?://|```)[^\n]*)*+[\s\[\x1e]*+\{"  # as it may be once it was pasted
_OTHER_JSON = rb'(?!.*"(?:esriGeometry|Topology"))'
_GEOJSON = _JSON_START + _OTHER_JSON + rb'.*?"(?:coordinates|features|geometry)"\s*:'


class Format(NamedTuple):
    """A kind of file, and how to tell it."""

    name: str
    reader: str  # its module under `readers`, which is loaded only when it is needed
    start: bytes = b""  # a pattern that its first 64 kB match, in UTF-8 if they were UTF-16
    member: str = ""  # for one that is a zip: a pattern that the name of a member ends in

    def read(self, path: Path, options: ReadOptions) -> Contents:
        module = import_module(f"field_unit.exchange.readers.{self.reader}")
        contents: Contents = module.read(path, options)
        return contents


# The first that fits is taken.
FORMATS = (
    Format("DXF", "dxf.reading", rb"AutoCAD Binary DXF|" + _DXF_COMMENTS + rb"0\s+(?i:SECTION)\s"),
    Format("KML/KMZ", "kml", XML_ROOT + rb"(?:kml|Document|Folder|Placemark)\b", r"doc\.kml"),
    Format("LandXML", "landxml.reading", XML_ROOT + rb"LandXML\b"),
    Format("GeoJSON", "geojson", _GEOJSON),
    Format("Excel", "xlsx", member=r"xl/workbook\.xml"),
    Format("Leica GSI", "gsi",
           rb"(?:\xef\xbb\xbf)?\s*\*?[0-9]{2}[0-9.]{4}[-+][^\r\n]{8,16} [0-9]{2}[0-9.]{4}[-+]"),
    # A row of a box, between bars: in DOS characters, in Unicode, or in the one saved as the other.
    Format("Netcad CKS", "cks",
           rb"(?:[^\0]*?[\r\n])? *(\xc2?[\xb3\xba]|\xe2\x94\x82|\xe2\x95\x91)[^\r\n]{1,80}?\1"),
    Format("CSV/TXT/NCN", "text", rb"[^\0]*?[0-9]{2}(?:[.,][0-9]|\xc2?\xb0)|[^\0]*?[0-9]{6}"),
)  # fmt: skip
_TEXT = FORMATS[-1]  # also whatever fits none, since its reader can best say what is wrong


@contextmanager
def opened(path: Path) -> Iterator[tuple[Format, Path]]:
    """A file's format, and a plain file to read: itself, or the one that is packed in it."""
    with ExitStack() as stack:

        def copied(chunks: Iterable[bytes], name: Path) -> Path:
            folder = stack.enter_context(TemporaryDirectory(prefix="field-unit-"))
            return _copy(chunks, name, Path(folder))

        if path.is_fifo():  # it can be read only once
            pipe = stack.enter_context(path.open("rb"))
            path = copied(iter(lambda: pipe.read(_START_BYTES), b""), path)
        try:
            for is_last in (False, True):  # a workbook or a KMZ may itself be in an archive
                found = sources(path)
                if kind := _zipped_format(found):
                    break
                source = _chosen(path, found)
                is_zip = not is_last and _is_zip(source)
                kind = None if is_zip else _told(source) or _TEXT
                if source.is_packed:
                    path = copied(source.chunks(may_be_zip=is_zip), source.path)
                if kind:
                    break
        except CutShortError as error:
            raise unreadable(path, error.message) from error
        yield kind or _TEXT, path


def _zipped_format(found: Sequence[Source]) -> Format | None:
    names = [source.path.as_posix() for source in found if source.is_member]
    zipped = (each for each in FORMATS if each.member)
    return next((f for f in zipped if any(re.search(f"/(?:{f.member})$", n) for n in names)), None)


def _is_zip(source: Source) -> bool:
    with closing(source.chunks(may_be_zip=True)) as chunks:
        return next(chunks, b"").startswith(b"PK\x03\x04")


def _told(source: Source) -> Format | None:
    """It refuses, by its name, a format that is known and is not read."""
    with closing(source.chunks()) as chunks:
        start = b""
        while len(start) < _START_BYTES and (chunk := next(chunks, b"")):
            start += chunk
    raw = start
    if form := unicode_form(start):
        start = start.decode(form, "ignore").removeprefix("\ufeff").encode()
    fitting = (each for each in FORMATS if each.start and re.match(each.start, start, re.DOTALL))
    if (kind := next(fitting, None)) in (None, _TEXT):
        # A binary file's zeros may look like UTF-16.
        is_marked = raw.startswith((b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf"))
        if refusal := unread_format(source.path, start if is_marked else raw):
            raise refusal
    return kind


def _chosen(path: Path, found: Sequence[Source]) -> Source:
    """Of a zip's members, the one that holds coordinates. Pictures and the like are passed over."""
    if len(found) == 1:
        return found[0]
    refusals: list[InputError] = []
    known = [source for source in found if _is_wanted(source, refusals)]
    if len(known) == 1:
        return known[0]
    named = unread_zip(path, [each.path.as_posix() for each in found])
    if not known and (refusal := named or next(iter(refusals), None)):
        raise refusal
    if not known:
        raise InputError(
            Message("{file} holds no file of points or lines.", file=path.name),
            remedy=Remedy("Check that it is the right file."),
            code="no_points",
        )
    raise InputError(
        Message(
            "{file} holds {count} files with coordinates, such as {names: and }.",
            file=path.name,
            count=len(known),
            names=[each.path.name for each in known[:2]],
        ),
        remedy=Remedy("Unpack it, and import them one by one."),
        code="several_files",
    )


def _is_wanted(member: Source, refusals: list[InputError]) -> bool:
    try:
        kind = _told(member)
    except InputError as error:
        if error.code == "unread_format":
            refusals.append(error)
            return False
        if error.code != "packed_file":
            raise
        return True  # such as a workbook, which must not be passed over in silence
    return kind is not None and not (kind is _TEXT and _is_beside(member))


def _is_beside(member: Source) -> bool:
    """What travels beside a drawing, and has numbers that are no points."""
    beside = (".prj", ".qmd", ".xml", ".xsl", ".html", ".pdf", ".tfw", ".jgw", ".svg", ".dae")
    return member.path.suffix.lower() in beside


def _copy(chunks: Iterable[bytes], name: Path, folder: Path) -> Path:
    copy = folder / (name.name.removesuffix(".gz")[-60:].lstrip(".") or "_")
    with copy.open("wb") as file:
        for chunk in chunks:
            if file.tell() + len(chunk) > MAX_FILE_BYTES:
                raise too_large(name, MAX_FILE_BYTES)
            file.write(chunk)
    return copy
