"""An import and its preview, as the page is told of them."""

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.documents.points import PointDocument


class ImportDocument(TypedDict):
    """How many of the file's points were added, or would be, and the first few of them."""

    added: int
    in_file: int
    first: list[PointDocument]
    warnings: list[Message]
    lines: int
    labels: int
    known: int
