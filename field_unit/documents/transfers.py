"""An export, as the page is told of it."""

from typing_extensions import TypedDict

from drivers.message import Message


class ExportDocument(TypedDict):
    """An exported file, and where to download it."""

    url: str
    name: str
    warnings: list[Message]
