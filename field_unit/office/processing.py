"""Processes a job's sessions with the reference files: baselines, adjustment and verdicts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean

from drivers.errors import InputError
from drivers.message import Message, Remedy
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
from field_unit.office.occupations import StationOccupation, session_occupations
from field_unit.office.references import reference_occupations
from field_unit.office.selection import Use, choose
from field_unit.office.session_pairs import SessionPair, Solver, overlap, overlapping
from field_unit.office.verdicts import adjusted_points
from field_unit.survey.point import Origin, Point

_ONE_EPOCH_DAYS = 60


@dataclass(frozen=True, slots=True)
class ProcessingRequest:
    """The files and choices that a job is to be processed with."""

    files: tuple[Path, ...]
    options: BaselineOptions = field(default_factory=BaselineOptions)
    without: frozenset[str] = frozenset()  # sessions, reference files and baselines, by id
    free: frozenset[str] = frozenset()  # control points that are not to be held


@dataclass(frozen=True, slots=True)
class Processed:
    """The result of processing a job: its baselines, their adjustment and the judged points."""

    uses: dict[SessionPair, Use]
    adjustment: Adjustment
    points: list[Point]
    origin: Origin
    problems: list[Message]
    warnings: list[Message]


def process(
    job: Job, request: ProcessingRequest, on_progress: Callable[[int, int], None]
) -> Processed:
    require_rtklib()
    job.crs.projection.require_base_frame()
    files = sorted_by_kind(request.files)
    control = [each for path in files[InputKind.CONTROL] for each in read_control(path)]
    found = list(session_occupations(Sessions(job.folder), request.without))
    sessions = [each for each in found if isinstance(each, StationOccupation)]
    notes = [each for each in found if isinstance(each, Message)]
    if not sessions:
        cause = Message("The job has no session to process.")
        raise InputError(
            Message("{sentences: }", sentences=[cause, *notes[:3]]), code="no_sessions"
        )
    references = list(reference_occupations(files[InputKind.OBSERVATIONS], control))
    from_job = job_control(job, sessions, {each.name for each in control} | request.free)
    sessions, notes = from_job.sessions, [*notes, *from_job.notes]
    occupations = [*(each for each in references if _is_wanted(each, sessions, request)), *sessions]
    control += [Control(name, position) for name, position in from_job.positions.items()]
    control = [each for each in control if each.name not in request.free]
    held = [each for each in control if any(each.name == o.station for o in occupations)]
    if not held:
        raise InputError(
            Message("No station is a control point."),
            remedy=Remedy("Give a control file, or mark a session as known."),
            code="no_control",
        )

    times = [each.recording.first for each in sessions]
    epoch = decimal_year(GpsTime.from_seconds(fmean(times)).utc)
    velocities, years = control_velocities(held, control), epoch - FRAME_EPOCH
    places = {
        c.name: velocities[c.name].moved(c.position, years) if velocities else c.position
        for c in held
    }
    navigation = [
        *files[InputKind.NAVIGATION],
        *(path for each in sessions for path in each.navigation),
    ]
    products = Products.read(
        navigation, files[InputKind.SP3], next(iter(files[InputKind.ANTEX]), None)
    )
    shared = [*navigation, *files[InputKind.SP3], *files[InputKind.ANTEX]]
    solver = Solver(products, shared, request.options, processing_folder(job.folder) / ".baselines")
    uses = choose(
        solver.solve(overlapping(occupations), places, on_progress), places, request.without
    )
    _require_named(request, uses, Sessions(job.folder), [*references, *sessions])

    used = [pair for pair, use in uses.items() if use is Use.USED]
    if not used and (problem := next((pair.problem for pair in uses if pair.problem), None)):
        raise InputError(problem, code="no_baselines")
    lines = tuple(line for pair, use in uses.items() if (line := _line(pair, use)))
    adjusted = adjust(Network(lines, tuple(control), epoch))
    origins = [*(end.origin for pair in used for end in pair.ends), *from_job.origins]
    origin = max((e for e in origins if e is not Origin.IMPORTED), key=list(Origin).index)
    points = adjusted_points(adjusted, used, job.crs, origin, from_job.positions)
    notes += namesake_warnings(job, points)
    notes += _warnings(uses, [*references, *sessions], adjusted, times)
    return Processed(
        uses, adjusted, points, origin, diagnosis.problems(adjusted), list(dict.fromkeys(notes))
    )


def _is_wanted(
    reference: StationOccupation, sessions: Sequence[StationOccupation], request: ProcessingRequest
) -> bool:
    """A file of another day would only make a network of its from_job."""
    return reference.id not in request.without and any(
        overlap(reference, each) for each in sessions
    )


def _line(pair: SessionPair, use: Use) -> BaselineVector | None:
    baseline, ends = pair.baseline, pair.stations
    if not (baseline and baseline.vector and baseline.covariance) or use is Use.LEFT_OUT:
        return None
    set_ups = pair.base.id, pair.rover.id
    return BaselineVector(
        pair.id, *ends, baseline.vector, baseline.covariance, use is Use.USED, set_ups
    )


def _require_named(
    request: ProcessingRequest,
    pairs: dict[SessionPair, Use],
    sessions: Sessions,
    occupations: Sequence[StationOccupation],
) -> None:
    """A misspelt name must not leave in what was meant to go."""
    ids = (
        {pair.id for pair in pairs} | {o.id for o in occupations} | {*map(str, sessions.numbers())}
    )
    if unknown := sorted(
        request.without - ids | request.free - {each.station for each in occupations}
    ):
        raise InputError(
            Message("There is no session, baseline or point {names}.", names=listed(unknown)),
            remedy=Remedy("Check the name."),
            code="no_such_name",
        )


def _warnings(
    uses: dict[SessionPair, Use],
    occupations: Sequence[StationOccupation],
    adjusted: Adjustment,
    times: list[float],
) -> Iterator[Message]:
    if lost := [o.station for o in occupations if o.station not in adjusted.stations]:
        yield Message(
            "No baseline reaches {names}.",
            names=listed(list(dict.fromkeys(lost))),
            remedy=Remedy("Check that another station logged at the time."),
        )
    for pair, use in uses.items():
        if use is Use.UNSOLVED:
            unsolved = Message("The baseline {name} has no solution.", name=pair.id)
            yield Message("{sentences: }", sentences=filter(None, (unsolved, pair.problem)))
        elif use is Use.WEAK and pair.baseline:
            yield Message(
                "The baseline {name} is float or beyond its rule's limits, and is not used.",
                name=pair.id,
            )
            yield from _slow_reference(pair, pair.baseline.interval)
        elif use is Use.USED and pair.baseline:
            yield from pair.baseline.warnings
            yield from (end.fault for end in pair.ends if end.fault)
            yield from _slow_reference(pair, pair.baseline.interval)
    if max(times) - min(times) > _ONE_EPOCH_DAYS * 86_400:
        yield Message("The sessions are months apart, and are all taken at their mean epoch.")
    yield from diagnosis.warnings(adjusted)


def _slow_reference(pair: SessionPair, interval: float) -> Iterator[Message]:
    for end, other in (pair.ends, pair.ends[::-1]):
        rule = end.session and end.session.rule
        if rule and not other.session and interval > rule.limits.max_interval:
            yield Message(
                "{station} has an epoch in common only every {interval:g} s, and the rule asks "
                "{limit:g} s of a session.",
                station=other.station,
                interval=interval,
                limit=rule.limits.max_interval,
                remedy=Remedy("Use a finer file if there is one."),
            )
