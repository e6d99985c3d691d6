"""Numbers as people and spreadsheets write them: 458436.833, 458436,833, 458.436,833."""

import re
from collections.abc import Iterable

from drivers.errors import InputError
from drivers.message import Message, Remedy

_NUMBER = re.compile(
    r"(?P<sign>[-+−]?)(?:"
    r"(?P<grouped>[1-9][0-9]{0,2}(?P<group>[.,'’ \u00a0\u202f])[0-9]{3}(?:(?P=group)[0-9]{3})*)"
    r"|(?P<whole>[0-9]{0,12})"
    r")(?:(?P<mark>[.,])(?P<fraction>[0-9]*))?"
)
_SCIENTIFIC = re.compile(r"[-+]?[0-9][.,](?P<fraction>[0-9]+)[eE](?P<power>[-+]?[0-9]{1,2})")
_OTHER_MARK = {".": ",", ",": "."}


def is_number(text: str) -> bool:
    return bool(_match(text) or _SCIENTIFIC.fullmatch(text))


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that the unambiguous numbers share. Empty if none has one; None if they differ."""
    marks = set()
    for text in texts:
        parts = _match(text)
        if parts and not _is_ambiguous(parts):
            marks.add(parts["mark"] or _OTHER_MARK.get(parts["group"]))
    marks.discard(None)
    return None if len(marks) > 1 else next(iter(marks), "")


def parse_number(text: str, mark: str | None = "") -> float:
    """`mark` is the file's decimal mark."""
    if scientific := _SCIENTIFIC.fullmatch(text):
        if len(scientific["fraction"]) - int(scientific["power"]) < 2:
            raise InputError(
                Message("{text} has lost its centimetres.", text=text),
                remedy=Remedy("Save the column as plain numbers."),
                code="rounded_number",
            )
        return float(text.replace(",", "."))
    parts = _match(text)
    if parts is None:
        raise not_a_number(text)
    if _is_ambiguous(parts):
        if mark not in ("", parts["group"]):
            raise InputError(
                Message("{text} could have decimals or thousands.", text=text),
                remedy=Remedy("Use one decimal mark throughout, and no thousands separators."),
                code="ambiguous_number",
            )
        digits = parts["grouped"].replace(",", ".")
    else:
        whole = parts["whole"] or re.sub(r"\D", "", parts["grouped"] or "")
        digits = f"0{whole}.{parts['fraction'] or 0}"
    return -float(digits) if parts["sign"] in ("-", "−") else float(digits)


def not_a_number(text: str) -> InputError:
    cause = Message("{text!r} is not a number.", text=text[:40])
    return InputError(cause, remedy=Remedy("Correct it."), code="not_a_number")


def _match(text: str) -> re.Match[str] | None:
    parts = _NUMBER.fullmatch(text)
    if parts is None or not (parts["grouped"] or parts["whole"] or parts["fraction"]):
        return None
    return None if parts["mark"] and parts["mark"] == parts["group"] else parts


def _is_ambiguous(parts: re.Match[str]) -> bool:
    """1.012 is a little over one, or a little over a thousand."""
    return parts["group"] in _OTHER_MARK and not parts["mark"] and len(parts["grouped"]) <= 7
