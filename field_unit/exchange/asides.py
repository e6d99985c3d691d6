"""Words that a file holds beside its data: a drawing's texts, layers' names, properties, notes.

They may speak of anything, such as the datum of an older map, so they never refuse a file.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from field_unit.exchange.system_words import plainly

_CUE = re.compile(
    r"ed[ _-]?(?:19)?50|1950|hayford|itrf|turef|wgs|etrs|grs|epsg|tm|d\.?o\.?[mb]|dilim|zon|merid"
    r"|boylam|lo[ck]al|mevzi|yerel|ell?ip|eode"
)
_LETTER = re.compile("[A-Za-z]")
_LONGEST, _MOST = 1_000, 500


class Asides:
    """Keeps, once each, the few that may name a system or a kind of height."""

    def __init__(self, texts: Iterable[str] = ()) -> None:
        self._kept: dict[str, None] = {}
        self.hear(texts)

    def __iter__(self) -> Iterator[str]:
        return iter(self._kept)

    def hear(self, texts: Iterable[str]) -> None:
        for text in texts:
            if len(self._kept) >= _MOST:
                return
            if _LETTER.search(text) and _has_cue(text[:_LONGEST]):
                self._kept[" ".join(text[:_LONGEST].split())] = None


@lru_cache(maxsize=1024)  # features repeat their properties
def _has_cue(text: str) -> bool:
    return bool(_CUE.search(text.lower() if text.isascii() else plainly(text)))


def quoted(aside: str) -> str:
    """As much as a message has room for."""
    return aside if len(aside) <= 80 else f"{aside[:79]}…"
