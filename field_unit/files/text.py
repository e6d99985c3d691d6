"""The one place where a user's text file becomes a string."""

import codecs
import re
import unicodedata
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason

MEGABYTE = 1_000_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_TURKISH_WINDOWS = "cp1254"
_TURKISH_SYMBOLS = set("çğıöşüâîûÇĞİÖŞÜÂÎÛ°²³±×Øøéµ–—‘’“”…\u00a0")


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(
            Message("Cannot read {path} ({reason}).", path=path, reason=os_reason(error)),
            remedy=Remedy("Check the path."),
            code="cannot_read",
        ) from error
    if len(data) > max_bytes:
        raise too_large(path, max_bytes)
    return data


def read_text(path: Path, max_bytes: int, encoding: str | None = None) -> str:
    return as_text(path, read_bytes(path, max_bytes), encoding)


def as_text(path: Path, data: bytes, encoding: str | None = None) -> str:
    """Unicode in any form, or else Windows-1254. Every line ends in a plain newline."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            Message("{path} is a workbook or an archive, not text.", path=path),
            remedy=Remedy("Save it as CSV or text."),
            code="not_text",
        )
    text = decode(path, data, encoding or unicode_form(data))
    if "\x00" in text:
        raise InputError(
            Message("{path} is not a text file.", path=path),
            remedy=Remedy("Save it as UTF-8 text."),
            code="not_text",
        )
    # Files joined end to end carry byte-order marks inside, and DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a")
    return unicodedata.normalize("NFC", re.sub(r"\r+\n|\r", "\n", text))


def too_large(path: Path, max_bytes: int) -> InputError:
    return InputError(
        Message(
            "{path} is over the limit of {megabytes:g} MB.",
            path=path,
            megabytes=max_bytes / MEGABYTE,
        ),
        remedy=Remedy("Check that it is the right file, or split it."),
        code="too_large",
    )


def turkish_windows(text: str) -> bytes | None:
    """The text in Windows-1254, if `read_text` would read that back."""
    is_turkish = all(letter.isascii() or letter in _TURKISH_SYMBOLS for letter in set(text))
    return text.encode(_TURKISH_WINDOWS) if is_turkish else None


def unicode_form(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 4:
            return encoding
    return None


def decode(path: Path, data: bytes, encoding: str | None) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except LookupError as error:
        raise InputError(
            Message("{encoding!r} is not an encoding.", encoding=encoding),
            remedy=Remedy("Try cp1254 or utf-8."),
            code="no_such_encoding",
        ) from error
    except UnicodeError as error:
        if encoding:
            raise InputError(
                Message("{path} is not valid {encoding}.", path=path, encoding=encoding),
                remedy=Remedy("Save it again as UTF-8."),
                code="wrong_encoding",
            ) from error
    text = data.decode(_TURKISH_WINDOWS, errors="replace")
    # Any bytes decode as Windows-1254, so only a result that looks Turkish is believed.
    for symbol in re.finditer(r"[^\x00-\x7f]", text):
        if symbol[0] not in _TURKISH_SYMBOLS:
            line = text.count("\n", 0, symbol.start()) + 1
            raise InputError(
                Message(
                    "{path}, line {line}: the text is neither UTF-8 nor Turkish Windows-1254.",
                    path=path,
                    line=line,
                ),
                remedy=Remedy(
                    cli="Save it as UTF-8 (a point file may name its code page with --encoding).",
                    page="Save it as UTF-8.",
                ),
                code="wrong_encoding",
            )
    return text


def fold(text: str) -> str:
    """Only the letters and digits, in lower case and without accents, for comparing words."""
    letters = unicodedata.normalize("NFKD", text.replace("ı", "i")).lower()
    return re.sub(r"[^a-z0-9]", "", letters)
