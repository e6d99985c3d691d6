"""What a feature's properties, or a block's attributes, say of it."""

from collections.abc import Iterable
from functools import lru_cache
from math import isfinite
from typing import NamedTuple

from drivers.errors import InputError
from field_unit.exchange.numbers import parse_number
from field_unit.exchange.readers.drawn import one_line
from field_unit.files.text import fold

# For each meaning its keys, folded, the surest first.
_KEYS = {
    "name": "name noktaadi noktaad noktano nokta pointname pointnumber pointno pointid point "
    "ptname ptno ptnum pntno pnt pt adi ad isim numara number no label etiket title text id",
    "code": "code kod kodu noktakodu pointcode desc aciklama",
    "layer": "layer tabaka katman",
    "block": "ada adano",
    "parcel": "parselno parsel",
    "z": "kot elev elevation z",
    "ellipsoidal": "ellipsoidalheight",
    "orthometric": "orthometricheight",
    "grid": "grid",
    "length": "length",
    "origin": "origin",
    "verdict": "verdict",
    "remarks": "remarks",
    "note": "note not",
}
_HEIGHTS = ("z", "ellipsoidal", "orthometric")
_MEANINGS = {
    key: (meaning, rank) for meaning, keys in _KEYS.items() for rank, key in enumerate(keys.split())
}


class Attributes(NamedTuple):
    """Those that mean something here."""

    name: str | None
    parcel: str | None  # as ada/parsel
    code: str
    layer: str
    z: float | None  # on a surface that it does not say
    ellipsoidal_height: float | None
    orthometric_height: float | None
    remarks: tuple[str, ...]
    note: str
    is_ours: bool  # written by field-unit, so that its keys say all
    unread_heights: tuple[str, ...] = ()  # that are no numbers, each with its key


def attributes(pairs: Iterable[tuple[str, object]]) -> Attributes:
    best: dict[str, tuple[int, str]] = {}
    unread = []
    for key, value in pairs:
        if (known := _meaning(key)) and (text := _text(value)):
            meaning, rank = known
            if meaning in _HEIGHTS and _height(text) is None:
                unread += [f"{key}={text}"] * any(map(str.isdigit, text))
                continue
            best[meaning] = min(best.get(meaning, (rank, text)), (rank, text))
    said = {meaning: text for meaning, (_, text) in best.items()}
    marks = " ".join(said.get(meaning, "") for meaning in ("origin", "verdict", "remarks"))
    return Attributes(
        said.get("name"),
        _parcel_name(said),
        said.get("code", ""),
        said.get("layer", ""),
        _height(said.get("z")),
        _height(said.get("ellipsoidal")),
        _height(said.get("orthometric")),
        tuple(marks.upper().replace(",", " ").split()),
        said.get("note", ""),
        "grid" in said and ("origin" in said or "length" in said),
        tuple(unread),
    )


@lru_cache(maxsize=1024)
def _meaning(key: str) -> tuple[str, int] | None:
    return _MEANINGS.get(fold(key[:40]))


def _text(value: object) -> str:
    if type(value) is float and value.is_integer():
        value = int(value)
    return one_line(str(value)) if type(value) in (str, int, float) else ""


def _parcel_name(said: dict[str, str]) -> str | None:
    """Ada/parsel. A village's parcel has no block, which the land registry writes as 0."""
    parcel, block = said.get("parcel"), said.get("block", "0")
    return f"{block}/{parcel}" if parcel and block != "0" and "/" not in parcel else parcel


def _height(text: str | None) -> float | None:
    if not text:
        return None
    number = text.removesuffix("m").strip()
    try:
        height = float(number.replace(",", "."))
    except ValueError:
        try:
            height = parse_number(number)
        except InputError:
            return None
    return height if isfinite(height) else None
