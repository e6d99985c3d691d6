"""An adjustment as text for a terminal."""

from collections.abc import Iterator

from drivers.message import Message
from field_unit.cli.terminal.output import Words, print_table, show
from field_unit.network.adjustment import Adjustment
from field_unit.network.closures import Closure
from field_unit.network.solution import listed
from field_unit.network.statistics import ChiSquare

_LISTED_CLOSURES = 8


def print_adjustment(adjusted: Adjustment, *, is_judged: bool) -> None:
    """Beside verdicts, it gives the precisions that they rest on, and a strain is no failure."""
    closures = adjusted.closures
    _print_closures(Message.within("column", "Between fixed points"), closures.fixed)
    _print_closures(Message.within("column", "Repeated"), closures.repeated)
    _print_closures(Message.within("column", "Loops"), closures.loops)
    print_table(_test_rows(adjusted, is_judged=is_judged), right=range(1, 5))
    if scale := adjusted.scale:
        show(
            Message(
                "The scale onto {points} is {ppm:+z.2f} ppm.",
                points=listed(scale.points),
                ppm=scale.ppm,
            )
        )
    print()
    print_table(_station_rows(adjusted, is_judged=is_judged), right=range(1, 7))


def _test_rows(adjusted: Adjustment, *, is_judged: bool) -> Iterator[tuple[Words, ...]]:
    free = adjusted.free
    yield (
        Message.within("column", "Test"),
        "f",
        "σ0",
        Message.within("column", "Statistic"),
        Message.within("column", "Limit"),
        "",
    )
    yield _chi_square_row(
        Message("Free, held at {point}", point=adjusted.datum), free.sigma0, free.test
    )
    if free.test:
        figures = f"{free.largest_w:.2f}", f"{free.w_limit:.2f}"
        result = _result(has_passed=free.largest_w <= free.w_limit)
        yield Message.within("row", "Largest w"), "", "", *figures, result
    if adjusted.agreement:
        yield _chi_square_row(
            Message.within("row", "Control against it"), None, adjusted.agreement.shift.test
        )
        *cells, outcome = _chi_square_row(
            Message.within("row", "On all the control"), adjusted.sigma0, adjusted.test
        )
        yield *cells, Message("strained") if is_judged and adjusted.is_strained else outcome


def _chi_square_row(
    name: Message, sigma0: float | None, test: ChiSquare | None
) -> tuple[Words, ...]:
    if test is None:
        return name, "0", "", "", "", Message.within("cell", "untested")
    figures = f"{test.statistic:.2f}", f"{test.limit:.2f}", _result(has_passed=test.passed)
    return name, str(test.degrees_of_freedom), "" if sigma0 is None else f"{sigma0:.4f}", *figures


def _result(*, has_passed: bool) -> Message:
    return Message.within("cell", "pass") if has_passed else Message.within("cell", "FAIL")


def _station_rows(adjusted: Adjustment, *, is_judged: bool) -> Iterator[tuple[Words, ...]]:
    yield Message.within("column", "Point"), "X", "Y", "Z", "σX", "σY", "σZ", ""
    for name, station in sorted(adjusted.stations.items()):
        remark: Words = ""
        if station.is_control:
            remark = Message.within("cell", "held")
        elif station.velocity:
            remark = Message("at 2005.0, velocity {method}", method=station.velocity.method)
        sigmas = (station.stated if is_judged else station.by_sigma0).sigmas
        yield name, *(f"{each:.4f}" for each in (*station.position, *sigmas)), remark


def _print_closures(title: Message, closures: list[Closure]) -> None:
    if not closures:
        return
    if len(closures) > _LISTED_CLOSURES:
        title = Message("{title}, the worst of {count}", title=title, count=len(closures))
    rows = [
        (
            " ".join(each.stations),
            " ".join(each.lines),
            f"{1000 * each.metres:.1f}",
            f"{each.ppm:.2f}",
            f"{1000 * each.horizontal:.1f}",
            f"{1000 * each.vertical:.1f}",
        )
        for each in sorted(closures, key=lambda each: -each.ppm)[:_LISTED_CLOSURES]
    ]
    parts = Message("In plan (mm)"), Message("In height (mm)")
    heads = title, Message.within("column of baselines", "Lines"), "mm", "ppm", *parts
    print_table([heads, *rows], right=range(2, 6))
    print()
