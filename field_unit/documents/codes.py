"""A library of codes."""

from collections.abc import Sequence

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.survey.codes import CodeLibrary, Colour, Feature
from field_unit.survey.symbols import Symbol


class LibraryCodeDocument(TypedDict):
    """One code. `taped` is true of what article 47 wants fixed by offsets."""

    code: str
    label_tr: str
    label_en: str
    feature: Feature
    layer_tr: str
    layer_en: str
    colour: Colour
    symbol: Symbol
    taped: bool


class LibraryDocument(TypedDict):
    """A job's codes, in the order in which they are offered. `own` is false of the shipped ones."""

    own: bool
    codes: list[LibraryCodeDocument]
    warnings: list[Message]


def library_document(
    library: CodeLibrary, *, is_own: bool, warnings: Sequence[Message] = ()
) -> LibraryDocument:
    codes: list[LibraryCodeDocument] = [
        {
            "code": each.code,
            "label_tr": each.label_tr,
            "label_en": each.label_en,
            "feature": each.feature,
            "layer_tr": each.layer_tr,
            "layer_en": each.layer_en,
            "colour": each.colour,
            "symbol": each.symbol,
            "taped": each.is_taped,
        }
        for each in library.codes
    ]
    return {"own": is_own, "codes": codes, "warnings": list(warnings)}
