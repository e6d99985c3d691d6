"""Sessions as text for a terminal."""

from collections.abc import Iterator

from field_unit.cli.terminal.output import ExitCode, clock, countdown, print_json, print_table
from field_unit.cli.terminal.views import print_checks, print_remedies
from field_unit.documents.sessions import session_document
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.sessions import Sessions, SessionState
from field_unit.survey.point import Origin, Verdict
from field_unit.survey.static.session import Assessment, Ending, Session

_LISTED_GAPS = 5


def report(sessions: Sessions, session: Session, *, as_json: bool) -> ExitCode:
    judged, state = sessions.assess(session), sessions.state(session)
    problem = sessions.problem(judged)
    if as_json:
        print_json(session_document(sessions, judged, state, problem))
    else:
        print_table(session_rows(sessions, judged, state, problem))
        if judged.rule and judged.logged.first:
            print(f"\n{judged.rule.id}, {session.book}: {verdict_words(judged)}")
            print_checks(judged.checks)
            if session.ending:
                print_remedies(judged.checks, judged.rule.limits.office)
    is_called_off = session.ending is Ending.STOPPED and not session.parts
    is_failed = judged.verdict is Verdict.NON_COMPLIANT and not is_called_off
    return ExitCode.NOT_MET if is_failed else ExitCode.DONE


def session_rows(
    sessions: Sessions, judged: Assessment, state: SessionState, problem: str | None
) -> Iterator[tuple[str, str]]:
    session, logged = judged.session, judged.logged
    yield "Session", f"{session.number} on {session.form.point}, {_state_words(session, state)}"
    if problem:
        yield "ALARM", problem
    if not session.ending:
        yield "To go", countdown(judged.seconds_to_go)
    if logged.first and logged.last:
        start = GpsTime.from_seconds(logged.first).utc
        yield "Logged", f"{clock(logged.last - logged.first)} from {start:%Y-%m-%d %H:%M:%S} UTC"
        yield "Satellites", ", ".join(f"{k} {n}" for k, n in logged.satellites.items()) or "unknown"
    for before, after in logged.gaps[:_LISTED_GAPS]:
        yield (
            "Gap",
            f"{after - before - 1:.0f} s from {GpsTime.from_seconds(before).utc:%H:%M:%S} UTC",
        )
    if len(logged.gaps) > _LISTED_GAPS:
        yield "", f"{logged.missing_seconds:.0f} s are missing in all"
    height = session.form.vertical_height
    yield "Height", "not given" if height is None else f"{height:.4f} m vertical, to the ARP"
    for part in session.set_aside:
        yield "Set aside", f"{sessions.part_path(session, part)}: too late, or somewhere else"
    for kind, label in (("record", "Record"), ("quality", "Quality"), ("zip", "For the office")):
        if kind in judged.files:
            yield label, str(sessions.part_path(session, session.files[kind]))


def verdict_words(judged: Assessment) -> str:
    origin = [] if judged.origin is Origin.MEASURED else [judged.origin]
    return ", ".join([judged.verdict, *origin]).upper()


def _state_words(session: Session, state: SessionState) -> str:
    if session.ending:
        return f"ended: {session.ending}"
    if state is SessionState.INTERRUPTED:
        return "interrupted; resume it or stop it"
    start = session.timing.start
    return (
        f"planned for {start.astimezone():%Y-%m-%d %H:%M %Z}"
        if start and not session.parts
        else state
    )
