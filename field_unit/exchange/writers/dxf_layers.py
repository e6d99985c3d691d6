"""A DXF's layers and blocks: one of each for a code, and the layers of the texts."""

from enum import Enum
from functools import cache

from ezdxf.document import Drawing

from field_unit.survey.codes import UNFIT_FOR_LAYER, Code, CodeLibrary, Colour
from field_unit.survey.symbols import Symbol

RED, GREY, _WHITE, _BY_BLOCK = 1, 8, 7, 0
# AutoCAD's colour numbers. Its 7 is black on paper and white on a black screen.
_COLOURS = {
    Colour.BLACK: _WHITE,
    Colour.GREY: GREY,
    Colour.RED: RED,
    Colour.ORANGE: 30,
    Colour.BROWN: 34,
    Colour.GREEN: 92,
    Colour.CYAN: 132,
    Colour.BLUE: 150,
    Colour.MAGENTA: 6,
}
_LONGEST_NAME = 200


class Own(Enum):
    """The layers that belong to no code: in English, in Turkish, and their colour."""

    POINTS = "POINTS", "NOKTA", _WHITE
    LINES = "LINES", "CIZGI", _WHITE
    NAMES = "NAMES", "NOKTA_NO", _WHITE
    HEIGHTS = "HEIGHTS", "NOKTA_KOTU", 34
    ELLIPSOIDAL_HEIGHTS = "ELLIPSOIDAL_HEIGHTS", "ELIPSOIT_KOTU", 34
    CODES = "CODES", "NOKTA_KODU", GREY
    NOTES = "NOTES", "NOTLAR", GREY
    LINE_NAMES = "LINE_NAMES", "CIZGI_ADI", _WHITE
    TEXTS = "TEXTS", "YAZI", _WHITE
    REMARKS = "REMARKS", "UYARI", RED
    Z_REMARKS = "Z_REMARKS", "Z_ACIKLAMASI", GREY
    TITLE = "TITLE", "BASLIK", _WHITE


# What these say of each point, the symbols and the title say already.
_SWITCHED_OFF = (Own.CODES, Own.Z_REMARKS)
_RESERVED = {"DEFPOINTS", *(name for each in _SWITCHED_OFF for name in each.value[:2])}


class Layers:
    """Adds each layer and block to the drawing when it is first asked for, and gives its name."""

    def __init__(self, drawing: Drawing, codes: CodeLibrary, language: str) -> None:
        self._drawing, self._language = drawing, language
        self._find = cache(codes.find)
        self._blocks: dict[Code | str, str] = {}
        self.own, self.of_code = cache(self._own), cache(self._of_code)

    def as_drawn(self, layer: str, otherwise: Own) -> str:
        """The office's own layers go back to it as they came."""
        code = self._find(layer)
        if not layer or (code and code.code == layer):
            return self.of_code(layer, otherwise)
        return self._layer(_legal(layer), _COLOURS[code.colour] if code else _WHITE)

    def block(self, text: str) -> str:
        """Named as its layer. Of two codes that share one, the second is numbered."""
        code = self._find(text)
        if (key := code or text) not in self._blocks:
            name = stem = self.of_code(text, Own.POINTS)
            number = 1
            while name in self._drawing.blocks:
                name = f"{stem}_{(number := number + 1)}"
            block = self._drawing.blocks.new(name)
            for stroke in (code.symbol if code else Symbol.CROSS).strokes:
                corners = [(each.easting, each.northing, each.bulge) for each in stroke.vertices]
                block.add_lwpolyline(
                    corners, "xyb", close=stroke.is_closed, dxfattribs={"color": _BY_BLOCK}
                )
            self._blocks[key] = name
        return self._blocks[key]

    def _own(self, layer: Own, cautions: tuple[str, ...] = ()) -> str:
        english, turkish, colour = layer.value
        name = "_".join((turkish if self._language == "tr" else english, *cautions))
        self._layer(name, colour)
        if layer in _SWITCHED_OFF:
            self._drawing.layers.get(name).off()
        return name

    def _of_code(self, text: str, otherwise: Own) -> str:
        if code := self._find(text):
            return self._layer(_legal(code.layer(self._language)), _COLOURS[code.colour])
        return self._layer(_legal(text), _WHITE) if text else self.own(otherwise)

    def _layer(self, name: str, colour: int) -> str:
        if name not in self._drawing.layers:
            self._drawing.layers.add(name, color=colour)
        return str(self._drawing.layers.get(name).dxf.name)  # CAD ignores case


def _legal(text: str) -> str:
    """A name that CAD takes, that the code page holds, and that is not switched off."""
    letters = (each if each.encode("cp1254", "ignore") else f"U{ord(each):04X}" for each in text)
    name = UNFIT_FOR_LAYER.sub("_", "".join(letters))[:_LONGEST_NAME].strip()
    return f"{name}_" if not name or name.upper() in _RESERVED else name
