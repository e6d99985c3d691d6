"""The health of each part of the box."""

from collections.abc import Iterable

from typing_extensions import TypedDict

from drivers.message import Message


class FindingDocument(TypedDict):
    """The outcome of one check of the box."""

    id: str
    status: str
    message: Message


class DoctorDocument(TypedDict):
    """Every check of the box, and whether none failed."""

    ok: bool
    checks: list[FindingDocument]


def doctor_document(
    findings: Iterable[tuple[str, str, Message]], *, is_well: bool
) -> DoctorDocument:
    return {
        "ok": is_well,
        "checks": [
            {"id": id, "status": status, "message": message} for id, status, message in findings
        ],
    }
