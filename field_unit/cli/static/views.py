"""Sessions as text for a terminal."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from drivers.message import Message
from field_unit.cli.terminal.output import (
    ExitCode,
    Words,
    clock,
    countdown,
    print_json,
    print_table,
    show,
    speaker,
    warnings_given,
)
from field_unit.cli.terminal.rows import ALARM, Row, counts_by_system, listed
from field_unit.cli.terminal.views import print_checks, print_remedies
from field_unit.documents.sessions import session_document
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.sessions import Sessions, SessionState
from field_unit.survey.point import Origin, Verdict
from field_unit.survey.static.imported import RinexSource
from field_unit.survey.static.session import Assessment, Ending, Session

_LISTED_GAPS = 5
_COLUMNS = (
    Message.within("column", "Session"),
    Message.within("column", "Point"),
    Message.within("column", "Rule"),
    Message.within("column", "Start (UTC)"),
    Message.within("column of times", "Length"),
    Message.within("column", "State"),
    Message.within("column", "Verdict"),
)
_FILE_LABELS = {
    "record": Message.within("row", "Record"),
    "quality": Message.within("row", "Quality"),
    "zip": Message.within("row", "For the office"),
}


def report(sessions: Sessions, session: Session, *, as_json: bool) -> ExitCode:
    judged, state = sessions.assess(session), sessions.state(session)
    problem = sessions.problem(judged)
    if as_json:
        print_json(
            {**session_document(sessions, judged, state, problem), "warnings": warnings_given}
        )
    else:
        print_table(session_rows(sessions, judged, state, problem))
        if judged.rule and judged.logged.first:
            show(
                "",
                Message(
                    "{rule}, {book}: {verdict}",
                    rule=judged.rule.id,
                    book=session.book,
                    verdict=_verdict_words(judged),
                ),
            )
            print_checks(judged.checks)
            if session.ending:
                print_remedies(judged.checks, judged.rule.limits.office)
    is_called_off = session.ending is Ending.STOPPED and not session.parts
    is_failed = judged.verdict is Verdict.NON_COMPLIANT and not is_called_off
    return ExitCode.NOT_MET if is_failed else ExitCode.DONE


def session_rows(
    sessions: Sessions, judged: Assessment, state: SessionState, problem: Message | None
) -> Iterator[Row]:
    session, logged = judged.session, judged.logged
    where = Message("{number} on {point}", number=session.number, point=session.form.point)
    yield Message.within("row", "Session"), listed(where, _state_words(session, state))
    if problem:
        yield ALARM, problem
    if not session.ending:
        yield Message.within("row", "To go"), countdown(judged.seconds_to_go)
    if logged.first and logged.last:
        span = Message(
            "{duration} from {start} UTC",
            duration=clock(logged.last - logged.first),
            start=f"{_utc(logged.first):%Y-%m-%d %H:%M:%S}",
        )
        yield Message.within("row", "Logged"), span
        if logged.satellites or not session.imported:
            yield Message.within("row", "Satellites"), counts_by_system(logged.satellites)
    for before, after in logged.gaps[:_LISTED_GAPS]:
        gap = Message(
            "{seconds:.0f} s from {start} UTC",
            seconds=after - before - 1,
            start=f"{_utc(before):%H:%M:%S}",
        )
        yield Message.within("row", "Gap"), gap
    if len(logged.gaps) > _LISTED_GAPS:
        yield "", Message("{seconds:.0f} s are missing in all", seconds=logged.missing_seconds)
    yield Message.within("row", "Height"), _height_words(session)
    if source := session.imported:
        yield from _source_rows(session, source)
    for part in session.set_aside:
        reason = Message(
            "{file}: too late, or somewhere else", file=sessions.part_path(session, part)
        )
        yield Message.within("row", "Set aside"), reason
    for kind, label in _FILE_LABELS.items():
        if name := judged.files.get(f"{kind}_{speaker().language}") or judged.files.get(kind):
            yield label, str(sessions.part_path(session, name))


def print_sessions(sessions: Iterable[tuple[Assessment, SessionState]]) -> None:
    rows: list[tuple[Words, ...]] = [_COLUMNS]
    for judged, state in sessions:
        session, first, last = judged.session, judged.logged.first, judged.logged.last
        start = _utc(first) if first else session.timing.start
        rows.append((
            str(session.number),
            session.form.point,
            session.form.rule or "-",
            f"{start:%Y-%m-%d %H:%M}" if start else "-",
            clock(last - first) if first and last else "-",
            state,
            _verdict_words(judged) if first else Message.within("cell", "no data"),
        ))  # fmt: skip
    print_table(rows, right=[0, 4])


def _verdict_words(judged: Assessment) -> str:
    origin = [] if judged.origin is Origin.MEASURED else [judged.origin]
    return ", ".join(map(speaker().shout, [judged.verdict, *origin]))


def _state_words(session: Session, state: SessionState) -> Words:
    if session.ending:
        return Message("ended: {ending}", ending=session.ending)
    if state is SessionState.INTERRUPTED:
        return Message("interrupted; resume it or stop it")
    if (start := session.timing.start) and not session.parts:
        return Message("planned for {start}", start=f"{start.astimezone():%Y-%m-%d %H:%M %Z}")
    return state


def _height_words(session: Session) -> Message:
    if (height := session.antenna_height) is None:
        return Message.within("cell", "not given")
    if session.form.vertical_height is None:
        return Message("{height:.4f} m to the ARP, from the RINEX header", height=height)
    return Message("{height:.4f} m vertical, to the ARP", height=height)


def _source_rows(session: Session, source: RinexSource) -> Iterator[Row]:
    if (offset := source.eccentricity) and offset.horizontal:
        shift = Message(
            "{east:+z.4f} m east and {north:+z.4f} m north, from the RINEX header",
            east=offset.east,
            north=offset.north,
        )
        yield Message.within("row", "Eccentricity"), shift
    antenna = session.form.antenna or Message.within("cell", "not given")
    yield Message.within("row", "Antenna"), antenna
    yield "RINEX", ", ".join(session.parts)


def _utc(gps_seconds: float) -> datetime:
    return GpsTime.from_seconds(gps_seconds).utc
