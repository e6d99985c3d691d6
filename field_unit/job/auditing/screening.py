"""The first pass of an audit: sets aside the points that recompute exactly as they are stored.

That is nearly all of them, and nearly all of the work, so a large job is shared out among the
processor's cores. Screening can only clear a point. Whatever it does not clear, for any reason,
the audit looks at closely.
"""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from drivers.errors import FieldUnitError
from field_unit.job.job import Job
from field_unit.job.settings import Settings
from field_unit.survey.occupation import reduce_evidence
from field_unit.survey.point import Point, Standing

_BATCH = 50
_LEAST_TO_SHARE = 400  # fewer points are done before the workers have paid for their start
_MAX_WORKERS = 4


class Batch(NamedTuple):
    """What screening some points found."""

    cleared: list[int]  # by id
    evidence: list[str]  # the digests of their receiver bytes, which are whole


@contextmanager
def screening(job: Job, ids: Sequence[int]) -> Iterator[Iterator[Batch]]:
    """Workers start at once, so the caller can do other work before it takes their batches."""
    batches = [ids[at : at + _BATCH] for at in range(0, len(ids), _BATCH)]
    screened: Iterator[Batch] = (_screen(job, batch) for batch in batches)
    with ExitStack() as stack:
        if len(ids) >= _LEAST_TO_SHARE and (workers := _workers(job)) > 1:
            _screen(job, ids[:1])  # loads the projection and the rule book once, for all workers
            with suppress(OSError):  # the system has no room for more processes
                pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _start)
                stack.callback(pool.shutdown, cancel_futures=True)
                work = partial(_screen_afresh, job.folder, job.fingerprint)
                screened = _until_one_dies(pool.map(work, batches))
        yield screened


def _workers(job: Job) -> int:
    """A fork is safe only with one thread, and the running unit's worker may have no children."""
    can_fork = threading.active_count() == 1 and not multiprocessing.current_process().daemon
    return min(len(os.sched_getaffinity(0)), _MAX_WORKERS) if can_fork and job.is_shared else 1


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal sends it to the parent as well
    gc.disable()  # it makes no cycles, and collecting would copy the pages that it shares
    os.nice(5)  # the parent's own work cannot be shared out, so it should never wait for a core


def _until_one_dies(batches: Iterator[Batch]) -> Iterator[Batch]:
    with suppress(BrokenExecutor):
        yield from batches


def _screen_afresh(folder: Path, fingerprint: str, ids: Sequence[int]) -> Batch:
    """SQLite forbids a child the parent's connection. The job may have changed since that began."""
    with suppress(FieldUnitError), Job.open(folder) as job, job.reading():
        if job.fingerprint == fingerprint:
            return _screen(job, ids)
    return Batch([], [])


def _screen(job: Job, ids: Sequence[int]) -> Batch:
    batch = Batch([], [])
    with suppress(FieldUnitError):
        settings = job.settings
        for point_id, point in job.points_between(ids[0], ids[-1]).items():
            if _recomputes(job, point, settings):
                batch.cleared.append(point_id)
                batch.evidence.extend(record.evidence_digest for record in point.occupations)
    return batch


def _recomputes(job: Job, point: Point, settings: Settings) -> bool:
    """Derived and adjusted points rest on more than themselves, and are never cleared here."""
    if point.derived or point.adjusted:
        return False
    with suppress(FieldUnitError, ValueError):
        return all(
            reduce_evidence(job.evidence(each), job.rule(each.setup), each.setup) == each.reduction
            for each in point.occupations
        ) and (point.standing is not Standing.ACTIVE or job.located(point, settings) == point)
    return False
