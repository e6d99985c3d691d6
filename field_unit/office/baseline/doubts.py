"""Why a line is float, in words."""

from collections.abc import Iterator

from drivers.message import Message, Remedy
from field_unit.baseline.fixing import LEAST_RATIO
from field_unit.baseline.treatment import Doubt
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.office.baseline.traces import Traces

_UNUSUAL = 2
_LONGER = Remedy("Observe for longer, or use a nearer station.")


def why_float(doubt: Doubt, ratio: float | None, traces: Traces) -> Message:
    if traces.moved:
        time, metres = traces.moved
        return Message(
            "An antenna moved by {metres:.3f} m at {time:%H:%M:%S} GPS time.",
            metres=metres,
            time=GpsTime.from_seconds(time).calendar,
            remedy=Remedy(
                cli="Solve the time before that with --to, or observe again.", page="Observe again."
            ),
        )
    return Message("{sentences: }", sentences=[*unusual_errors(traces), _reason(doubt, ratio)])


def unusual_errors(traces: Traces) -> Iterator[Message]:
    if traces.noise >= _UNUSUAL:
        yield Message(
            "The phases are {times:g} times as noisy as a geodetic antenna's in the open.",
            times=traces.noise,
        )
    if traces.ionosphere >= _UNUSUAL:
        yield Message(
            "The ionosphere is {times:g} times as restless as usual.", times=traces.ionosphere
        )
    if traces.turbulence >= _UNUSUAL:
        yield Message(
            "The troposphere is {times:g} times as restless as usual.", times=traces.turbulence
        )


def _reason(doubt: Doubt, ratio: float | None) -> Message:
    match doubt:
        case Doubt.TOO_FEW:
            return Message(
                "The ends share too few satellites of GPS, Galileo and BeiDou to fix the line.",
                remedy=Remedy("Check the mask and the systems."),
            )
        case Doubt.TOO_WEAK:
            return Message("The session is too short to fix so long a line.", remedy=_LONGER)
        case Doubt.IMPRECISE:
            return Message(
                "Even with its ambiguities fixed, it would be imprecise.", remedy=_LONGER
            )
        case Doubt.INCONSISTENT:
            return Message(
                "Its hours disagree with each other, as if an antenna had moved.",
                remedy=Remedy("Solve parts of it by themselves."),
            )
    return Message(
        "No one set of whole cycles stands out (ratio {ratio:.1f}; it takes {least} and a clear "
        "lead).",
        ratio=ratio,
        least=LEAST_RATIO,
        remedy=Remedy("Switch off a satellite whose residuals stand out, or observe for longer."),
    )
