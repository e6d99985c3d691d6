"""What the words in and around a table say of its system and its heights."""

import re
from collections.abc import Iterator, Sequence

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange import receiver_columns
from field_unit.exchange.asides import Asides
from field_unit.exchange.columns import DEGREES, GRID, Column, Layout
from field_unit.exchange.contents import Contents, FilePoint
from field_unit.exchange.height_words import (
    mentions_ellipsoid,
    mentions_geoid,
    names_ellipsoid,
    says_all_are_ellipsoidal,
)
from field_unit.exchange.heights import ELLIPSOIDAL_Z, Surface
from field_unit.exchange.numbers import is_number
from field_unit.exchange.system_words import is_labelled, named_in
from field_unit.exchange.table import BLANKS, Table
from field_unit.files.text import fold

_ROWS_HEARD = 100
_ABOVE_THE_SEA = re.compile(r"kot|rakim|elev|alt")
_NOTES = (Column.DESCRIPTION, Column.NOTE, Column.REMARKS)


def in_words(cells: Sequence[str]) -> str:
    """A row of a form, in which a label and its value have a cell each."""
    return ": ".join(cell.rstrip(": ") for cell in cells if cell)


class TableWords:
    """Titles speak for the table. Words beside it do so only if they are a plain statement."""

    def __init__(self, table: Table, layouts: Sequence[Layout], elsewhere: Sequence[str]) -> None:
        """`elsewhere` is the rest of the file: a sheet of information, or a report's heading."""
        self._table, self._layouts, self._headings = table, layouts, table.headings or []
        self._beside = list(Asides([*self._margin(), *elsewhere]))

    def add_system(self, contents: Contents) -> None:
        """Only the columns that are read speak: a list may have two systems side by side."""
        columns = (*(DEGREES if contents.is_geographic else GRID), Column.NAME)
        said = [*receiver_columns.system(self._table), *self._table.titles]
        said += map(self._heading, columns)
        if not named_in(" ; ".join(said)):
            said += filter(is_labelled, self._beside)
        contents.system = "\n".join(filter(None, said))
        contents.asides = list(Asides([*self._table.titles, *self._beside, *self._notes()]))

    def surface(
        self, points: Sequence[FilePoint], file: str, is_geographic: bool
    ) -> Surface | None:
        """Of Z, as the words and the other heights show it. It asks if they raise a doubt."""
        if not any(p.z and ELLIPSOIDAL_Z not in p.remarks for p in points):
            return None
        has_own_column, z = Column.ELLIPSOIDAL in self._layouts[0], self._heading(Column.HEIGHT)
        if has_own_column and any(point.ellipsoidal_height for point in points):
            return Surface.ORTHOMETRIC
        titles = " ; ".join([*self._table.titles, *filter(says_all_are_ellipsoidal, self._beside)])
        # "Z (WGS84)" beside "Y (WGS84)" only repeats the datum.
        is_headed_so = names_ellipsoid(z) and not names_ellipsoid(self._heading(Column.EASTING))
        if not has_own_column and (
            is_headed_so or mentions_ellipsoid(" ; ".join([titles, *self._headings]))
        ):
            cause = Message(
                "{file} mentions ellipsoidal heights, but no column is headed so.", file=file
            )
        elif mentions_geoid(titles):
            return Surface.ORTHOMETRIC
        elif is_geographic and not _ABOVE_THE_SEA.search(fold(z)):
            cause = Message(
                "{file} has heights beside latitudes and longitudes, and they may be of "
                "either kind.",
                file=file,
            )
        else:
            return None
        remedy = Remedy(
            cli="Say what its Z holds with --z ellipsoidal or --z orthometric.",
            page="Choose what its Z holds.",
        )
        raise InputError(cause, remedy=remedy, code="height_surface_unclear")

    def _heading(self, column: Column) -> str:
        return self._table.heading(self._layouts[0].get(column))

    def _margin(self) -> Iterator[str]:
        """The cells that are not read, row by row. A heading over numbers speaks only of those."""
        read = {at for layout in self._layouts for at in layout.values()}
        rows = [row.cells for row in self._table.rows[:_ROWS_HEARD]]
        of_numbers = {at for at, cell in enumerate(rows[0]) if is_number(cell) and len(cell) > 4}
        read |= of_numbers | set(receiver_columns.kind_of_height(self._table))
        # Between blanks, the rest of a row is its code.
        for cells in (self._headings, *(() if self._table.separator == BLANKS else rows)):
            yield in_words([cell for at, cell in enumerate(cells) if at not in read])

    def _notes(self) -> Iterator[str]:
        places = [at for each in self._layouts for column, at in each.items() if column in _NOTES]
        for row in self._table.rows[:_ROWS_HEARD]:
            yield from (row.cells[at] for at in places if at < len(row.cells))
