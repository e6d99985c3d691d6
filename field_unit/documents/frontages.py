"""A taped frontage, and how it stands against its limit."""

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.rules.checks import Status
from field_unit.survey.frontage import CheckedFrontage


class FrontageDocument(TypedDict):
    """Level metres on the ground. `difference` is taped less computed."""

    first: str
    second: str
    taped: float
    computed: float | None
    difference: float | None
    limit: float
    status: Status
    article: str
    source: Message
    warnings: list[Message]


def frontage_document(checked: CheckedFrontage) -> FrontageDocument:
    frontage = checked.frontage
    return {
        "first": checked.first.name,
        "second": checked.second.name,
        "taped": frontage.taped,
        "computed": checked.computed,
        "difference": checked.difference,
        "limit": frontage.limit,
        "status": checked.status,
        "article": frontage.article,
        "source": frontage.source,
        "warnings": checked.remarks,
    }
