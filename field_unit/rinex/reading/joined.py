"""RINEX files that were joined end to end, told apart."""

import re
from collections.abc import Iterator
from itertools import chain, groupby
from operator import itemgetter

from field_unit.files.lines import UnendedLine, blocks_of
from field_unit.files.packing import Source, too_many_files

MAX_JOINED_FILES = 1000
_FIRST_LABEL = re.compile(r"(RINEX VERSION|CRINEX VERS  ) / TYPE\s*$")
_EVENT = re.compile(r"[>& ][ \d.]{25}([ \d.]{3})?  [2-5][ \d]{2}\d\s*")


def joined_files(source: Source) -> Iterator[Iterator[str]]:
    """The lines of each of the RINEX files that were joined end to end; usually, of one."""
    for number, blocks in groupby(_numbered_blocks(source), itemgetter(0)):
        if number == MAX_JOINED_FILES:
            raise too_many_files(source.path, MAX_JOINED_FILES)
        yield chain.from_iterable(map(itemgetter(1), blocks))


def _numbered_blocks(source: Source) -> Iterator[tuple[int, list[str]]]:
    number, has_header, before = 0, False, ""
    yield number, []
    for lines in blocks_of(source):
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
