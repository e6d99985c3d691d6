"""The reply of `process`: a processing, and what was done with its result."""

from collections.abc import Iterable
from pathlib import Path

from field_unit.documents.processing import RunDocument


class AcceptedRunDocument(RunDocument):
    """A processing, the points that went into the job, and where its report is."""

    accepted: list[str]
    report: str


def accepted_run_document(
    run: RunDocument, accepted: Iterable[str], report: Path
) -> AcceptedRunDocument:
    return {**run, "accepted": list(accepted), "report": str(report)}
