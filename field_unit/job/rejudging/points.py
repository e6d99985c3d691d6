"""A point as this revision makes it from its stored bytes, for an audit or a rejudging."""

from collections.abc import Callable
from dataclasses import replace

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.job import Job
from field_unit.job.settings import Settings
from field_unit.rules.book import Citation, RuleBook
from field_unit.rules.checks import all_passed
from field_unit.survey.occupation import reduce_evidence
from field_unit.survey.point import OccupationRecord, Point, Standing
from field_unit.survey.revision import REVISION


def judged_again(
    job: Job,
    point: Point,
    settings: Settings,
    other_book: Callable[[Citation], RuleBook | None] = lambda _: None,
) -> Point:
    """From its receiver bytes. `other_book` gives the book that replaces a cited one, if any."""
    records = tuple(
        _reduced_again(job, record, other_book(record.setup.book), point.name)
        for record in point.occupations
    )
    fresh = replace(point, occupations=records)
    # A point that is out of use keeps the grid coordinates of the system that it left.
    if point.standing is Standing.ACTIVE:
        fresh = job.located(fresh, settings)
    if any(r.override for r in records) and _is_met(fresh) and not _is_met(point):
        # Nothing is left to override. The history keeps the reason that was given.
        cleared = tuple(replace(record, override=None) for record in fresh.occupations)
        return replace(fresh, occupations=cleared)
    return fresh


def _reduced_again(
    job: Job, record: OccupationRecord, book: RuleBook | None, name: str
) -> OccupationRecord:
    setup, old, evidence = record.setup, record.reduction, job.evidence(record)
    if book and book.citation.digest != setup.book.digest:
        if setup.rule not in book.content.rules:
            raise no_rule(book, setup.rule, name)
        # More epochs than the old rule's were the surveyor's own wish. Those that count stay in.
        was_asked = setup.epochs > job.rule(setup).limits.min_epochs
        wanted = setup.epochs if was_asked else min(setup.epochs, old.epochs)
        epochs = max(book.rule(setup.rule).limits.min_epochs, wanted)
        setup = replace(setup, book=book.citation, epochs=epochs)
        job.know(book)
    try:
        reduction = reduce_evidence(evidence, job.rule(setup), setup)
    except InputError as error:
        if error.code != "no_epochs":
            raise
        reduction = replace(old, checks=tuple(check.against(None) for check in old.checks))
    if reduction.mark is None:  # it stays where it was, and its checks no longer pass
        reduction = replace(reduction, mark=old.mark)
    return replace(record, setup=setup, reduction=reduction, revision=REVISION)


def _is_met(point: Point) -> bool:
    """But for a second occupation that is still awaited."""
    is_averaged = len(point.occupations) > 1
    each_passed = all(record.reduction.passed for record in point.occupations)
    return each_passed and (all_passed(point.agreement) or not is_averaged)


def no_rule(book: RuleBook, rule: str, name: str) -> InputError:
    return InputError(
        Message(
            "{book} has no rule {rule!r}, which {name} was judged by.",
            book=book.citation,
            rule=rule,
            name=name,
        ),
        remedy=Remedy("Add that rule to the book."),
        code="no_such_rule",
    )
