"""One point in full, as text for a terminal."""

from collections.abc import Iterable
from math import ceil

from drivers.message import Message
from field_unit.cli.terminal.output import say, show
from field_unit.cli.terminal.views import print_checks, print_points, print_second_occupation
from field_unit.job.history import Entry
from field_unit.survey.point import OccupationRecord, Point


def print_detail(point: Point, history: Iterable[Entry]) -> None:
    print_points([point])
    if point.note:
        show(Message("Note: {note}", note=point.note))
    print_photos(point)
    for number, record in enumerate(point.occupations, start=1):
        _print_occupation(number, point, record)
    if point.derived:
        show("", point.derived.message)
        print_checks(point.agreement)
    elif point.adjusted:
        show("", Message("Adjusted on {control}", control=point.adjusted.control))
        show(*point.adjusted.remarks)
        print_checks(point.agreement)
    elif point.agreement:
        show(
            "", Message("Between occupations") if point.between_occupations else Message("The base")
        )
        print_checks(point.agreement)
        print_second_occupation(point)
    show("", Message("History"), *(f"  {each.number}: {say(each.message)}" for each in history))


def print_photos(point: Point) -> None:
    for number, photo in enumerate(point.photos, start=1):
        show(
            Message(
                "Photograph {number}: {kind}, {kilobytes} kB, SHA-256 {digest}",
                number=number,
                kind=photo.media_type,
                kilobytes=ceil(photo.size / 1000),
                digest=photo.digest[:12],
            )
        )


def _print_occupation(number: int, point: Point, record: OccupationRecord) -> None:
    start, setup = record.reduction.start, record.setup
    heading = Message(
        "Occupation {number}: {start}, {rule}, {book}",
        number=number,
        start=f"{start:%Y-%m-%d %H:%M:%S} UTC" if start else Message("undated"),
        rule=setup.rule,
        book=setup.book,
    )
    source = Message(
        "From {source} ({origin}). Antenna {antenna}.",
        source=record.source,
        origin=record.origin,
        antenna=setup.antenna,
    )
    show("", heading, f"  {say(source)}")
    if record.override:
        print(f"  {say(Message('Override: {reason}', reason=record.override))}")
    print_checks(point.cited(record.reduction.checks))
