"""Processes a job's sessions with the reference files: baselines, adjustment and verdicts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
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
from field_unit.office.baseline.method import BaselineOptions
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.rtklib.program import require_rtklib
from field_unit.office.blunders import blunders
from field_unit.office.classing import class_warnings, classed, control_problems
from field_unit.office.fixed_control import job_control
from field_unit.office.inputs import InputKind, processing_folder, sorted_by_kind
from field_unit.office.occupations import StationOccupation, session_occupations
from field_unit.office.references import read_references, surrounding_warnings
from field_unit.office.selection import Use, choose
from field_unit.office.session_pairs import SessionPair, Solver, overlap, overlapping
from field_unit.office.verdicts import adjusted_points, review_of
from field_unit.rules.book import RuleBook
from field_unit.survey.point import Origin, Point

_ONE_EPOCH_DAYS = 60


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
    references, from_headers = read_references(
        files[InputKind.OBSERVATIONS], control, trust_headers=request.control_from_headers
    )
    control += from_headers
    from_job = job_control(job, sessions, {each.name for each in control} | request.free)
    sessions, notes = from_job.sessions, [*notes, *from_job.notes]
    occupations = [*(each for each in references if _is_wanted(each, sessions, request)), *sessions]
    control, held = _control(job, [*control, *from_job.control], occupations, request)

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
    adjusted = adjust(Network(lines, tuple(control), epoch, dict(request.velocities) or None))
    origins = [*(end.origin for pair in used for end in pair.ends), *from_job.origins]
    origin = max((e for e in origins if e is not Origin.IMPORTED), key=list(Origin).index)
    review = review_of(adjusted, used)
    own = {each.name: each.position for each in from_job.control}
    points = adjusted_points(review, used, job.crs, origin, own, request.classes)
    at_points, in_control = review.missed_closures()
    problems = [*diagnosis.faults(adjusted), *blunders(at_points), *control_problems(points)]
    notes += class_warnings(points, adjusted.control_kinds)
    notes += namesake_warnings(job, points)
    notes += _session_warnings(sessions, held)
    notes += surrounding_warnings(points, adjusted, references)
    notes += blunders(in_control)
    notes += _warnings(uses, [*references, *sessions], adjusted, times)
    missed = frozenset(closure.lines for closure, _ in (*at_points, *in_control))
    return Processed(uses, adjusted, points, origin, problems, list(dict.fromkeys(notes)), missed)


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
    """A file of another day would only make a network of its from_job."""
    return reference.id not in request.without and any(
        overlap(reference, each) for each in sessions
    )


def _line(pair: SessionPair, use: Use) -> BaselineVector | None:
    baseline, ends = pair.baseline, pair.stations
    if not (baseline and baseline.vector and baseline.covariance) or use is Use.LEFT_OUT:
        return None
    set_ups = pair.base.id, pair.rover.id
    is_sound = None if use is Use.USED else use is Use.DEPENDENT and baseline.is_fixed
    return BaselineVector(
        pair.id, *ends, baseline.vector, baseline.covariance, use is Use.USED, set_ups, is_sound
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
    yield from diagnosis.strain(adjusted)


def _session_warnings(
    occupations: Sequence[StationOccupation], held: Sequence[Control]
) -> Iterator[Message]:
    sessions, today = [each.session for each in occupations if each.session], RuleBook.load()
    new = {each.session.form.point for each in sessions if not each.session.form.is_known}
    known = {each.session.form.point for each in sessions if each.session.form.is_known}
    if names := [each.name for each in held if each.name in new - known]:
        yield Message(
            "{names} is in the control, so it is held and gets no new coordinates.",
            names=listed(names),
            remedy=Remedy("Free it if it is a new point."),
        )
    if earlier := [
        str(each.session.number)
        for each in sessions
        if each.session.book.built_in
        and each.rule
        and each.rule.limits.network != today.static_rule(each.rule.id).limits.network
    ]:
        yield Message(
            "Sessions {numbers} are under an earlier built-in rule book, which lacks some limits.",
            numbers=listed(earlier),
            remedy=Remedy(
                cli="Bring the job under today's with `field-unit rejudge`.",
                page="Bring the job under today's, with Judge again.",
            ),
        )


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
