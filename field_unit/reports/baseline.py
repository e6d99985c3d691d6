"""One line's report: its solution, a plot of its residuals, and any comparison."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from drivers.observations.signals import SYSTEMS_BY_LETTER
from field_unit.office.baseline.comparison import Comparison, Variant
from field_unit.office.baseline.doubts import unusual_errors
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.solving import Baseline
from field_unit.office.baseline.traces import Trace, Traces
from field_unit.reports.pages import render
from field_unit.reports.plots import WIDTH, TimeAxis

_STRIP = 16  # from a satellite's zero line to the next one's edge
_ROUND_MILLIMETRES = 5, 10, 20, 30, 50, 100, 200, 300, 500, 1000
_SHOWN = 98  # percent of the residuals, so that one wild satellite does not flatten the rest
_HALF_PLOT = 70


@dataclass(frozen=True, slots=True)
class ResidualPlot:
    """A strip for each satellite."""

    axis: TimeAxis
    # Millimetres from a strip's middle to its edge.
    reach: int
    ionosphere_reach: int

    @classmethod
    def of(cls, traces: Traces) -> "ResidualPlot":
        def reach(values: Iterable[int | None]) -> int:
            return _round_up(float(np.percentile([0, *map(abs, filter(None, values))], _SHOWN)))

        seconds = [second for each in traces.satellites for second in each.seconds]
        return cls(
            TimeAxis(min(seconds), max(seconds)),
            reach(value for each in traces.satellites for value in each.phases),
            reach(value for each in traces.satellites for value in each.ionosphere),
        )

    def path(self, trace: Trace, values: Sequence[int | None], reach: int) -> str:
        """Broken at gaps and slips."""
        steps = np.diff(trace.seconds, prepend=-np.inf)
        is_break = steps > 2.5 * np.median(steps)
        is_break[np.searchsorted(trace.seconds, trace.slips).clip(max=len(steps) - 1)] = True
        parts, goes_on = [], False
        for x, value, breaks in zip(self.axis.x(trace.seconds), values, is_break, strict=True):
            if value is not None:
                y = -_STRIP * max(-1, min(value / reach, 1))
                parts.append(f"{'L' if goes_on and not breaks else 'M'}{x:g} {y:.1f}")
            goes_on = value is not None
        return "".join(parts)


def baseline_report(
    names: tuple[str, str],
    ends: tuple[Recording, Recording],
    baseline: Baseline,
    language: str,
    comparison: Comparison | None = None,
) -> bytes:
    """`names` and `ends` are the base's and the rover's."""
    traces = baseline.traces
    variants = comparison.models + comparison.treatments if comparison else []
    suitable = (abs(each.height_change or 0) for each in variants if not each.objection)
    reach = _round_up(1000 * max(suitable, default=0))
    return render(
        "baseline.html",
        language,
        names=names,
        ends=ends,
        found=baseline,
        plot=traces and ResidualPlot.of(traces),
        remarks=list(unusual_errors(traces)) if traces and baseline.is_fixed else [],
        models=list(_with_bars(comparison.models, reach)) if comparison else [],
        treatments=list(_with_bars(comparison.treatments, reach)) if comparison else [],
        reach=reach,
        systems=SYSTEMS_BY_LETTER,
        strip=_STRIP,
        half_plot=_HALF_PLOT,
        width=WIDTH,
    )


def _with_bars(variants: list[Variant], reach: int) -> Iterator[tuple[Variant, float, bool]]:
    """Each with its bar's length, and whether that is cut short."""
    for each in variants:
        share = 1000 * (each.height_change or 0) / reach
        yield each, round(_HALF_PLOT * max(-1, min(share, 1)), 1), abs(share) > 1


def _round_up(millimetres: float) -> int:
    return next((e for e in _ROUND_MILLIMETRES if e >= millimetres), _ROUND_MILLIMETRES[-1])
