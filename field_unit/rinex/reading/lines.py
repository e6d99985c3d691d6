"""A RINEX file's lines, however it was packed or re-saved."""

import codecs
import io
import zlib
from collections.abc import Callable, Iterator
from gzip import BadGzipFile, GzipFile
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason

_LONGEST_LINE = 4096
_LINES_TO_A_REPORT = 20_000
_OTHER_PACKINGS = {b"\x1f\x9d": "`gzip -d`", b"PK": "`unzip`", b"BZ": "`bzip2 -d`"}


class CutShortError(Exception):
    """The file ends, or stops making sense, in the middle. What came before is good."""

    def __init__(self, reason: Message) -> None:
        """The reason is a clause, which the caller says after "because"."""
        super().__init__(reason)
        self.message = reason


def read_lines(path: Path, on_progress: Callable[[float], None] = lambda _: None) -> Iterator[str]:
    """`on_progress` is told the share that has been read."""
    try:
        with path.open("rb") as file:
            start, size = file.peek(2)[:2], path.stat().st_size
            if start in _OTHER_PACKINGS:
                raise InputError(
                    Message("{file} is packed.", file=path),
                    remedy=Remedy(
                        cli="Unpack it with {command}.",
                        page="Unpack it first.",
                        command=_OTHER_PACKINGS[start],
                    ),
                    code="packed_file",
                )
            stream = GzipFile(fileobj=file) if start == b"\x1f\x8b" else file
            text = io.TextIOWrapper(stream, _encoding(stream.peek(3)), errors="replace")
            count = 0
            while line := text.readline(_LONGEST_LINE):
                yield line.rstrip("\n\x1a")
                count += 1
                if size and count % _LINES_TO_A_REPORT == 0:
                    on_progress(file.tell() / size)
    except (EOFError, BadGzipFile, zlib.error) as error:
        raise CutShortError(Message("its compression is damaged or cut short")) from error
    except OSError as error:
        raise InputError(
            Message("Cannot read {path} ({reason}).", path=path, reason=os_reason(error)),
            remedy=Remedy("Check the path."),
            code="cannot_read",
        ) from error


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return "utf-8-sig"
