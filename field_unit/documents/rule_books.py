"""A rule book, with its rules and their limits."""

from collections.abc import Iterable
from typing import TypedDict

from field_unit.documents.checks import (
    CitationDocument,
    LimitDocument,
    citation_document,
    limit_document,
)
from field_unit.rules.book import Durations, PointClass, Rule, RuleBook, SecondSession, StaticRule
from field_unit.rules.checks import Check
from field_unit.rules.limits import agreement_limits, occupation_limits
from field_unit.rules.static import Circumstances, static_limits


class MinutesDocument(TypedDict):
    """Minutes of logging on two frequencies, and on one if the rule allows that."""

    dual: float
    single: float | None


class SecondSessionDocument(TypedDict):
    """The second session that a new point without a pillar takes."""

    min_height_change: float
    minutes: MinutesDocument | None


class RuleDocument(TypedDict):
    """A rule, with the limits that an occupation is held to."""

    title: str
    article: str
    note: str | None
    min_elevation: float
    point_class: PointClass | None
    limits: list[LimitDocument]


class StaticRuleDocument(RuleDocument):
    """A static rule, which also says how long a session lasts."""

    office: str | None
    minutes: MinutesDocument
    extra_minutes_beyond: float
    extra_minutes_per_km: MinutesDocument | None
    second_session: SecondSessionDocument | None


class RuleBookDocument(CitationDocument):
    """A rule book's citation and source, and some of its rules by id."""

    source: str | None
    notice: str | None
    rules: dict[str, RuleDocument | StaticRuleDocument]


def rule_book_document(book: RuleBook, rules: Iterable[Rule | StaticRule]) -> RuleBookDocument:
    return {
        **citation_document(book.citation),
        "source": book.content.source,
        "notice": book.content.notice,
        "rules": {rule.id: _rule_document(rule) for rule in rules},
    }


def limits_of(rule: Rule | StaticRule) -> list[Check]:
    """Every check that the rule makes, with nothing measured yet."""
    if isinstance(rule, StaticRule):
        return list(static_limits(rule, Circumstances(baseline=1)).values())
    between = agreement_limits(rule).values() if rule.limits.second_occupation else ()
    return [*occupation_limits(rule).values(), *between]


def _rule_document(rule: Rule | StaticRule) -> RuleDocument | StaticRuleDocument:
    shared: RuleDocument = {
        "title": rule.limits.title,
        "article": rule.limits.article,
        "note": rule.limits.note,
        "min_elevation": rule.limits.min_elevation,
        "point_class": rule.limits.point_class,
        "limits": list(map(limit_document, limits_of(rule))),
    }
    if not isinstance(rule, StaticRule):
        return shared
    extra, second = rule.limits.extra_minutes_per_km, rule.limits.second_session
    return {
        **shared,
        "office": rule.limits.office,
        "minutes": _minutes_document(rule.limits.minutes),
        "extra_minutes_beyond": rule.limits.extra_minutes_beyond,
        "extra_minutes_per_km": _minutes_document(extra) if extra else None,
        "second_session": _second_session_document(second) if second else None,
    }


def _minutes_document(minutes: Durations) -> MinutesDocument:
    return {"dual": minutes.dual, "single": minutes.single}


def _second_session_document(second: SecondSession) -> SecondSessionDocument:
    return {
        "min_height_change": second.min_height_change,
        "minutes": _minutes_document(second.minutes) if second.minutes else None,
    }
