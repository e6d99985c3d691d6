"""`field-unit audit` and `field-unit rejudge`."""

from collections.abc import Iterable
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import ExitCode, print_json, say, show, warn
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.documents.audits import audit_document, rejudgement_document
from field_unit.job.audit import Audit, audit_folder
from field_unit.job.rejudging.whole_job import Rejudgement
from field_unit.operations import history
from field_unit.rules.book import RuleBook
from field_unit.survey.revision import REVISION


def audit(folder: options.JobFolder, as_json: options.AsJson = False) -> int:
    with progress_bar(Message("Auditing")) as on_progress:
        found = audit_folder(folder, on_progress)
    if as_json:
        print_json(audit_document(found))
    else:
        _print_audit(found)
    return ExitCode.DONE if found.passed else ExitCode.NOT_MET


def rejudge(
    folder: options.JobFolder,
    rule_book: options.BookFile = None,
    apply: Annotated[
        bool, typer.Option("--apply", help="Store the new results. Without it, only show them.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Without --rule-book, what was judged under a built-in book comes under this version's."""
    book = RuleBook.load(rule_book) if rule_book else None
    with progress_bar(Message("Judging again")) as on_progress:
        found, warnings = history.rejudge(folder, book, apply=apply, on_progress=on_progress)
    warn(*warnings)
    if as_json:
        print_json(rejudgement_document(found, warnings, applied=apply))
    else:
        _print_rejudgement(found, applied=apply)


def _print_audit(found: Audit) -> None:
    if not found.passed:
        _print_list(Message("The job FAILS its audit."), found.problems)
    elif found.revised or found.revised_sessions:
        show(Message("The history is unbroken, and the receiver bytes are whole."))
    else:
        show(
            Message(
                "The history is unbroken, and every measured point recomputes from its receiver "
                "bytes."
            )
        )
    for change in found.revised:
        _print_list(Message("Point {name} is REVISED:", name=change.before.name), change.findings)
    if slight := found.slightly_revised:
        show(slight)
    for number, differences in found.revised_sessions.items():
        _print_list(Message("Session {number} is REVISED:", number=number), differences)
    if found.revised or found.revised_sessions:
        show(
            Message(
                "Another revision of field-unit judged these, and this one ({revision}) makes "
                "them differently. `field-unit rejudge` takes its results into the job.",
                revision=REVISION,
            )
        )
    if found.fingerprint:
        show(Message("Fingerprint: {fingerprint}", fingerprint=found.fingerprint))


def _print_rejudgement(found: Rejudgement, *, applied: bool) -> None:
    if found.is_empty:
        return show(Message("Everything comes out as it is stored, so there is nothing to change."))
    for title, findings in found.findings:
        _print_list(Message("{title}:", title=title), findings)
    show(
        Message(
            "Points judged anew: {points}. Sessions: {sessions}. Points that move: {moved}. "
            "Verdicts that change: {verdicts}.",
            points=len(found.points),
            sessions=len(found.sessions),
            moved=found.moved,
            verdicts=found.new_verdicts,
        )
    )
    if applied:
        return show(Message("Applied; `field-unit undo` takes it back."))
    return show(Message("Nothing was changed; add --apply to store this."))


def _print_list(heading: Message, items: Iterable[Message]) -> None:
    """Nothing, if there are no items."""
    if lines := list(map(say, items)):
        print(say(heading), *lines, sep="\n  ")
