"""The table of checks that every report has. A job's thousands of rows are mostly alike."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from markupsafe import Markup, escape

from drivers.message import Message, Term
from field_unit.language.speaker import Speaker
from field_unit.rules import wording
from field_unit.rules.checks import Check

_HEADINGS = (
    Message("Check"),
    Message("Measured"),
    Message("Limit"),
    Message("Source"),
    Message("Result"),
)


def check_table(speaker: Speaker) -> Callable[[Iterable[Check]], Markup]:
    def cells(tag: str, texts: Iterable[Message | Term]) -> str:
        return "".join(f"<{tag}>{escape(speaker.say(text))}</{tag}>" for text in texts)

    @lru_cache(maxsize=1024)
    def row(check: Check) -> str:
        return f'<tr class="{check.status}">{cells("td", _texts(check))}</tr>\n'

    head = f'<table class="checks">\n<thead><tr>{cells("th", _HEADINGS)}</tr></thead>\n'
    return lambda checks: Markup(f"{head}{''.join(map(row, checks))}</table>\n")


def _texts(check: Check) -> tuple[Message | Term, ...]:
    return (
        wording.label(check),
        wording.measured_text(check),
        wording.limit_text(check),
        wording.source_text(check),
        check.status,
    )
