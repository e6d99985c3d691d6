"""A large text file's lines, however it was packed or re-saved."""

import codecs
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.packing import Source, sources
from field_unit.files.text import unicode_form

# RINEX 2 leaves a line blank where a satellite has none of its five types.
MAX_BLANK_LINES, MAX_BLANKS_TO_A_LINE = 10_000, 10
_LONGEST_LINE = 4096


class UnendedLine(str):
    """A file's last line, if it has no line break. It may have been cut anywhere."""


def read_lines(path: Path) -> Iterator[str]:
    """Of a file, or of the only file in an archive."""
    found = sources(path)
    if len(found) != 1:
        raise InputError(
            Message("{file} holds {count} files, and not one.", file=path, count=len(found)),
            remedy=Remedy("Unpack it first."),
            code="packed_file",
        )
    return lines_of(found[0])


def lines_of(source: Source) -> Iterator[str]:
    return chain.from_iterable(blocks_of(source))


def blocks_of(source: Source) -> Iterator[list[str]]:
    rest, count, filled = "", 0, 0
    for text in _texts(source):
        # Files joined end to end carry byte-order marks inside, and DOS ends a file with Ctrl-Z.
        text = rest + text.replace("\ufeff", "").replace("\x1a", "")
        whole = text.rstrip("\r")  # whose line feed may be in the next chunk
        *lines, rest = (_unix(whole) if "\r" in whole else whole).split("\n")
        rest += text[len(whole) :]
        if len(rest) > _LONGEST_LINE:
            *more, rest = *_unix(rest).split("\n"), ""
            lines += more
        if max(map(len, lines), default=0) > _LONGEST_LINE:
            lines = [line[:_LONGEST_LINE] for line in lines]
        count, filled = count + len(lines), filled + sum(map(bool, map(str.strip, lines)))
        if count - filled > MAX_BLANK_LINES + MAX_BLANKS_TO_A_LINE * filled:
            raise InputError(
                Message(
                    "{file} has over {most} blank lines.", file=source.path, most=MAX_BLANK_LINES
                ),
                remedy=Remedy("Check the file."),
                code="blank_lines",
            )
        yield lines
    if rest:
        yield [rest.rstrip("\r") if rest.endswith("\r") else UnendedLine(rest)]


def _unix(text: str) -> str:
    """A file that was converted for Windows twice has two carriage returns."""
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _texts(source: Source) -> Iterator[str]:
    decoder = None
    for chunk in source.chunks():
        if decoder is None:
            form = unicode_form(chunk) or "utf-8"
            errors = "turkish_windows" if form == "utf-8" else "replace"
            decoder = codecs.getincrementaldecoder(form)(errors)
        yield decoder.decode(chunk)


def _as_turkish_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1254", "replace"), error.end


codecs.register_error("turkish_windows", _as_turkish_windows)
