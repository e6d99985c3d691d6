"""A RINEX file's lines, however it was packed, re-saved or joined to others."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain, groupby
from operator import itemgetter
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.packing import CutShortError, Source, sources
from field_unit.files.text import unicode_form

__all__ = ["CutShortError", "UnendedLine", "joined_files", "lines_of", "read_lines"]

# Version 2 leaves a line blank where a satellite has none of its five types.
MAX_BLANK_LINES, MAX_BLANKS_TO_A_LINE = 10_000, 10
MAX_JOINED_FILES = 1000
_LONGEST_LINE = 4096
_FIRST_LABEL = re.compile(r"(RINEX VERSION|CRINEX VERS  ) / TYPE\s*$")
_EVENT = re.compile(r"[>& ][ \d.]{25}([ \d.]{3})?  [2-5][ \d]{2}\d\s*")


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
    return chain.from_iterable(_blocks(source))


def joined_files(source: Source) -> Iterator[Iterator[str]]:
    """The lines of each of the RINEX files that were joined end to end; usually, of one."""
    for number, blocks in groupby(_numbered_blocks(source), itemgetter(0)):
        if number == MAX_JOINED_FILES:
            raise InputError(
                Message("{file} holds over {most} files.", file=source.path, most=number),
                remedy=Remedy("Give only those that are needed."),
                code="too_many_members",
            )
        yield chain.from_iterable(map(itemgetter(1), blocks))


def _numbered_blocks(source: Source) -> Iterator[tuple[int, list[str]]]:
    number, has_header, before = 0, False, ""
    yield number, []
    for lines in _blocks(source):
        start = 0
        for at in [at for at, line in enumerate(lines) if "RINEX VERS" in line]:
            if not (label := _FIRST_LABEL.search(lines[at])):
                continue
            is_compact = label[1].startswith("C")
            if has_header and (is_compact or not _ends_in_event([before, *lines[:at][-100:]])):
                column = max(label.start() - 60, 0)  # past 0 if the last file had no line break
                end, lines[at] = lines[at][:column], lines[at][column:]
                yield number, lines[start:at] + [UnendedLine(end)] * bool(end)
                number, start = number + 1, at
            has_header = not is_compact
        yield number, lines[start:]
        before = lines[-1] if lines else before


def _ends_in_event(lines: list[str]) -> bool:
    """A splice may quote a whole header in an event."""
    last = next((line for line in reversed(lines) if line[60:67] != "COMMENT"), "")
    return bool(_EVENT.fullmatch(last))


def _blocks(source: Source) -> Iterator[list[str]]:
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
