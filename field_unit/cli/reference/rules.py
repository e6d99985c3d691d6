"""`field-unit rules`."""

from typing import Annotated

import typer

from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json


def rules(
    rule_id: Annotated[
        str | None, typer.Argument(metavar="RULE", help="Show only this rule.")
    ] = None,
    rule_book: options.BookFile = None,
    toml: Annotated[
        bool, typer.Option("--toml", help="Print the rule book's file, so as to edit a copy.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    from field_unit.cli.reference.rule_views import print_frontage_limits, print_rules
    from field_unit.documents.rule_books import rule_book_document
    from field_unit.rules.book import RuleBook

    book = RuleBook.load(rule_book)
    static = book.content.static
    ids = [rule_id] if rule_id else [*book.content.rules, *static]
    chosen = [book.static_rule(each) if each in static else book.rule(each) for each in ids]
    if toml:
        print(book.text, end="")
    elif as_json:
        print_json(rule_book_document(book, chosen))
    else:
        print_rules(book, chosen)
        if not rule_id:
            print_frontage_limits(book)
