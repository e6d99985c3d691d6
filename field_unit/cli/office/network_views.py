"""An adjustment as text for a terminal."""

from field_unit.cli.terminal.output import print_table
from field_unit.network.adjustment import Adjustment
from field_unit.network.closures import Closure
from field_unit.network.statistics import ChiSquare

_LISTED = 8


def print_adjustment(adjusted: Adjustment) -> None:
    closures, free, agreement = adjusted.closures, adjusted.free, adjusted.agreement
    _print_closures("Between fixed points", closures.fixed)
    _print_closures("Repeated", closures.repeated)
    _print_closures("Loops", closures.loops)
    tests = [_row(f"Free, held at {adjusted.datum}", free.sigma0, free.test)]
    if free.test:
        result = "pass" if free.largest_w <= free.w_limit else "FAIL"
        tests.append(("Largest w", "", "", f"{free.largest_w:.2f}", f"{free.w_limit:.2f}", result))
    if agreement:
        tests.append(_row("Control against it", None, agreement.shift.test))
        tests.append(_row("On all the control", adjusted.sigma0, adjusted.test))
    print_table([("Test", "f", "σ0", "Statistic", "Limit", ""), *tests], right=range(1, 5))
    print()
    rows: list[tuple[str, ...]] = [("Point", "X", "Y", "Z", "σX", "σY", "σZ", "")]
    for name, station in sorted(adjusted.stations.items()):
        velocity = station.velocity and f"at 2005.0, velocity {station.velocity.method}"
        figures = (f"{each:.4f}" for each in (*station.position, *station.sigmas))
        rows.append((name, *figures, "held" if station.is_control else velocity or ""))
    print_table(rows, right=range(1, 7))


def _row(name: str, sigma0: float | None, test: ChiSquare | None) -> tuple[str, ...]:
    if test is None:
        return name, "0", "", "", "", "untested"
    figures = f"{test.statistic:.2f}", f"{test.limit:.2f}", "pass" if test.passed else "FAIL"
    return name, str(test.degrees_of_freedom), "" if sigma0 is None else f"{sigma0:.4f}", *figures


def _print_closures(title: str, closures: list[Closure]) -> None:
    if closures:
        worst = sorted(closures, key=lambda each: -each.ppm)[:_LISTED]
        more = f", the worst of {len(closures)}" * (len(closures) > _LISTED)
        rows = [
            (" ".join(c.stations), " ".join(c.lines), f"{1000 * c.metres:.1f}", f"{c.ppm:.2f}")
            for c in worst
        ]
        print_table([(title + more, "Lines", "mm", "ppm"), *rows], right=[2, 3])
        print()
