"""Orbits or a rule for a session that was imported without them. Its files are judged again."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.raw_data import require_as_imported
from field_unit.job.session_history import with_form
from field_unit.job.sessions import Sessions
from field_unit.office.inputs import sorted_by_kind
from field_unit.operations.static import planning
from field_unit.operations.static.importing import useless_orbits
from field_unit.operations.static.packing import pack_point
from field_unit.operations.static.rinex_files import (
    RinexFile,
    copy_into,
    kept_names,
    recognise,
    recognised,
)
from field_unit.operations.static.space import require_room_for
from field_unit.rinex.reading.kinds import InputKind
from field_unit.survey.revision import REVISION
from field_unit.survey.static.examining import as_one, examine
from field_unit.survey.static.files import as_logged
from field_unit.survey.static.session import Session, SessionOutcome

_Progress = Callable[[float], None]


def amend(
    sessions: Sessions,
    number: int,
    change: planning.FormEdit,
    rule_id: str | None,
    navigation: Sequence[Path],
    on_progress: _Progress = lambda _: None,
) -> list[Message]:
    """With the form's other corrections, as one entry of the history. Returns the warnings."""
    session = sessions.get(number)
    if not (session.imported and session.outcome):
        raise InputError(
            Message(
                "Session {number} was logged here, and has its own orbits and rule.", number=number
            ),
            remedy=Remedy("Only an imported session takes others."),
            code="not_imported",
        )
    files = recognised(navigation)
    useless = [file.path for file in files if not file.has_orbits_for(session.outcome.logged)]
    if useless and len(useless) == len(files):
        raise InputError(useless_orbits(useless[0]), code="no_orbits")
    _judge_again(sessions, number, files, change, rule_id, on_progress)
    return list(map(useless_orbits, useless))


def share_orbits(job: Path, inputs: Iterable[Path]) -> list[Message]:
    """Before a processing: its navigation files go to the imported sessions that lack orbits."""
    sessions, notes = Sessions(job), []
    every = sessions.all()
    wanting = [
        each for each in every if each.imported and sessions.assess(each, every).lacks_orbits
    ]
    files = list(map(recognise, sorted_by_kind(inputs)[InputKind.NAVIGATION])) if wanting else []
    for session in wanting:
        if names := [file.path.name for file in _new_orbits(session, files)]:
            _judge_again(sessions, session.number, files, planning.FormEdit())
            pack_point(job, session.number)
            notes.append(
                Message(
                    "Session {number} lacked orbits, so it was given {files} and judged again.",
                    number=session.number,
                    files=names,
                )
            )
    return notes


def _judge_again(
    sessions: Sessions,
    number: int,
    files: Sequence[RinexFile],
    change: planning.FormEdit,
    rule_id: str | None = None,
    on_progress: _Progress = lambda _: None,
) -> None:
    with sessions.lock(number, wait=True):
        session = sessions.get(number)
        source, outcome, paths = session.imported, session.outcome, sessions.part_paths(session)
        assert source
        assert outcome
        form = replace(planning.edited_form(session, change), rule=rule_id or session.form.rule)
        rule, added = sessions.rule(replace(session, form=form)), _new_orbits(session, files)
        require_as_imported(session, paths)
        require_room_for(sessions.job, sum(file.path.stat().st_size for file in added))
        found = examine(
            [paths[part] for part in source.observations],
            [*(paths[part] for part in source.navigation), *(file.path for file in added)],
            rule,
            on_progress,
        )
        # A file whose adding was undone is still there, and a redo needs it.
        names = kept_names(added, [path.name for path in sessions.folder(number).iterdir()])
        copy_into(sessions.folder(number), added, names)
        source = replace(source, navigation=(*source.navigation, *names.values()))
        digests = outcome.digests | {names[file.path]: file.digest for file in added}
        outcome = SessionOutcome(as_logged(as_one(found), rule), digests, REVISION)

        def amended(now: Session) -> Session:
            edited = with_form(now, replace(change.applied_to(now.form), rule=form.rule))
            return replace(edited, parts=source.parts, outcome=outcome, imported=source)

        sessions.update(number, amended)


def _new_orbits(session: Session, files: Iterable[RinexFile]) -> list[RinexFile]:
    outcome = session.outcome
    return [
        file
        for file in files
        if outcome
        and file.has_orbits_for(outcome.logged)
        and file.digest not in outcome.digests.values()
    ]
