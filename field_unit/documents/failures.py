"""An error as the document of a command that was given --json."""

from typing import TypedDict

from drivers.errors import FieldUnitError
from drivers.message import Face, Message


class FailureDocument(TypedDict):
    """Why a command ended with exit 2 or 3: the whole sentence, its code, and the remedy alone."""

    error: Message
    code: str
    remedy: Message | None


def failure_document(error: FieldUnitError) -> FailureDocument:
    remedy = error.message.remedy.on(Face.CLI) if error.message.remedy else None
    return {"error": error.message, "code": error.code, "remedy": remedy}
