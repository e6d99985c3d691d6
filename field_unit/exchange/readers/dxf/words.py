"""A DXF's strings as a draughtsman sees them, without CAD's escapes and formatting."""

import re

from field_unit.exchange.readers.drawn import one_line

MAX_CHARACTERS = 2000  # of a string, with its formatting
# What Turkish letters become once Windows-1254 has been opened as Windows-1252.
_MISREAD = str.maketrans("ÝÞÐýþð", "İŞĞışğ")
# ezdxf writes an emoji with eight digits, and what Latin-1 has with two.
_UNICODE = re.compile(r"\\U\+(0001[0-9a-f]{4}|[0-9A-Fa-f]{4})|\\x([d-f][0-9a-f])")
_SPECIAL = re.compile(r"%%([%cdpuok]|[0-9]{3})|\^([ @-_])", re.IGNORECASE)
_SIGNS = {"%": "%", "c": "Ø", "d": "°", "p": "±", "u": "", "o": "", "k": ""}


def unescaped(value: str) -> str:
    text = _UNICODE.sub(lambda found: chr(int(found[2] or found[1], 16)), value[:MAX_CHARACTERS])
    # A pair of escapes may be one character.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def plain(value: str) -> str:
    """Of a name, such as a layer's."""
    return one_line(unescaped(value).translate(_MISREAD))


def plain_text(value: str) -> str:
    """Of a TEXT or an attribute."""
    return plain(_SPECIAL.sub(_sign, value))


def plain_mtext(value: str) -> str:
    from ezdxf.tools.text import fast_plain_mtext

    return plain(str(fast_plain_mtext(unescaped(value).replace("\\~", " "))))


def _sign(found: re.Match[str]) -> str:
    if found[2]:
        return "^" if found[2] == " " else " "
    return chr(int(found[1])) if found[1].isdigit() else _SIGNS[found[1].lower()]
