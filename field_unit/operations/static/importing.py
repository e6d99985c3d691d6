"""Makes a session of anyone's RINEX. The user's own files become its raw data, unchanged."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.antex import full_name
from field_unit.job.sessions import Sessions
from field_unit.operations.static.planning import form_warnings
from field_unit.operations.static.repeats import require_new
from field_unit.operations.static.rinex_files import RinexFile, copy_into, kept_names, recognised
from field_unit.operations.static.space import require_room_for
from field_unit.rinex.quality.findings import Findings
from field_unit.rules.book import RuleBook, StaticRule
from field_unit.survey.revision import REVISION
from field_unit.survey.static import headers
from field_unit.survey.static.examining import as_one, examine
from field_unit.survey.static.files import as_logged
from field_unit.survey.static.form import Form
from field_unit.survey.static.import_problems import header_disagreement, zero_height_warning
from field_unit.survey.static.imported import RinexSource
from field_unit.survey.static.session import Ending, Session, SessionOutcome
from field_unit.survey.static.timing import Timing

_Progress = Callable[[float], None]


def import_rinex(
    sessions: Sessions,
    paths: Sequence[Path],
    form: Form,
    book: RuleBook,
    on_progress: _Progress = lambda _: None,
    *,
    again: bool = False,
) -> tuple[Session, list[Message]]:
    """The ended session, and what to know about it. Whatever is refused leaves nothing behind.

    With `again`, observations that the job has already are no reason to refuse.
    """
    rule = book.static_rule(form.rule) if form.rule else None
    files = recognised(paths)
    require_room_for(sessions.job, sum(file.path.stat().st_size for file in files))
    examined = _examined(files, rule, on_progress)
    found = as_one(list(examined.values()))
    logged, set_up = as_logged(found, rule), headers.HeaderSetUp.of(found.header)
    orbits = [file.path for file in files if file.has_orbits_for(logged)]
    kept = [file for file in files if file.header or file.path in orbits]
    names = kept_names(kept)
    source = RinexSource(
        tuple(names[path] for path in examined),
        tuple(names[path] for path in orbits),
        set_up.marker,
        set_up.eccentricity,
        found.interval,
    )
    draft = Session(
        0,
        headers.completed(form, found),
        Timing(),
        book.citation,
        by_unit=False,
        receiver=set_up.identity,
        parts=source.parts,
        ending=Ending.IMPORTED,
        outcome=SessionOutcome(logged, {names[file.path]: file.digest for file in kept}, REVISION),
        imported=source,
    )

    def admit(others: Sequence[Session]) -> None:
        if not again:
            require_new(sessions, draft, list(examined), others)

    admit(earlier := sessions.all())
    with sessions.new_folder() as folder:
        copy_into(folder, kept, names)
        session = sessions.enter(  # another import may have ended meanwhile
            folder, draft, book, lambda: admit(sessions.all()[len(earlier) :])
        )
    useless = [useless_orbits(file.path) for file in files if file not in kept]
    return session, [*useless, *found.warnings, *_warnings(sessions, session, set_up, earlier)]


def useless_orbits(path: Path) -> Message:
    return Message(
        "{file} has no orbits for the session's time, and is not used.",
        file=path.name,
        remedy=Remedy("Give that day's navigation file."),
    )


def _examined(
    files: Sequence[RinexFile], rule: StaticRule | None, on_progress: _Progress
) -> dict[Path, Findings]:
    """The observation files in order of time, once they are known to be of one session."""
    observations = {file.path: file.header for file in files if file.header}
    if not observations:
        raise InputError(
            Message("None of the files holds observations."),
            remedy=Remedy(
                cli="Give the observation file too; `field-unit static edit --nav` adds orbits "
                "to a session that the job has.",
                page="Choose the observation file too.",
            ),
            code="no_observations",
        )
    headers.require_one_set_up(observations)
    navigation = [file.path for file in files if file.orbit_times]
    found = examine(list(observations), navigation, rule, on_progress)
    examined = dict(sorted(zip(observations, found, strict=True), key=lambda e: e[1].times[0]))
    for path, each in examined.items():
        if not each.systems:
            raise InputError(
                Message("{file} has no satellite with both code and carrier phase.", file=path),
                remedy=Remedy("Convert the raw data again, with the phases."),
                code="no_carrier_phases",
            )
    headers.require_one_stay(examined)
    return examined


def _warnings(
    sessions: Sessions, session: Session, set_up: headers.HeaderSetUp, earlier: Sequence[Session]
) -> Iterator[Message]:
    form, judged = session.form, sessions.assess(session)
    house = sessions.book(session).content.house
    marker, point = set_up.marker.casefold(), form.point.casefold()
    if marker not in point and point not in marker:
        yield Message(
            "The header names the marker {marker!r}, and the session is on {point}.",
            marker=set_up.marker,
            point=form.point,
        )
    if set_up.antenna and full_name(form.antenna) != set_up.antenna:
        yield Message(
            "The header names the antenna {written}, and {given} is used instead.",
            written=set_up.antenna,
            given=form.antenna,
        )
    if session.antenna_height is None:
        yield Message(
            "Neither the header nor the form gives an antenna height.",
            remedy=Remedy(
                cli="Add it with `field-unit static edit --before`.",
                page="Add it under Correct the record.",
            ),
        )
    yield from filter(None, [header_disagreement(session, house), zero_height_warning(session)])
    yield from form_warnings(judged)
    if not judged.rule and (judged.logged.movement or 0) > house.max_static_movement:
        yield Message("The antenna was moved during session {number}.", number=session.number)
    for other in filter(session.is_same_stay, earlier):
        yield Message("It takes the place of session {number} in processing.", number=other.number)
