"""Points and checks as text for a terminal."""

from collections.abc import Iterable, Sequence

from field_unit.cli.terminal.output import metres, print_table
from field_unit.rules import wording
from field_unit.rules.checks import Check
from field_unit.survey.point import Point, Standing, Verdict


def status_text(point: Point) -> str:
    plain = [point.verdict] if point.verdict in (Verdict.COMPLIANT, Verdict.UNCHECKED) else []
    standing = [] if point.standing is Standing.ACTIVE else [point.standing.upper()]
    return ", ".join([*standing, *plain, *point.cautions])


def print_points(points: Iterable[Point]) -> None:
    rows = [("Point", "Y (easting)", "X (northing)", "h (ellips.)", "H (ortho.)", "Code", "Status")]
    for point in points:
        at = point.coordinates
        y, x, h, orthometric = map(metres, (*at.grid, at.ellipsoidal_height, at.orthometric_height))
        rows.append((point.name, y, x, h, orthometric, point.code, status_text(point)))
    print_table(rows, right=range(1, 5))


def print_checks(checks: Iterable[Check]) -> None:
    print_table(
        (
            f"  {check.status if check.passed else check.status.upper()}",
            wording.label(check),
            wording.measured_text(check),
            wording.limit_text(check),
            wording.source_text(check),
        )
        for check in checks
    )


def print_remedies(checks: Sequence[Check], left_for_the_office: str | None) -> None:
    for check in wording.causes(checks):
        print(f"{wording.label(check)}: {wording.remedy(check)}")
    if left_for_the_office:
        print(f"Left for the processing: {left_for_the_office}")


def print_second_occupation(point: Point) -> None:
    if moment := point.second_occupation_from:
        print(
            f"The second occupation of {point.name} may start at {moment:%Y-%m-%d %H:%M:%S} UTC "
            f"({moment.astimezone():%H:%M:%S} local time)."
        )
