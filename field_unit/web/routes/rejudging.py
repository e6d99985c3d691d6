"""Judging a job again. It decodes every point, so it is done in a worker process."""

from pathlib import Path

from field_unit.controller.handheld.keys import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.audits import RejudgementSummaryDocument, rejudgement_summary_document
from field_unit.files.toml import Table
from field_unit.operations import history
from field_unit.rules.book import MAX_BOOK_BYTES, RuleBook
from field_unit.web.requests import Call, Upload
from field_unit.web.routing import Routes

routes = Routes()


class RejudgeOptions(Table):
    """`name` is that of the rule book's file, if one is sent."""

    name: Text | None = None
    apply: bool = False


@routes.post(
    "/api/jobs/{job}/rejudge",
    "Preview the job under this version or the rule book sent, or with `apply` store that",
)
async def rejudge(call: Call, query: RejudgeOptions, upload: Upload) -> RejudgementSummaryDocument:
    folder = call.job_folder
    async with upload.saved(query.name or "rules.toml", MAX_BOOK_BYTES) as file:
        has_book = query.name is not None or file.stat().st_size > 0
        return await in_worker_process(_rejudge, folder, file if has_book else None, query.apply)


def _rejudge(folder: Path, file: Path | None, apply: bool) -> RejudgementSummaryDocument:
    book = RuleBook.load(file, file.name) if file else None
    found, warnings = history.rejudge(folder, book, apply=apply)
    return rejudgement_summary_document(found, warnings, applied=apply)
