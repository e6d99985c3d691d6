"""An error, as a script or the page is told of it."""

from typing_extensions import TypedDict

from drivers.errors import FieldUnitError
from drivers.message import Face, Message


class FailureDocument(TypedDict):
    """Why something was refused or failed: the whole sentence, its code, and the remedy alone."""

    error: Message
    code: str
    remedy: Message | None


def failure_document(error: FieldUnitError, face: Face = Face.CLI) -> FailureDocument:
    remedy = error.message.remedy.on(face) if error.message.remedy else None
    return {"error": error.message, "code": error.code, "remedy": remedy}
