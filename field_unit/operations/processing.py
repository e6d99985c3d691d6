"""A job's processing, and what it leaves in the job's folder: a report, and a result to accept."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from shutil import rmtree

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.documents.processing import RunDocument, processing_document
from field_unit.exchange.network_files import baselines_csv
from field_unit.files.atomic import write_atomically
from field_unit.job.format.stored import POINT, as_text, network
from field_unit.job.job import Job
from field_unit.language.speaker import Speaker
from field_unit.office.accepting import accept
from field_unit.office.inputs import REPORT, line_report, lines_folder, processing_folder
from field_unit.office.processing import Processed, ProcessingRequest, process
from field_unit.operations.measuring import override_reason
from field_unit.operations.results import forget_result, keep_result
from field_unit.operations.static.amending import share_orbits
from field_unit.reports.baseline import baseline_report
from field_unit.reports.network import network_report
from field_unit.survey.point import Point

_PROPOSAL = "proposal.json"


def run_processing(
    job: Job, request: ProcessingRequest, speaker: Speaker, on_progress: Callable[[int, int], None]
) -> tuple[Processed, RunDocument]:
    """It changes no point. The document's `run` names this result, for accepting it."""
    folder = processing_folder(job.folder)
    forget_result(job.folder)  # or a run that fails would leave the last one's standing
    (folder / REPORT).unlink(missing_ok=True)
    rmtree(lines_folder(job.folder), ignore_errors=True)
    notes = share_orbits(job.folder, request.files)
    processed = process(job, request, on_progress)
    processed = replace(processed, warnings=[*notes, *processed.warnings])
    _write_line_reports(job, processed, speaker.language)
    lines, proposal = processed.adjustment.network.lines, _proposal(processed)
    document: RunDocument = {**processing_document(processed), "run": _name_of(proposal)}
    for name, content in {
        "baselines.csv": baselines_csv(line for line in lines if line.is_used),
        REPORT: network_report(job.name, processed.adjustment, job.crs, speaker, processed),
        _PROPOSAL: proposal,
    }.items():
        write_atomically(folder / name, content)
    keep_result(job.folder, document)
    return processed, document


def accept_run(job: Job, run: str, override: str | None) -> list[Point]:
    proposed = None
    with suppress(OSError, ValueError, LookupError):
        content = (processing_folder(job.folder) / _PROPOSAL).read_bytes()
        if _name_of(content) == run:
            proposal = json.loads(content)
            proposed = (
                list(map(POINT.read, proposal["points"])),
                network().read(proposal["network"]),
            )
    if proposed is None:
        raise InputError(
            Message("That result has been replaced by another."),
            remedy=Remedy("Read the new one first."),
            code="result_replaced",
        )
    return accept(job, *proposed, override_reason(override))


def _write_line_reports(job: Job, processed: Processed, language: str) -> None:
    lines_folder(job.folder).mkdir(parents=True, exist_ok=True)
    for pair in processed.uses:
        if pair.baseline:
            ends = pair.base.recording, pair.rover.recording
            report = baseline_report(pair.stations, ends, pair.baseline, language)
            write_atomically(line_report(job.folder, pair.id), report)


def _proposal(processed: Processed) -> bytes:
    points = list(map(POINT.write, processed.points))
    adjusted_from = network().write(processed.adjustment.network)
    return as_text({"points": points, "network": adjusted_from}).encode()


def _name_of(proposal: bytes) -> str:
    return sha256(proposal).hexdigest()[:16]
