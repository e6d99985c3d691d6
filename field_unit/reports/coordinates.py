"""The coordinate summary table (koordinat özet çizelgesi): as a printable page, and as CSV."""

from collections import Counter
from collections.abc import Sequence

from field_unit.exchange.writers.outgoing import Outgoing, WriteOptions, note_of, outgoing
from field_unit.exchange.writers.text import Cell, delimited
from field_unit.job.job import Job
from field_unit.reports.pages import render
from field_unit.survey.line import PlacedLine

_HEADER = (
    "name", "easting", "northing", "ellipsoidal_height", "orthometric_height", "code", "origin",
    "verdict", "remarks", "note", "rounding", "system", "kind", "area", "perimeter",
)  # fmt: skip


def coordinates_page(job: Job, options: WriteOptions, language: str) -> bytes:
    going = outgoing(job, options)
    return render(
        "coordinates.html",
        language,
        job=job,
        going=going,
        closed=_closed(going),
        doubts=Counter(doubt for point in going.points for doubt in point.doubts),
        stale=job.out_of_date(job.points()),
    )


def coordinates_table(job: Job, options: WriteOptions, _language: str) -> bytes:
    """A row for each point, and then one for each closed line."""
    going = outgoing(job, options)
    system, rows = str(going.system), list[Sequence[Cell]]([_HEADER])
    for point in going.points:
        at, rounding = point.coordinates, point.rounding
        marks = point.origin.value, point.verdict.value, " ".join(point.cautions), note_of(point)
        place = *at.grid, *at.heights
        rows.append((point.name, *place, point.code, *marks, rounding, system, "point", "", ""))
    for each in _closed(going):
        marks = "", "", " ".join(each.cautions), ""
        size = each.polyline.area, each.polyline.length
        name, code = each.line.name, each.line.code
        rows.append((name, "", "", "", "", code, *marks, each.rounding, system, "area", *size))
    return delimited(rows, for_excel=options.excel)


def _closed(going: Outgoing) -> list[PlacedLine]:
    return [each for each in going.lines if each.polyline.is_closed]
