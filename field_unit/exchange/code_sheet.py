"""A library of codes as a spreadsheet, in Turkish or English."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar
from zipfile import is_zipfile

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.exchange.spreadsheet import unguard
from field_unit.exchange.table import (
    BLANKS,
    SEPARATORS,
    SPREADSHEET_ERROR,
    Row,
    RowError,
    more_cells_than_header,
    rows,
)
from field_unit.exchange.writers.text import delimited
from field_unit.files.text import MEGABYTE, fold, read_text, too_large
from field_unit.language.speaker import LANGUAGES, Speaker
from field_unit.rules.names import MAX_NAME_LENGTH, TextKind, clean_text
from field_unit.survey.codes import (
    UNFIT_FOR_LAYER,
    Code,
    CodeLibrary,
    Colour,
    Feature,
    shipped_library,
)
from field_unit.survey.symbols import Symbol

MAX_BYTES, MAX_CODES = MEGABYTE, 1000
_TITLE_ROWS = 30

T = TypeVar("T", bound=Term)


class Heading(Term):
    """A column of the sheet, as we head it."""

    CODE = "Code"
    LABEL_TR = "Name (Turkish)"
    LABEL_EN = "Name (English)"
    FEATURE = "Kind"
    LAYER_TR = "Layer (Turkish)"
    LAYER_EN = "Layer (English)"
    COLOUR = "Colour"
    SYMBOL = "Symbol"
    TAPED = "Fixed by tape"


class Answer(Term):
    """What a column that asks a question holds."""

    YES = "yes"
    NO = "no"


class CodeSheet(NamedTuple):
    """A library as it was read."""

    library: CodeLibrary
    warnings: list[Message]


_LABELS, _LAYERS = (Heading.LABEL_TR, Heading.LABEL_EN), (Heading.LAYER_TR, Heading.LAYER_EN)
# A heading that names no language heads the Turkish column; an empty one takes the other's text.
_HEADINGS = {
    (Heading.CODE,): "code kod kodu detaykodu noktakodu featurecode",
    _LABELS: "name label description ad adi isim aciklama tanim etiket detayadi",
    (Heading.FEATURE,): "kind feature type geometry tur turu tip tipi geometri",
    _LAYERS: "layer layername katman katmanadi tabaka tabakaadi",
    (Heading.COLOUR,): "colour color renk rengi",
    (Heading.SYMBOL,): "symbol sembol sembolu simge isaret",
    (Heading.TAPED,): "fixedbytape taped istaped seritle seritleolculur",
}
_LANGUAGE_WORDS = ("tr", "turkce", "turkish", ""), ("en", "eng", "ingilizce", "english")
_MEANINGS = {
    spelt: heading
    for headings, words in _HEADINGS.items()
    for heading, languages in zip(headings, _LANGUAGE_WORDS, strict=False)
    for word in words.split()
    for language in languages
    for spelt in (word + language, language + word)
}
_OTHER_WORDS: dict[Term, str] = {
    Feature.LINE: "hat dogru cokludogru alan kapali polyline polygon area",
    Colour.BLACK: "white beyaz",
    Colour.GREY: "gray",
    Colour.BROWN: "kahve",
    Colour.CYAN: "turkuaz acikmavi",
    Colour.MAGENTA: "purple eflatun macenta",
    Answer.YES: "true dogru 1 x y e var",
    Answer.NO: "false yanlis 0 n h yok",
}


def code_sheet(library: CodeLibrary, language: str) -> bytes:
    """As a Turkish Excel opens it."""
    say = Speaker(language).say
    lines = [list(Heading), *(_cells(code).values() for code in library.codes)]
    return delimited(([say(cell) for cell in line] for line in lines), for_excel=True)


def read_code_sheet(path: Path) -> CodeSheet:
    try:
        for table in _tables(path):
            if (at := _header_at(table)) is not None:
                return _library(table[at], table[at + 1 :])
    except RowError as error:
        cause = Message(
            "{file}, row {row}: {reason}",
            file=path.name,
            row=error.line,
            reason=error.message.cause,
        )
        raise InputError(cause, remedy=error.message.remedy, code=error.code) from error
    raise InputError(
        Message("{file} has no column headed Code or Kod.", file=path.name),
        remedy=Remedy(
            cli="Begin from the file that `field-unit codes export` writes.",
            page="Begin from the library that you can download here.",
        ),
        code="no_header",
    )


def _tables(path: Path) -> Iterable[list[Row]]:
    """A workbook's sheets; or a text, split by the separator that gives the most headings."""
    if path.is_file() and is_zipfile(path):
        from field_unit.exchange.readers.xlsx import sheets_of

        if path.stat().st_size > MAX_BYTES:
            raise too_large(path, MAX_BYTES)
        return sheets_of(path).shown.values()
    text = read_text(path, MAX_BYTES)

    def headings_known(separator: str) -> int:
        start = islice(rows(text, separator, strict=False), _TITLE_ROWS)
        return max(map(_heading_count, start), default=0)

    separator = max((each for each in SEPARATORS if each != BLANKS), key=headings_known)
    return [list(rows(text, separator, strict=True))] if headings_known(separator) else []


def _headings(row: Row) -> list[Heading | None]:
    return [_MEANINGS.get(fold(cell)) for cell in row.cells]


def _heading_count(row: Row) -> int:
    return sum(map(bool, _headings(row)))


def _header_at(table: Sequence[Row]) -> int | None:
    """A title may say "Kod" too, but then a row with more headings stands beneath it."""
    start = table[:_TITLE_ROWS]
    most = max(map(_heading_count, start), default=0)
    for at, row in enumerate(start):
        if Heading.CODE in _headings(row) and _heading_count(row) == most:
            return at
    return None


def _library(header: Row, below: Sequence[Row]) -> CodeSheet:
    headings = _headings(header)
    for heading in (each for each in headings if each and headings.count(each) > 1):
        raise RowError(
            header.line,
            Message("two columns are headed {name}.", name=heading),
            remedy=Remedy("Remove or rename one."),
            code="ambiguous_header",
        )
    below = [row for row in below if row.cells != header.cells and not _is_comment(row)]
    if not 0 < len(below) <= MAX_CODES:
        raise RowError(
            header.line,
            Message("it takes 1 to {most} rows beneath it.", most=MAX_CODES),
            remedy=Remedy("Check the file."),
            code="bad_row_count",
        )
    codes: dict[str, tuple[int, Code]] = {}
    for row in below:
        if any(row.cells[len(headings) :]):
            raise more_cells_than_header(row.line)
        try:
            code = _code({h: cell for h, cell in zip(headings, row.cells, strict=False) if h})
            _require_new(code, codes.get(fold(code.code)))
        except InputError as error:
            raise RowError(row.line, error.message, code=error.code) from error
        codes[fold(code.code)] = row.line, code
    unread = [
        cell for cell, known in zip(header.cells, headings, strict=True) if cell and not known
    ]
    warnings = [Message("These columns were not read: {columns}.", columns=unread)]
    return CodeSheet(
        CodeLibrary(tuple(code for _, code in codes.values())), warnings * bool(unread)
    )


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return first.startswith(("#", "//")) and not (any(row.cells[1:]) or _is_error(first))


def _is_error(cell: str) -> bool:
    return bool(SPREADSHEET_ERROR.fullmatch(cell))


def _code(cells: Mapping[Heading, str]) -> Code:
    """What a row leaves out is as in the shipped library, for a code that is in that."""
    given = {heading: _text(heading, cell) for heading, cell in cells.items() if cell}
    if not fold(code := given.get(Heading.CODE, "")):
        raise InputError(
            Message("its code has no Latin letter or digit.")
            if code
            else Message("its {column} is empty.", column=Heading.CODE),
            remedy=Remedy("Complete the row or remove it."),
            code="empty_cell",
        )
    for turkish, english in (_LABELS, _LAYERS):
        if text := given.get(turkish) or given.get(english):
            given = {turkish: text, english: text} | given
    shipped = next(
        (each for each in shipped_library().codes if fold(each.code) == fold(code)), None
    )
    given = (_cells(shipped) if shipped else {}) | given
    feature = _term(Feature, given, Heading.FEATURE, Feature.POINT)
    layer = UNFIT_FOR_LAYER.sub("_", code.replace("ı", "I").upper())
    return Code(
        code,
        given.get(Heading.LABEL_TR, code),
        given.get(Heading.LABEL_EN, code),
        feature,
        given.get(Heading.LAYER_TR, layer),
        given.get(Heading.LAYER_EN, layer),
        _term(Colour, given, Heading.COLOUR, Colour.BLACK),
        _term(Symbol, given, Heading.SYMBOL, Symbol.DOT if feature == "line" else Symbol.CROSS),
        _term(Answer, given, Heading.TAPED, Answer.NO) is Answer.YES,
    )


def _cells(code: Code) -> dict[Heading, str]:
    texts = (
        code.code, code.label_tr, code.label_en, code.feature, code.layer_tr, code.layer_en,
        code.colour, code.symbol, Answer.YES if code.is_taped else Answer.NO,
    )  # fmt: skip
    return dict(zip(Heading, texts, strict=True))


def _text(heading: Heading, cell: str) -> str:
    if _is_error(cell):
        raise InputError(
            Message("its {column} is {text}, a spreadsheet's error.", column=heading, text=cell),
            remedy=Remedy("Correct it."),
            code="bad_value",
        )
    kind = TextKind.CODE if heading is Heading.CODE else TextKind.NAME
    text = clean_text(unguard(cell), kind, MAX_NAME_LENGTH)
    if heading in _LAYERS and (unfit := UNFIT_FOR_LAYER.search(text)):
        raise InputError(
            Message("CAD takes no {sign} in the layer {layer!r}.", sign=unfit[0], layer=text),
            remedy=Remedy("Write _ in its place."),
            code="bad_value",
        )
    return text


def _term(kind: type[T], given: Mapping[Heading, str], heading: Heading, usual: T) -> T:
    if not (text := given.get(heading)):
        return usual
    for each in kind:
        spoken = (fold(Speaker(language).say(each)) for language in LANGUAGES)
        if fold(text) in (*spoken, *_OTHER_WORDS.get(each, "").split()):
            return each
    raise InputError(
        Message("{text!r} is not known in the column {column}.", text=text, column=heading),
        remedy=Remedy("Choose from {choices}.", choices=list(kind)),
        code="not_a_choice",
    )


def _require_new(code: Code, earlier: tuple[int, Code] | None) -> None:
    if earlier:
        raise InputError(
            Message(
                "{code} is the same code as {other} in row {row}, case and accents apart.",
                code=code.code,
                other=earlier[1].code,
                row=earlier[0],
            ),
            remedy=Remedy("Remove or rename one."),
            code="duplicate_name",
        )
