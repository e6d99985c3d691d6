"""The result of a job's last processing, as its folder keeps it.

result.json is for scripts, in English. A hidden copy keeps its messages whole, so that the page
can say them in any language.
"""

from contextlib import suppress
from pathlib import Path

from field_unit.documents.encoding import as_json, from_wire, to_wire
from field_unit.documents.processing import RunDocument
from field_unit.files.atomic import write_atomically
from field_unit.office.inputs import RESULT, processing_folder

_WITH_MESSAGES = ".result"


def keep_result(job: Path, result: RunDocument) -> None:
    folder = processing_folder(job)
    write_atomically(folder / _WITH_MESSAGES, to_wire(result).encode())
    write_atomically(folder / RESULT, as_json(result).encode())


def forget_result(job: Path) -> None:
    for name in (RESULT, _WITH_MESSAGES):
        (processing_folder(job) / name).unlink(missing_ok=True)


def last_result(job: Path) -> RunDocument | None:
    """In English if the hidden copy is missing, as from a backup or an earlier version."""
    plain, whole = (_read(processing_folder(job) / name) for name in (RESULT, _WITH_MESSAGES))
    return whole if plain and whole and whole["run"] == plain["run"] else plain


def _read(file: Path) -> RunDocument | None:
    with suppress(OSError, ValueError):
        result: RunDocument = from_wire(file.read_bytes())
        return result
    return None
