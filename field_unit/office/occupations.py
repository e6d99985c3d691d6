"""An occupation to process, and those of the job's sessions."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.antex import model_named
from field_unit.geodesy.local import Offset
from field_unit.job.raw_data import require_as_imported
from field_unit.job.sessions import Sessions
from field_unit.office.baseline.joining import joined_by_set_up
from field_unit.office.baseline.recording import Recording
from field_unit.rules.book import HouseLimits
from field_unit.survey.point import Origin
from field_unit.survey.static.form import UNNAMED
from field_unit.survey.static.import_problems import header_disagreement, zero_height_warning
from field_unit.survey.static.session import Assessment, Session


@dataclass(frozen=True, slots=True, eq=False)
class StationOccupation:
    """One set-up of an antenna on a station: a job's session, or a reference station's files."""

    id: str  # a session's number, or a reference station's name
    station: str
    recording: Recording
    session: Assessment | None = None
    navigation: tuple[Path, ...] = ()
    fault: Message | None = None  # of its set-up

    @property
    def origin(self) -> Origin:
        if self.recording.is_simulated:
            return Origin.SIMULATED
        return self.session.origin if self.session else Origin.MEASURED


def session_occupations(
    sessions: Sessions, without: Collection[str]
) -> Iterator[StationOccupation | Message]:
    """Each session's occupation, or a message that says why it is left out."""
    every = sessions.all()
    for session in (each for each in every if each.parts):
        judged, form, id = sessions.assess(session, every), session.form, str(session.number)
        if id in without:
            yield Message("Session {number} is left out, as asked.", number=id)
        elif "observation" not in judged.files:
            yield Message(
                "Session {number} is left out, since it is still open or its files are not "
                "written.",
                number=id,
            )
        elif form.point == UNNAMED or session.antenna_height is None:
            yield Message(
                "Session {number} is left out, since it lacks its point's name or antenna height.",
                number=id,
            )
        elif later := _replacement(session, every, without):
            yield Message(
                "Session {number} is left out, since its time on {point} was imported again as "
                "session {later}.",
                number=id,
                point=form.point,
                later=later.number,
            )
        else:
            try:
                yield _occupation(sessions, judged)
            except InputError as error:
                if not session.imported:
                    raise
                # Or one file that cannot be processed would stop the job's others too.
                yield Message("Session {number} is left out. {reason}", number=id, reason=error)
            else:
                yield from filter(None, [sessions.problem(judged), zero_height_warning(session)])


def _occupation(sessions: Sessions, judged: Assessment) -> StationOccupation:
    session, source = judged.session, judged.session.imported
    if source:
        require_as_imported(session, sessions.part_paths(session))
    observations, navigation = (
        tuple(
            sessions.part_path(session, name)
            for kind, name in judged.files.items()
            if kind.startswith(wanted)
        )
        for wanted in ("observation", "navigation")
    )
    east, north, _ = (source and source.eccentricity) or (0, 0, 0)
    # From the form, since a RINEX header cannot hold every name, and an imported one may be wrong.
    antenna, height = model_named(session.form.antenna), session.antenna_height or 0.0
    (recording,) = joined_by_set_up([
        replace(Recording.read(path), antenna=antenna, eccentricity=Offset(east, north, height))
        for path in observations
    ])  # fmt: skip
    fault = _fault(judged, sessions.book(session).content.house)
    return StationOccupation(
        str(session.number), session.form.point, recording, judged, navigation, fault
    )


def _replacement(
    session: Session, every: Sequence[Session], without: Collection[str]
) -> Session | None:
    """A later import of the same point at the same time, since no session can be deleted."""
    later = (
        each
        for each in reversed(every)
        if each.imported and each.number > session.number and str(each.number) not in without
    )
    return next((each for each in later if each.is_same_stay(session)), None)


def _fault(judged: Assessment, house: HouseLimits) -> Message | None:
    """What is wrong with the set-up, under any rule: it spoils every point that is tied to it."""
    number, form = judged.session.number, judged.session.form
    readings = form.before + form.after or (0.0,)
    if disagreement := header_disagreement(judged.session, house):
        return disagreement
    if (spread := round(max(readings) - min(readings), 4)) > house.max_height_disagreement:
        return Message(
            "The height readings of session {number} differ by {spread:.3f} m.",
            number=number,
            spread=spread,
            remedy=Remedy("Correct them, or leave it out."),
        )
    if (judged.logged.movement or 0) > house.max_static_movement:
        return Message(
            "The antenna was moved during session {number}.",
            number=number,
            remedy=Remedy("Leave it out."),
        )
    return None
