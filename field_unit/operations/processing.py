"""A job's processing, and what it leaves in the job's folder: a report, and a result to accept."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from hashlib import sha256

from pydantic import TypeAdapter, ValidationError

from drivers.errors import InputError
from field_unit.documents.checks import Document
from field_unit.documents.encoding import as_json
from field_unit.documents.networks import processing_document
from field_unit.exchange.network_files import baselines_csv
from field_unit.files.atomic import write_atomically
from field_unit.job.job import Job
from field_unit.network.model import Network
from field_unit.office.accepting import accept
from field_unit.office.inputs import REPORT, RESULT, processing_folder
from field_unit.office.processing import Processed, ProcessingRequest, process
from field_unit.reports.network import network_report
from field_unit.survey.point import Point

_PROPOSAL = "proposal.json"


@dataclass(frozen=True, slots=True)
class _Proposal:
    points: list[Point]
    network: Network


def run_processing(
    job: Job, order: ProcessingRequest, language: str, on_progress: Callable[[int, int], None]
) -> tuple[Processed, Document]:
    """It changes no point. The document's `run` names this result, for accepting it."""
    folder = processing_folder(job.folder)
    for name in (RESULT, REPORT):  # or a run that fails would leave the last one's standing
        (folder / name).unlink(missing_ok=True)
    processed = process(job, order, on_progress)
    network = processed.adjustment.network
    proposal = _json().dump_json(_Proposal(processed.points, network))
    document = processing_document(processed) | {"run": sha256(proposal).hexdigest()[:16]}
    for name, content in {
        "baselines.csv": baselines_csv(line for line in network.lines if line.is_used),
        REPORT: network_report(job.name, processed.adjustment, job.crs, language, processed),
        _PROPOSAL: proposal,
        RESULT: as_json(document).encode(),
    }.items():
        write_atomically(folder / name, content)
    return processed, document


def accept_run(job: Job, run: str, override: str | None) -> list[Point]:
    try:
        stored = (processing_folder(job.folder) / _PROPOSAL).read_bytes()
        proposal = _json().validate_json(stored) if sha256(stored).hexdigest()[:16] == run else None
    except (OSError, ValidationError):
        proposal = None
    if proposal is None:
        raise InputError("That result has been replaced by another; read the new one first.")
    return accept(job, proposal.points, proposal.network, override)


@cache
def _json() -> TypeAdapter[_Proposal]:
    return TypeAdapter(_Proposal)
