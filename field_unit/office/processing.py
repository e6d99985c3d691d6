"""Processes a job's sessions with the reference files: baselines, adjustment and verdicts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import fmean

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.network_files import read_control
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.network import diagnosis
from field_unit.network.adjustment import Adjustment, adjust
from field_unit.network.frame_epoch import FRAME_EPOCH, decimal_year
from field_unit.network.model import BaselineVector, Control, Network, Vector
from field_unit.network.solution import listed
from field_unit.network.velocities import control_velocities, with_model_velocities
from field_unit.office.accepting import namesake_warnings
from field_unit.office.baseline.method import BaselineOptions, Engine
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.rtklib.program import require_rtklib
from field_unit.office.blunders import blunders
from field_unit.office.classing import class_warnings, classed, control_problems
from field_unit.office.fixed_control import job_control
from field_unit.office.inputs import processing_folder, sorted_by_kind
from field_unit.office.occupations import StationOccupation, session_occupations
from field_unit.office.references import read_references, surrounding_warnings
from field_unit.office.run_warnings import run_warnings, session_warnings
from field_unit.office.selection import Use, choose
from field_unit.office.session_pairs import SessionPair, Solver, overlap, overlapping
from field_unit.office.verdicts import adjusted_points, review_of
from field_unit.rinex.reading.kinds import InputKind
from field_unit.survey.point import Origin, Point


@dataclass(frozen=True, slots=True)
class ProcessingRequest:
    """The files and choices that a job is to be processed with."""

    files: tuple[Path, ...]
    options: BaselineOptions = field(default_factory=BaselineOptions)
    without: frozenset[str] = frozenset()  # sessions, reference files and baselines, by id
    free: frozenset[str] = frozenset()  # control points that are not to be held
    classes: Mapping[str, ControlKind] = field(default_factory=dict)  # that the surveyor chose
    velocities: Mapping[str, Vector] = field(default_factory=dict)  # from the national model
    control_from_headers: bool = False  # for the reference stations that the control lacks


@dataclass(frozen=True, slots=True)
class Processed:
    """The result of processing a job: its baselines, their adjustment and the judged points."""

    uses: dict[SessionPair, Use]
    adjustment: Adjustment
    points: list[Point]
    origin: Origin
    problems: list[Message]
    warnings: list[Message]
    missed_closures: frozenset[tuple[str, ...]]  # each by its lines


def process(
    job: Job, request: ProcessingRequest, on_progress: Callable[[int, int], None]
) -> Processed:
    if request.options.needs_rtklib:
        require_rtklib()
    job.crs.projection.require_base_frame()
    notes: list[Message] = []
    files = sorted_by_kind(request.files, processing_folder(job.folder), notes.append)
    control = [each for path in files[InputKind.CONTROL] for each in read_control(path)]
    found = list(session_occupations(Sessions(job.folder), request.without))
    sessions = [each for each in found if isinstance(each, StationOccupation)]
    left_out = [each for each in found if isinstance(each, Message)]
    if not sessions:
        cause = Message("The job has no session to process.")
        raise InputError(
            Message("{sentences: }", sentences=[cause, *left_out[:3]]), code="no_sessions"
        )
    published = {each.name for each in control} - request.free
    references, from_headers, unused = read_references(
        files[InputKind.OBSERVATIONS],
        control,
        [each for each in sessions if each.station not in published],
        trust_headers=request.control_from_headers,
    )
    control += from_headers
    from_job = job_control(job, sessions, {each.name for each in control} | request.free)
    sessions, notes = from_job.sessions, [*notes, *left_out, *unused, *from_job.notes]
    occupations = [*(each for each in references if _is_wanted(each, sessions, request)), *sessions]
    control, held = _control(job, [*control, *from_job.control], occupations, request)

    times = [each.recording.first for each in sessions]
    epoch = decimal_year(GpsTime.from_seconds(fmean(times)).utc)
    velocities, years = control_velocities(held, control), epoch - FRAME_EPOCH
    places = {
        c.name: velocities[c.name].moved(c.position, years) if velocities else c.position
        for c in held
    }
    solver = _solver(job, files, sessions, request.options)
    uses = choose(
        solver.solve(overlapping(occupations), places, on_progress), places, request.without
    )
    _require_named(request, uses, Sessions(job.folder), [*references, *sessions])

    used = [pair for pair, use in uses.items() if use is Use.USED]
    if not used and (problem := next(filter(None, (pair.why_unsolved for pair in uses)), None)):
        raise InputError(problem, code="no_baselines")
    lines = tuple(line for pair, use in uses.items() if (line := _line(pair, use)))
    adjusted = adjust(Network(lines, tuple(control), epoch, dict(request.velocities) or None))
    origins = [*(end.origin for pair in used for end in pair.ends), *from_job.origins]
    given = Origin.IMPORTED, Origin.TYPED, Origin.COMPUTED
    origin = max((each for each in origins if each not in given), key=list(Origin).index)
    review = review_of(adjusted, used)
    own = {each.name: each.position for each in from_job.control}
    points = adjusted_points(review, used, job.crs, origin, own, request.classes)
    at_points, in_control = review.missed_closures()
    problems = [*diagnosis.faults(adjusted), *blunders(at_points), *control_problems(points)]
    notes += class_warnings(points, adjusted.control_kinds)
    notes += namesake_warnings(job, points)
    notes += session_warnings(sessions, held)
    notes += surrounding_warnings(points, adjusted, references)
    notes += blunders(in_control)
    notes += run_warnings(uses, [*references, *sessions], adjusted, times)
    missed = frozenset(closure.lines for closure, _ in (*at_points, *in_control))
    return Processed(uses, adjusted, points, origin, problems, list(dict.fromkeys(notes)), missed)


def _solver(
    job: Job,
    files: Mapping[InputKind, list[Path]],
    sessions: Sequence[StationOccupation],
    options: BaselineOptions,
) -> Solver:
    navigation = [*files[InputKind.NAVIGATION], *(p for each in sessions for p in each.navigation)]
    sp3, antex = files[InputKind.SP3], files[InputKind.ANTEX]
    # A station's download may bring its weather unasked, and that must not stop RTKLIB.
    weather = files[InputKind.WEATHER] if options.engine is Engine.OWN else []
    products = Products.read(navigation, sp3, next(iter(antex), None), weather)
    rules = (each.session.rule for each in sessions if each.session and each.session.rule)
    limits_orbits = any(e.limits.network and e.limits.network.max_orbit_error for e in rules)
    return Solver(
        products,
        [*navigation, *sp3, *antex, *weather],
        replace(options, is_precise_only=limits_orbits),
        processing_folder(job.folder) / ".baselines",
    )


def _control(
    job: Job,
    given: Sequence[Control],
    occupations: Sequence[StationOccupation],
    request: ProcessingRequest,
) -> tuple[list[Control], list[Control]]:
    """All of it, since any point may lend its velocity; and that which is held, with its class."""
    observed = {each.station for each in occupations}
    control = [
        classed(job, each, request.classes.get(each.name)) if each.name in observed else each
        for each in given
        if each.name not in request.free
    ]
    if all(each.kind is ControlKind.HEADER for each in control if each.name in observed):
        # Their epoch is unknown, so nothing can be moved from it.
        control = [each for each in control if each.name in observed]
    if not any(each.name in observed for each in control):
        raise InputError(
            Message("No station is a control point."),
            remedy=Remedy("Give a control file, or mark a session as known."),
            code="no_control",
        )
    control = with_model_velocities(control, request.velocities)
    return control, [each for each in control if each.name in observed]


def _is_wanted(
    reference: StationOccupation, sessions: Sequence[StationOccupation], request: ProcessingRequest
) -> bool:
    """A file of another day would only make a network of its own."""
    return reference.id not in request.without and any(
        overlap(reference, each) for each in sessions
    )


def _line(pair: SessionPair, use: Use) -> BaselineVector | None:
    baseline, ends = pair.baseline, pair.stations
    if not (baseline and baseline.vector and pair.covariance) or use is Use.LEFT_OUT:
        return None
    set_ups = pair.base.id, pair.rover.id
    is_sound = None if use is Use.USED else use is Use.DEPENDENT and baseline.is_fixed
    return BaselineVector(
        pair.id, *ends, baseline.vector, pair.covariance, use is Use.USED, set_ups, is_sound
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
    points = {*request.free, *request.classes, *request.velocities}
    if unknown := sorted(request.without - ids | points - {each.station for each in occupations}):
        raise InputError(
            Message("There is no session, baseline or point {names}.", names=listed(unknown)),
            remedy=Remedy("Check the name."),
            code="no_such_name",
        )
