"""What a point file's column headings mean, in Turkish and English. Y is east and X is north."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.files.text import fold


class Column(Term):
    """What a point file's column holds. The values are the headings that we write."""

    NAME = "name"
    EASTING = "easting"
    NORTHING = "northing"
    HEIGHT = "Z"  # on whichever surface the user says, and orthometric unless they do
    ELLIPSOIDAL = "ellipsoidal_height"
    ORTHOMETRIC = "orthometric_height"
    CODE = "code"
    ORIGIN = "origin"
    VERDICT = "verdict"


Layout = dict[Column, int]

# Earlier headings win, so that "Nokta No" is the name although "No" stands beside it.
_HEADINGS = {
    Column.NAME: "noktano noktaadi noktanumarasi noktaismi pointname pointid pointno pointnumber "
    "name nokta point nno nn adi ad isim pt id no",
    Column.EASTING: "easting saga sagadeger east dogu y e",
    Column.NORTHING: "northing yukari yukarideger north kuzey x n",
    Column.HEIGHT: "z kot kotu yukseklik yuksekligi elevation elev height rakim",
    Column.ELLIPSOIDAL: "ellipsoidalheight ellipsoidheight ellipsoidal elipsoityuksekligi "
    "elipsoidalyukseklik elipsoidyuksekligi elipsoitkotu elipsoitkot elipsoidkot elipsoidalkot "
    "elipsoit elipsoid elipsoidal",
    Column.ORTHOMETRIC: "orthometricheight orthometric ortometrikyukseklik ortometrikkot "
    "ortometrik",
    Column.CODE: "code kod kodu noktakodu description desc aciklama",
    Column.ORIGIN: "origin",
    Column.VERDICT: "verdict",
}
_MEANINGS = {
    heading: (column, rank)
    for column, headings in _HEADINGS.items()
    for rank, heading in enumerate(headings.split())
}
# The geodesist's convention.
_LETTERS = {"h": (Column.ELLIPSOIDAL, 99), "H": (Column.ORTHOMETRIC, 99)}
_FILLER = re.compile(r"m|metre|meter|degeri?|koordinat(i|lar|lari)?|coord(inates?)?|value")
_TWO_WORD_STARTS = (
    "nokta",
    "point",
    "elipsoit",
    "elipsoidal",
    "ortometrik",
    "ellipsoidal",
    "orthometric",
)


def is_header(cells: Sequence[str]) -> bool:
    columns = {meaning[0] for cell in cells if (meaning := _meaning(cell))}
    return {Column.EASTING, Column.NORTHING} <= columns


def read_header(cells: Sequence[str]) -> Layout:
    """Refuses headings that are ambiguous."""
    found: dict[Column, list[tuple[int, int]]] = {}
    for index, cell in enumerate(cells):
        if meaning := _meaning(cell):
            found.setdefault(meaning[0], []).append((meaning[1], index))
    for column, candidates in found.items():
        if len(candidates) > 1 and column not in (Column.NAME, Column.CODE):
            names = [repr(cells[index]) for _, index in candidates]
            raise InputError(
                Message("{names: and } both head the {column}.", names=names, column=column),
                remedy=Remedy("Remove or rename one."),
                code="ambiguous_header",
            )
    layout = {column: min(candidates)[1] for column, candidates in found.items()}
    if Column.NAME not in layout:
        if 0 in layout.values():
            raise InputError(
                Message("no column holds the point names."),
                remedy=Remedy("Head one Nokta No or Name."),
                code="no_name_column",
            )
        layout[Column.NAME] = 0
    return layout


def join_headings(words: Sequence[str]) -> list[str]:
    """Between blanks, "Nokta No" and "Y (m)" are each one heading."""
    headings: list[str] = []
    for word in words:
        last = headings[-1] if headings else ""
        continues = fold(last) in _TWO_WORD_STARTS and fold(last + word) in _MEANINGS
        if headings and (continues or word.startswith(("(", "["))):
            headings[-1] += f" {word}"
        else:
            headings.append(word)
    return headings


def merge_headings(header: Sequence[str], other: Sequence[str]) -> list[str]:
    """A header of two rows: "Elipsoit" over "Kot", or "Nokta No" over an empty cell."""
    pairs = zip_longest(header, other, fillvalue="")
    return [next(filter(_meaning, (f"{b} {a}", f"{a} {b}", a)), a or b).strip() for a, b in pairs]


def mentions_ellipsoid(text: str) -> bool:
    return bool(re.search(r"ell?ipso", fold(text)))


def _meaning(cell: str) -> tuple[Column, int] | None:
    words = [word for word in re.findall(r"[^\W_]+", cell) if not _FILLER.fullmatch(fold(word))]
    if whole := _MEANINGS.get(fold("".join(words))):
        return whole
    parts = [_LETTERS.get(word) or _MEANINGS.get(fold(word)) for word in words]
    known = [part for part in parts if part]
    if not known or len(known) < len(parts):
        return None
    # "Y (Sağa)", "X (Easting)", "Z (elipsoit)": a word says more than a letter does.
    return min(known, key=lambda part: (part[0] is Column.HEIGHT, part[1]))
