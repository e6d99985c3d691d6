"""What a job can be exported as."""

from typing_extensions import TypedDict

from drivers.message import Message


class ExportFormatDocument(TypedDict):
    """A format, with the keys of the export's request that it heeds."""

    format: str
    title: Message
    options: list[str]
