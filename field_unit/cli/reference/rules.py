"""`field-unit rules`."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Annotated

import typer

from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, print_table
from field_unit.documents.checks import limit_document
from field_unit.rules import wording
from field_unit.rules.book import Durations, Rule, RuleBook, StaticLimits, StaticRule
from field_unit.rules.checks import Check
from field_unit.rules.limits import agreement_limits, occupation_limits
from field_unit.rules.static import Circumstances, static_limits

_ABOUT = {"title", "article", "note", "point_class", "office", "min_elevation", "minutes"}
_ABOUT |= {"extra_minutes_beyond", "extra_minutes_per_km", "second_session"}


def rules(
    rule_id: Annotated[str | None, typer.Argument(metavar="[RULE]", help="Only this one.")] = None,
    rule_book: options.BookFile = None,
    toml: Annotated[bool, typer.Option("--toml", help="Print the book, to edit a copy.")] = False,
    as_json: options.AsJson = False,
) -> None:
    """Show the rules and their limits."""
    book = RuleBook.load(rule_book)
    static = book.content.static
    ids = [rule_id] if rule_id else [*book.content.rules, *static]
    chosen = [book.static_rule(each) if each in static else book.rule(each) for each in ids]
    if toml:
        print(book.text, end="")
    elif as_json:
        documents = {
            rule.id: {
                **rule.limits.model_dump(include=_ABOUT),
                "limits": [limit_document(check) for check in _limits(rule)],
            }
            for rule in chosen
        }
        about = book.content.model_dump(include={"source", "notice"})
        print_json(asdict(book.citation) | about | {"rules": documents})
    else:
        print(*filter(None, (book.citation, book.content.source, book.content.notice)), sep="\n")
        for rule in chosen:
            print(f"\n{rule.id}: {rule.limits.title}")
            print_table(
                (f"  {wording.label(check)}", wording.limit_text(check), wording.source_text(check))
                for check in _limits(rule)
            )
            if rule.limits.satellites_in_every_system:
                print("  Every system in use must reach the number of satellites.")
            for remark in _static_remarks(rule.limits) if isinstance(rule, StaticRule) else ():
                print(f"  {remark}")
            if rule.limits.note:
                print(f"  {rule.limits.note}")


def _static_remarks(limits: StaticLimits) -> Iterator[str]:
    def minutes(durations: Durations) -> str:
        return f"{durations.dual:g} min" + (
            f" ({durations.single:g} on one frequency)" if durations.single else ""
        )

    yield f"Time counts above a mask of {limits.min_elevation:g}°: {minutes(limits.minutes)}."
    if extra := limits.extra_minutes_per_km:
        free = limits.extra_minutes_beyond / 1000
        yield f"Each started km beyond {free:g} adds {minutes(extra)}."
    if second := limits.second_session:
        each = minutes(second.minutes or limits.minutes)
        yield f"A new point without a pillar takes two sessions of {each}."
    if limits.office:
        yield f"Left for the processing: {limits.office}"


def _limits(rule: Rule | StaticRule) -> list[Check]:
    if isinstance(rule, StaticRule):
        return list(static_limits(rule, Circumstances(baseline=1)).values())
    between = agreement_limits(rule).values() if rule.limits.second_occupation else ()
    return [*occupation_limits(rule).values(), *between]
