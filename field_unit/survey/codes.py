"""A library of codes: what each is called, and how it is drawn."""

import csv
import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from drivers.message import Term
from field_unit.files.text import fold
from field_unit.survey.symbols import Symbol

UNFIT_FOR_LAYER = re.compile(r"[<>/\\\":;?*|=,`^]")  # CAD takes none of these
_NUMBERED = re.compile(r"(.*?)[0-9]+")


class Feature(Term):
    """What the points of a code make."""

    POINT = "point"
    LINE = "line"


class Colour(Term):
    """Named, so that each can be legible on white paper and on a black screen."""

    BLACK = "black"
    GREY = "grey"
    RED = "red"
    ORANGE = "orange"
    BROWN = "brown"
    GREEN = "green"
    CYAN = "cyan"
    BLUE = "blue"
    MAGENTA = "magenta"


@dataclass(frozen=True, slots=True)
class Code:
    """One code of a library."""

    code: str
    label_tr: str
    label_en: str
    feature: Feature
    layer_tr: str
    layer_en: str
    colour: Colour
    symbol: Symbol
    is_taped: bool  # article 47 wants it fixed by offsets, and not by standing the pole on it

    def label(self, language: str) -> str:
        return self.label_tr if language == "tr" else self.label_en

    def layer(self, language: str) -> str:
        return self.layer_tr if language == "tr" else self.layer_en


@dataclass(frozen=True)
class CodeLibrary:
    """Codes in the order in which they are offered."""

    codes: tuple[Code, ...]

    def find(self, text: str) -> Code | None:
        """AĞAÇ is agac, and duvar2 is duvar. A code's labels and layers name it too."""
        key = fold(text)
        stem = _NUMBERED.fullmatch(key)
        return self._by_key.get(key) or (self._by_key.get(stem[1]) if stem else None)

    @cached_property
    def _by_key(self) -> dict[str, Code]:
        others = {
            fold(name): each
            for each in reversed(self.codes)
            for name in (each.layer_en, each.layer_tr, each.label_en, each.label_tr)
        }
        known = others | {fold(each.code): each for each in self.codes}
        return {key: code for key, code in known.items() if key}


@cache
def shipped_library() -> CodeLibrary:
    with Path(__file__).with_name("codes.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return CodeLibrary(
        tuple(
            Code(code, tr, en, Feature(feature), layer_tr, layer_en, Colour(colour), Symbol(symbol),
                 taped == "yes")
            for code, tr, en, feature, layer_tr, layer_en, colour, symbol, taped in rows
        )
    )  # fmt: skip
