"""`field-unit static card`: the plan that goes out on a pocket logger's card."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.static import options as static_options
from field_unit.cli.terminal.output import clock, print_json, show
from field_unit.operations.static import planning, pocket
from field_unit.rules.book import RuleBook
from field_unit.survey.static.form import UNNAMED, Form


def card(
    folder: Annotated[
        Path, typer.Argument(metavar="CARD", help="The folder where the card is mounted.")
    ],
    rule: Annotated[
        str, typer.Option(metavar="ID", help="The static rule to meet, such as c3-static.")
    ],
    baseline_km: static_options.Baseline = None,
    pillar: static_options.Pillar = False,
    known: static_options.Known = False,
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Put a rule's limits on a pocket logger's card."""
    book = RuleBook.load(rule_book)
    form = Form(
        UNNAMED, rule, baseline=static_options.metres(baseline_km), on_pillar=pillar, is_known=known
    )
    plan = pocket.write_plan(folder, planning.with_interval(form, book), book)
    if as_json:
        return print_json(pocket.plan_document(plan))
    if book.static_rule(rule).limits.second_session and not (pillar or known):
        show(Message("The point will need a second session, at another antenna height."))
    return show(
        Message(
            "The lamp will turn steady after {time} on two bands.",
            time=clock(plan.seconds_dual or 0),
        )
    )
