"""A baseline, and a comparison of its variants, as text for a terminal."""

from collections.abc import Iterator
from math import sqrt

from drivers.message import Message
from field_unit.cli.terminal.output import Words, clock, print_table, show
from field_unit.cli.terminal.rows import SIMULATED, Row, listed
from field_unit.office.baseline.comparison import Comparison, Variant
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.solving import Baseline

_HALF_BAR, _LEAST_REACH = 10, 0.005


def print_baseline(found: Baseline, base: Recording, rover: Recording) -> None:
    print_table(_rows(found, base, rover))
    if found.why_float:
        show("", found.why_float)


def print_comparison(comparison: Comparison) -> None:
    variants = comparison.models + comparison.treatments
    reach = max([_LEAST_REACH, *(abs(e.height_change or 0) for e in variants if not e.objection)])
    for heading, rows in (
        (Message.within("column", "Model"), [(e.method.model, e) for e in comparison.models]),
        (
            Message.within("column", "Troposphere"),
            [(each.method.troposphere, each) for each in comparison.treatments],
        ),
    ):
        columns = (
            heading,
            Message.within("column", "Mask"),
            Message.within("column", "Height change"),
            "",
            Message.within("column", "Solution"),
            Message.within("column", "Unsuitable, because"),
        )
        if rows:
            print()
            print_table([columns, *((name, *_cells(e, reach)) for name, e in rows)], right=[1, 2])


def _rows(found: Baseline, base: Recording, rover: Recording) -> Iterator[Row]:
    is_simulated = base.is_simulated or rover.is_simulated
    yield Message.within("row", "Solution"), listed(found.outcome, is_simulated and SIMULATED)
    common_time = Message(
        "{duration} from {start} UTC",
        duration=clock(found.common_seconds),
        start=f"{found.start:%Y-%m-%d %H:%M:%S}",
    )
    yield Message.within("row", "Common time"), common_time
    yield Message.within("row", "Method"), found.method.message
    yield Message.within("row", "Weather"), found.method.weather_words
    heights = Message(
        "base {base:.3f} m, rover {rover:.3f} m",
        base=base.eccentricity.up,
        rover=rover.eccentricity.up,
    )
    yield Message.within("row", "Antenna heights"), heights
    yield Message.within("row", "Base"), "{:.4f}  {:.4f}  {:.4f}".format(*found.base)
    if found.vector and found.covariance and found.rover:
        yield Message.within("row", "Rover"), "{:.4f}  {:.4f}  {:.4f}".format(*found.rover)
        for at, axis in enumerate("XYZ"):
            yield f"d{axis}", f"{found.vector[at]:.4f} ± {sqrt(found.covariance[at][at]):.4f} m"
        yield Message.within("row", "Length"), f"{found.length:.4f} m"
    if found.second_opinion:
        yield Message.within("row", "Second opinion"), found.second_opinion.message


def _cells(variant: Variant, reach: float) -> tuple[Words, ...]:
    change = variant.height_change
    return (
        f"{variant.method.mask:g}°",
        "-" if change is None else f"{1000 * change:+z.1f} mm",
        _bar((change or 0) / reach),
        Message.within("cell", "fixed") if variant.fixed else Message.within("cell", "NOT FIXED"),
        variant.objection or "",
    )


def _bar(share: float) -> str:
    """An arrow marks one that goes beyond the scale."""
    bar = "=" * round(_HALF_BAR * min(abs(share), 1))
    if abs(share) > 1:
        bar = f"{bar[1:]}>" if share > 0 else f"<{bar[1:]}"
    return f"{bar * (share < 0):>{_HALF_BAR}}|{bar * (share > 0):{_HALF_BAR}}"
