"""Rules and their limits as text for a terminal."""

from collections.abc import Iterable, Iterator

from drivers.message import Message
from field_unit.cli.terminal.output import print_table, say, show
from field_unit.documents.rule_books import limits_of
from field_unit.rules import wording
from field_unit.rules.book import Durations, Rule, RuleBook, StaticLimits, StaticRule, book_words


def print_rules(book: RuleBook, rules: Iterable[Rule | StaticRule]) -> None:
    about = filter(None, (book.content.source, book.content.notice))
    show(book.citation.message, *map(book_words, about))
    for rule in rules:
        print(f"\n{rule.id}: {say(book_words(rule.limits.title))}")
        print_table(
            (f"  {say(wording.label(each))}", wording.limit_text(each), wording.source_text(each))
            for each in limits_of(rule)
        )
        for remark in _remarks(rule):
            print(f"  {say(remark)}")


def print_frontage_limits(book: RuleBook) -> None:
    limits = book.frontage_limits[1]
    within = Message(
        "A taped frontage of S metres agrees with the computed one within {metres:g} + "
        "{per_metre:g}·S m (art. {article}).",
        metres=limits.metres,
        per_metre=limits.per_metre,
        article=limits.article,
    )
    show("", within, book_words(limits.note or ""))


def _remarks(rule: Rule | StaticRule) -> Iterator[Message]:
    if rule.limits.satellites_in_every_system:
        yield Message("Every system in use must reach the number of satellites.")
    if isinstance(rule, StaticRule):
        yield from _static_remarks(rule.limits)
    if rule.limits.note:
        yield book_words(rule.limits.note)


def _static_remarks(limits: StaticLimits) -> Iterator[Message]:
    yield Message(
        "Time counts above a mask of {mask:g}°: {minutes}.",
        mask=limits.min_elevation,
        minutes=_minutes(limits.minutes),
    )
    if extra := limits.extra_minutes_per_km:
        yield Message(
            "Each started km beyond {kilometres:g} adds {minutes}.",
            kilometres=limits.extra_minutes_beyond / 1000,
            minutes=_minutes(extra),
        )
    if second := limits.second_session:
        yield Message(
            "A new point without a pillar takes two sessions of {minutes}.",
            minutes=_minutes(second.minutes or limits.minutes),
        )
    if limits.office:
        yield Message("Left for the processing: {work}", work=book_words(limits.office))


def _minutes(durations: Durations) -> Message:
    if durations.single:
        return Message(
            "{dual:g} min ({single:g} on one frequency)",
            dual=durations.dual,
            single=durations.single,
        )
    return Message("{dual:g} min", dual=durations.dual)
