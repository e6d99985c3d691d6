"""What a point file's column headings mean, in Turkish and English. Y is east and X is north."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.exchange.system_words import without_system
from field_unit.exchange.units import Unit
from field_unit.files.text import fold


class Column(Term):
    """What a point file's column holds."""

    NAME = "name"
    EASTING = "easting"
    NORTHING = "northing"
    LATITUDE = "latitude"
    LONGITUDE = "longitude"
    HEIGHT = "Z"  # on whichever surface the user says, and orthometric unless they do
    ELLIPSOIDAL = "ellipsoidal_height"
    ORTHOMETRIC = "orthometric_height"
    CODE = "code"
    DESCRIPTION = "description"  # the code of a point that has none, and else its note
    NOTE = "note"
    ORIGIN = "origin"
    VERDICT = "verdict"
    REMARKS = "remarks"


Layout = dict[Column, int]

GRID, DEGREES = (Column.EASTING, Column.NORTHING), (Column.LONGITUDE, Column.LATITUDE)
HEIGHTS = (Column.HEIGHT, Column.ELLIPSOIDAL, Column.ORTHOMETRIC)
CHOOSE_COLUMNS = Remedy(
    cli="Say what each column holds with --columns, such as --columns name,Y,X,Z,code.",
    page="Choose what each column holds.",
)

# Earlier headings win, so that "Nokta No" is the name although "No" stands beside it.
_HEADINGS = {
    Column.NAME: "noktano noktaadi noktanumarasi noktaismi noktaid nokno nokadi pointname pointid "
    "pointno pointnumber ptid ptno ptname poligonno poligonadi nirengino nirengiadi roperno koseno "
    "detayno kazikno name nokta point poligon kose nno nn adi ad isim pt istasyon station id no",
    Column.EASTING: "easting saga sagadeger east dogu y e",
    Column.NORTHING: "northing yukari yukarideger north kuzey x n",
    Column.LATITUDE: "latitude enlem enlemi enlemb lat",
    Column.LONGITUDE: "longitude boylam boylami boylaml lon long lng",
    Column.HEIGHT: "z kot kotu yukseklik yuksekligi yuk elevation elev height hgt ht rakim "
    "altitude alt",
    Column.ELLIPSOIDAL: "ellipsoidalheight ellipsoidheight ellipsoidal elipsoityuksekligi "
    "elipsoidalyukseklik elipsoidyuksekligi elipsoitkotu elipsoitkot elipsoidkot elipsoidalkot "
    "elipsoit elipsoid elipsoidal ellipsoid ellip elip ell elp hae hell helip ellheight "
    "elips ellips helips zelip zelips zell",
    Column.ORTHOMETRIC: "orthometricheight orthometric ortometrikyukseklik ortometrikkot "
    "ortometrik orthoheight ortho orth orto ort msl hort horto",
    Column.CODE: "code kod kodu noktakodu featurecode pointcode",
    Column.DESCRIPTION: "description desc aciklama",
    Column.NOTE: "note notes not notlar",
    Column.ORIGIN: "origin",
    Column.VERDICT: "verdict",
    Column.REMARKS: "remarks",
}
_MEANINGS = {
    heading: (column, rank)
    for column, headings in _HEADINGS.items()
    for rank, heading in enumerate(headings.split())
}
# The geodesist's convention.
_LETTERS = {
    "h": (Column.ELLIPSOIDAL, 99),
    "H": (Column.ORTHOMETRIC, 99),
    "φ": (Column.LATITUDE, 99),
    "λ": (Column.LONGITUDE, 99),
}
_UNITS = {
    **dict.fromkeys(("m", "metre", "meter", "metres", "meters"), Unit.METRE),
    **dict.fromkeys(("ft", "feet", "ift"), Unit.FOOT),
    **dict.fromkeys(("usft", "ftus", "sft"), Unit.US_FOOT),
    "cm": Unit.CENTIMETRE,
    "mm": Unit.MILLIMETRE,
}
_FILLER = re.compile(
    rf"{'|'.join(_UNITS)}|us|degeri?|koordinat(i|lar|lari)?|coord(inates?)?|value|grid"
    r"|deg|degrees?|derece|decimal|ondalik|dd|dms"
)
_TWO_WORD_STARTS = re.compile(
    r"nokta|point|poligon|nirengi|kose|ell?ip(so\w+)?|orth?o(metri[ck])?|grid"
)
_SOMETHING_ELSE = ("codedescription", "altkot", "altkotu")  # the last are a manhole's invert
# Which word of a heading counts: "Z (elipsoit)" is h, and "Nokta Kotu" is Z.
_VAGUENESS = {Column.EASTING: 1, Column.NORTHING: 1, Column.HEIGHT: 2, Column.NAME: 3}
_OF_SEVERAL = (Column.NAME, Column.CODE, Column.DESCRIPTION, Column.NOTE)


def is_header(cells: Sequence[str]) -> bool:
    columns = {meaning[0] for cell in cells if (meaning := _meaning(cell))}
    return columns >= set(GRID) or columns >= set(DEGREES)


def read_header(cells: Sequence[str]) -> list[Layout]:
    """One layout for each of the points that a row holds. Refuses headings that are ambiguous."""
    meanings = [_meaning(cell) for cell in cells]
    names = [at for at, each in enumerate(meanings) if each and each[0] is Column.NAME]
    starts = [at for at in names if cells[at] == cells[names[0]]]
    parts = list(zip([0, *starts[1:]], [*starts[1:], len(cells)], strict=True))
    if len(parts) > 1 and all(is_header(cells[start:end]) for start, end in parts):
        layouts = [_layout(cells, range(start, end)) for start, end in parts]
        if len(set(map(_coordinates, layouts))) == 1:
            return layouts
    return [_layout(cells, range(len(cells)))]


def _coordinates(layout: Layout) -> frozenset[Column]:
    return frozenset(layout.keys() & {*GRID, *DEGREES})


def _layout(cells: Sequence[str], places: range) -> Layout:
    found: dict[Column, list[tuple[int, int]]] = {}
    for index in places:
        if meaning := _meaning(cells[index]):
            found.setdefault(meaning[0], []).append((meaning[1], index))
    # Beside another northing, N is the geoid's height.
    if others := [each for each in found.get(Column.NORTHING, ()) if not _is_n(cells[each[1]])]:
        found[Column.NORTHING] = others
    for pair in (GRID, DEGREES):
        if not found.keys() >= set(pair):
            found = {column: each for column, each in found.items() if column not in pair}
    for column, candidates in found.items():
        if len(candidates) > 1 and column not in _OF_SEVERAL:
            names = [repr(cells[index]) for _, index in candidates]
            raise InputError(
                Message("{names: and } both head the {column}.", names=names, column=column),
                remedy=CHOOSE_COLUMNS,
                code="ambiguous_header",
            )
    layout = {column: min(candidates)[1] for column, candidates in found.items()}
    if Column.NAME not in layout and places.start not in layout.values():
        layout[Column.NAME] = places.start
    return layout


def _is_n(heading: str) -> bool:
    return [fold(word) for word in _words(heading)] == ["n"]


def parse_columns(text: str) -> tuple[Column | None, ...]:
    """The user's "name,Y,X,-,h": any heading that a file may have, and - for one to pass over."""
    columns = []
    for word in (word.strip() for word in text.split(",")):
        if (meaning := _meaning(word)) is None and word not in ("", "-"):
            raise InputError(
                Message("{word!r} is not a kind of column.", word=word),
                remedy=Remedy("Choose among name, Y, X, lat, lon, Z, h, H, code, note and -."),
                code="bad_columns",
            )
        columns.append(meaning[0] if meaning else None)
    return tuple(columns)


def chosen_layouts(columns: Sequence[Column | None]) -> list[Layout]:
    """A column that comes again begins the row's next point."""
    layouts: list[Layout] = [{}]
    for index, column in enumerate(columns):
        if column in layouts[-1]:
            layouts.append({})
        if column:
            layouts[-1][column] = index
    kinds = set(map(_coordinates, layouts))
    if len(kinds) > 1 or kinds.pop() not in ({*GRID}, {*DEGREES}, {*GRID, *DEGREES}):
        raise InputError(
            Message("Each point needs one Y and one X, or a latitude and a longitude."),
            remedy=CHOOSE_COLUMNS,
            code="bad_columns",
        )
    return layouts


def unit_in(heading: str) -> Unit | None:
    words = [fold(word) for word in re.findall(r"[^\W_]+", heading)]
    unit = next((_UNITS[word] for word in words if word in _UNITS), None)
    return Unit.US_FOOT if unit is Unit.FOOT and "us" in words else unit


def join_headings(words: Sequence[str]) -> list[str]:
    """Between blanks, "Nokta No" and "Y (m)" are each one heading."""
    headings: list[str] = []
    for word in words:
        last = headings[-1] if headings else ""
        continues = _TWO_WORD_STARTS.fullmatch(fold(last)) and _is_one_heading(last, word)
        is_bracketed = word.startswith(("(", "[")) or last.count("(") > last.count(")")
        if headings and (continues or is_bracketed):
            headings[-1] += f" {word}"
        else:
            headings.append(word)
    return headings


def _is_one_heading(first: str, second: str) -> bool:
    is_abbreviated = first.endswith(".") and (_meaning(second) or (None,))[0] is Column.HEIGHT
    return fold(first + second) in _MEANINGS or is_abbreviated or fold(first) == "grid"


def merge_headings(header: Sequence[str], other: Sequence[str]) -> list[str]:
    """A header of two rows: "Elipsoit" over "Kot", or "Nokta No" over an empty cell."""
    pairs = zip_longest(header, other, fillvalue="")
    return [next(filter(_meaning, (f"{b} {a}", f"{a} {b}", a)), a or b).strip() for a, b in pairs]


def _words(heading: str) -> list[str]:
    words = re.findall(r"[^\W_]+", without_system(heading))
    return [word for word in words if not _FILLER.fullmatch(fold(word))]


def _meaning(cell: str) -> tuple[Column, int] | None:
    words = _words(cell)
    if whole := _MEANINGS.get(fold("".join(words))):
        return whole
    parts = [_LETTERS.get(word) or _MEANINGS.get(fold(word)) for word in words]
    known = [part for part in parts if part]
    if not known or len(known) < len(parts) or fold("".join(words)) in _SOMETHING_ELSE:
        return None
    # "Y (Sağa)", "X (Easting)", "Z (elipsoit)": a word says more than a letter does.
    return min(known, key=lambda part: (_VAGUENESS.get(part[0], 0), part[1]))
