"""Keeps output readable on a terminal whose encoding lacks some of its letters."""

import codecs
import sys
from unicodedata import combining, normalize

_HANDLER = "field-unit-nearest-letter"
_STAND_INS = str.maketrans({
    "ı": "i", "σ": "s", "φ": "phi", "λ": "lambda", "Δ": "d", "°": " deg", "≥": ">=", "≤": "<=",
    "±": "+/-", "→": "->", "\N{EN DASH}": "-", "\N{MINUS SIGN}": "-", "·": ".",
    "\N{MULTIPLICATION SIGN}": "x", "\N{RIGHT SINGLE QUOTATION MARK}": "'",
})  # fmt: skip


def never_fail_to_encode() -> None:
    codecs.register_error(_HANDLER, _nearest_letters)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=_HANDLER)


def without_accents(text: str) -> str:
    letters = normalize("NFKD", text.translate(_STAND_INS))
    return "".join(each for each in letters if not combining(each))


def _nearest_letters(error: UnicodeError) -> tuple[bytes, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return without_accents(lacking).encode("ascii", "replace"), error.end
