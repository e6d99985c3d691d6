"""Points and checks as text for a terminal."""

from collections.abc import Collection, Iterable, Sequence

from drivers.message import Message
from field_unit.cli.terminal.output import Words, metres, print_table, say, show, speaker
from field_unit.rules import wording
from field_unit.rules.book import book_words
from field_unit.rules.checks import Check
from field_unit.survey.point import Origin, Point, Standing, Verdict

POINT = Message.within("column", "Point")
STATUS = Message.within("column", "Status")
COORDINATES = (Message("Y (easting)"), Message("X (northing)"), Message("h (ellips.)"))


def status_text(point: Point, *, is_out_of_date: bool = False) -> str:
    """What calls for caution is in capitals."""
    shout = speaker().shout
    plain = [say(point.verdict)] if point.verdict in (Verdict.COMPLIANT, Verdict.UNCHECKED) else []
    standing = [] if point.standing is Standing.ACTIVE else [shout(point.standing)]
    stale = [say(Message.within("cell", "OUT OF DATE"))] * is_out_of_date
    return ", ".join([*standing, *_how_given(point), *plain, *map(shout, point.doubts), *stale])


def _how_given(point: Point) -> list[str]:
    if point.derived:
        return [say(Origin.COMPUTED)] if point.derived.construction else []
    return [say(Origin.TYPED)] if point.origin is Origin.TYPED else []


def print_points(points: Iterable[Point], out_of_date: Collection[str] = ()) -> None:
    rows: list[Sequence[Words]] = [
        (POINT, *COORDINATES, Message("H (ortho.)"), Message.within("column", "Code"), STATUS)
    ]
    for point in points:
        at = point.coordinates
        lengths = map(metres, (*at.grid, at.ellipsoidal_height, at.orthometric_height))
        is_stale = point.name in out_of_date and point.standing is Standing.ACTIVE
        status = status_text(point, is_out_of_date=is_stale)
        rows.append((point.name, *lengths, point.code, status))
    print_table(rows, right=range(1, 5))


def print_checks(checks: Iterable[Check]) -> None:
    print_table(
        (
            f"  {say(check.status) if check.passed else speaker().shout(check.status)}",
            wording.label(check),
            wording.measured_text(check),
            wording.limit_text(check),
            wording.source_text(check),
        )
        for check in checks
    )


def print_remedies(checks: Sequence[Check], left_for_the_office: str | None) -> None:
    for check in wording.causes(checks):
        print(f"{say(wording.label(check))}: {say(wording.remedy(check) or '')}")
    if left_for_the_office:
        show(Message("Left for the processing: {work}", work=book_words(left_for_the_office)))


def print_second_occupation(point: Point) -> None:
    if moment := point.second_occupation_from:
        show(
            Message(
                "The second occupation of {name} may start at {utc:%Y-%m-%d %H:%M:%S} UTC "
                "({local:%H:%M:%S} local time).",
                name=point.name,
                utc=moment,
                local=moment.astimezone(),
            )
        )
