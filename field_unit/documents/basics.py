"""What the page loads once, and the reply that has nothing to tell."""

from collections.abc import Mapping

from typing_extensions import TypedDict

from field_unit.documents.map import SymbolStroke
from field_unit.survey.symbols import Symbol


class BasicsDocument(TypedDict):
    """The rules and antennas to choose from, the symbols, and the words by section and key."""

    classes: dict[str, list[str]]  # of point, each with the rules that it chooses between
    rules: list[str]
    static_rules: list[str]
    antennas: list[str]
    symbols: Mapping[Symbol, list[SymbolStroke]]
    strings: dict[str, dict[str, str]]


class Done(TypedDict):
    """An empty object: the request was carried out."""
