"""A job's sessions and the reference files, from overlaps to judged points."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean

from drivers.errors import InputError
from field_unit.exchange.network_files import read_control
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.network import diagnosis
from field_unit.network.adjustment import Adjustment, adjust
from field_unit.network.frame_epoch import FRAME_EPOCH, decimal_year
from field_unit.network.model import BaselineVector, Control, Network
from field_unit.network.solution import listed
from field_unit.network.velocities import control_velocities
from field_unit.office.accepting import namesake_warnings
from field_unit.office.baseline.method import BaselineOptions
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.rtklib import require_rtklib
from field_unit.office.fixed_control import job_control
from field_unit.office.inputs import InputKind, processing_folder, sorted_by_kind
from field_unit.office.occupations import (
    StationOccupation,
    reference_occupations,
    session_occupations,
)
from field_unit.office.selection import Use, choose
from field_unit.office.session_pairs import SessionPair, Solver, overlap, overlapping
from field_unit.office.verdicts import adjusted_points
from field_unit.survey.point import Origin, Point

_ONE_EPOCH_DAYS = 60


@dataclass(frozen=True, slots=True)
class ProcessingRequest:
    files: tuple[Path, ...]
    wishes: BaselineOptions = field(default_factory=BaselineOptions)
    without: frozenset[str] = frozenset()  # sessions, reference files and baselines, by id
    free: frozenset[str] = frozenset()  # control points that are not to be held


@dataclass(frozen=True, slots=True)
class Processed:
    uses: dict[SessionPair, Use]
    adjustment: Adjustment
    points: list[Point]
    origin: Origin
    problems: list[str]
    warnings: list[str]


def process(
    job: Job, order: ProcessingRequest, on_progress: Callable[[int, int], None]
) -> Processed:
    require_rtklib()
    job.crs.projection.require_base_frame()
    files = sorted_by_kind(order.files)
    control = [each for path in files[InputKind.CONTROL] for each in read_control(path)]
    found = list(session_occupations(Sessions(job.folder), order.without))
    sessions = [each for each in found if isinstance(each, StationOccupation)]
    notes = [each for each in found if isinstance(each, str)]
    if not sessions:
        raise InputError(" ".join(["The job has no session to process.", *notes[:3]]))
    references = list(reference_occupations(files[InputKind.OBSERVATIONS], control))
    own = job_control(job, sessions, {each.name for each in control} | order.free)
    sessions, notes = own.sessions, [*notes, *own.notes]
    occupations = [*(each for each in references if _is_wanted(each, sessions, order)), *sessions]
    control += [Control(name, position) for name, position in own.positions.items()]
    control = [each for each in control if each.name not in order.free]
    held = [each for each in control if any(each.name == o.station for o in occupations)]
    if not held:
        raise InputError(
            "No station is a control point; give a control file, or mark a session as known."
        )

    times = [each.recording.first for each in sessions]
    epoch = decimal_year(GpsTime.from_seconds(fmean(times)).utc)
    speeds, years = control_velocities(held, control), epoch - FRAME_EPOCH
    places = {
        c.name: speeds[c.name].moved(c.position, years) if speeds else c.position for c in held
    }
    navigation = [
        *files[InputKind.NAVIGATION],
        *(path for each in sessions for path in each.navigation),
    ]
    products = Products.read(
        navigation, files[InputKind.SP3], next(iter(files[InputKind.ANTEX]), None)
    )
    shared = [*navigation, *files[InputKind.SP3], *files[InputKind.ANTEX]]
    solver = Solver(products, shared, order.wishes, processing_folder(job.folder) / ".baselines")
    uses = choose(
        solver.solve(overlapping(occupations), places, on_progress), places, order.without
    )
    _require_named(order, uses, Sessions(job.folder), [*references, *sessions])

    used = [link for link, use in uses.items() if use is Use.USED]
    if not used and (why := next((link.problem for link in uses if link.problem), None)):
        raise InputError(why)
    lines = tuple(line for link, use in uses.items() if (line := _line(link, use)))
    adjusted = adjust(Network(lines, tuple(control), epoch))
    origins = [*(end.origin for link in used for end in link.ends), *own.origins]
    origin = max((e for e in origins if e is not Origin.IMPORTED), key=list(Origin).index)
    points = adjusted_points(adjusted, used, job.crs, origin, own.positions)
    notes += namesake_warnings(job, points)
    notes += _warnings(uses, [*references, *sessions], adjusted, times)
    return Processed(
        uses, adjusted, points, origin, diagnosis.problems(adjusted), list(dict.fromkeys(notes))
    )


def _is_wanted(
    reference: StationOccupation, sessions: Sequence[StationOccupation], order: ProcessingRequest
) -> bool:
    """A file of another day would only make a network of its own."""
    return reference.id not in order.without and any(overlap(reference, each) for each in sessions)


def _line(link: SessionPair, use: Use) -> BaselineVector | None:
    baseline, ends = link.baseline, link.stations
    if not (baseline and baseline.vector and baseline.covariance) or use is Use.LEFT_OUT:
        return None
    set_ups = link.base.id, link.rover.id
    return BaselineVector(
        link.id, *ends, baseline.vector, baseline.covariance, use is Use.USED, set_ups
    )


def _require_named(
    order: ProcessingRequest,
    links: dict[SessionPair, Use],
    sessions: Sessions,
    occupations: Sequence[StationOccupation],
) -> None:
    """A misspelt name must not leave in what was meant to go."""
    ids = (
        {link.id for link in links} | {o.id for o in occupations} | {*map(str, sessions.numbers())}
    )
    if unknown := sorted(order.without - ids | order.free - {each.station for each in occupations}):
        raise InputError(
            f"There is no session, baseline or point {listed(unknown)}; check the name."
        )


def _warnings(
    uses: dict[SessionPair, Use],
    occupations: Sequence[StationOccupation],
    adjusted: Adjustment,
    times: list[float],
) -> Iterator[str]:
    if lost := [o.station for o in occupations if o.station not in adjusted.stations]:
        yield (
            f"No baseline reaches {listed(list(dict.fromkeys(lost)))}; check that another station "
            "logged at the time."
        )
    for link, use in uses.items():
        if use is Use.UNSOLVED:
            yield f"The baseline {link.id} has no solution. {link.problem or ''}".strip()
        elif use is Use.WEAK and link.baseline:
            yield f"The baseline {link.id} is float or beyond its rule's limits, and is not used."
            yield from _slow_reference(link, link.baseline.interval)
        elif use is Use.USED and link.baseline:
            yield from link.baseline.warnings
            yield from (end.fault for end in link.ends if end.fault)
            yield from _slow_reference(link, link.baseline.interval)
    if max(times) - min(times) > _ONE_EPOCH_DAYS * 86_400:
        yield "The sessions are months apart, and are all taken at their mean epoch."
    yield from diagnosis.warnings(adjusted)


def _slow_reference(link: SessionPair, interval: float) -> Iterator[str]:
    for end, other in (link.ends, link.ends[::-1]):
        rule = end.session and end.session.rule
        if rule and not other.session and interval > rule.limits.max_interval:
            yield (
                f"{other.station} has an epoch in common only every {interval:g} s, and the rule "
                f"asks {rule.limits.max_interval:g} s of a session; use a finer file if there is "
                "one."
            )
