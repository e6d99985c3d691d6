"""The attachments that states cite, over all of history, since an undo can bring any state back."""

import re
from collections.abc import Iterator

from drivers.message import Message
from field_unit.job.database import DamagedJobError
from field_unit.job.format.stored import CODES, CODES_PATTERN, EVIDENCE_PATTERN, PHOTO_PATTERN
from field_unit.job.job import Job
from field_unit.job.ledger import attached

_Texts = list[tuple[str | None, str]]


def attachment_problems(job: Job, whole_evidence: set[str]) -> Iterator[Message]:
    texts = job.ledger.texts()
    for name, error in _damaged(job, texts, EVIDENCE_PATTERN, whole_evidence):
        missing = Message("Point {name}: its receiver bytes are missing or altered.", name=name)
        yield missing if name else error.message
    for name, error in _damaged(job, texts, PHOTO_PATTERN, set()):
        missing = Message("Point {name}: a photograph is missing or altered.", name=name)
        yield missing if name else error.message
    for digest in _owners(texts, CODES_PATTERN):
        try:
            attached(CODES, job.ledger, digest)
        except DamagedJobError:
            yield Message("The job's library of codes is missing or altered.")


def _owners(texts: _Texts, pattern: str) -> dict[str, str | None]:
    """Each digest, with the latest name of a state that cites it."""
    owners, find = dict[str, str | None](), re.compile(pattern).findall
    for name, text in texts:
        for digest in find(text):
            owners[digest] = name or owners.get(digest)
    return owners


def _damaged(
    job: Job, texts: _Texts, pattern: str, known_whole: set[str]
) -> Iterator[tuple[str | None, DamagedJobError]]:
    for digest, name in _owners(texts, pattern).items():
        if digest not in known_whole:
            try:
                job.ledger.attachment(digest)
            except DamagedJobError as error:
                yield name, error
