"""Processing a job's static sessions. It runs in a process of its own, phone or no phone."""

import asyncio
import json
import shutil
from contextlib import suppress
from pathlib import Path

from aiohttp import web

from drivers.errors import FieldUnitError, InputError
from field_unit.controller.handheld.job_store import in_job, on_job_thread
from field_unit.controller.handheld.pole import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.files.text import MEGABYTE
from field_unit.files.toml import Table
from field_unit.job.job import Job
from field_unit.office import inputs
from field_unit.office.baseline.method import BaselineOptions, Troposphere
from field_unit.operations.static.space import RESERVE_BYTES
from field_unit.web.app_state import Run
from field_unit.web.requests import answer, app_state, body, job_folder, language, query, upload
from field_unit.web.routes.files import sent

MAX_INPUT_BYTES, MAX_INPUTS = 200 * MEGABYTE, 100
_PROGRESS = ".progress"
_ROOT = "/api/jobs/{job}/processing"

routes = web.RouteTableDef()


class _File(Table):
    name: Text


class _Start(Table):
    mask: float = BaselineOptions().mask
    troposphere: Troposphere | None = None
    without: frozenset[Text] = frozenset()
    free: frozenset[Text] = frozenset()


class _Accept(Table):
    run: Text
    override: Text | None = None


@routes.get(_ROOT)
async def show(request: web.Request) -> web.StreamResponse:
    job, run = await _job(request), app_state(request).runs.get(job_folder(request))
    folder, is_running = inputs.processing_folder(job), bool(run and not run.task.done())

    def read() -> object:
        stored = None
        with suppress(OSError, ValueError):
            stored = json.loads(
                (folder / (_PROGRESS if is_running else inputs.RESULT)).read_bytes()
            )
        return {
            "files": [
                {"name": path.name, "bytes": path.stat().st_size}
                for path in inputs.kept_inputs(job)
            ],
            "running": is_running,
            "progress": stored if is_running else None,
            "result": None if is_running else stored,
            "problem": run.task.result()
            if run and not is_running and not run.task.cancelled()
            else None,
            "order": run and run.order,
        }

    return answer(request, await on_job_thread(read))


@routes.put(_ROOT + "/files")
async def add_file(request: web.Request) -> web.StreamResponse:
    job, name = await _idle_job(request), query(request, _File).name
    if len(inputs.kept_inputs(job)) >= MAX_INPUTS or shutil.disk_usage(
        job
    ).free < RESERVE_BYTES + 2 * (request.content_length or 0):
        raise InputError("There is no room for another file; remove some.")

    def keep(file: Path) -> None:
        inputs.kind_of(file)
        inputs.inputs_folder(job).mkdir(parents=True, exist_ok=True)
        shutil.move(file, inputs.inputs_folder(job) / file.name)

    async with upload(request, name, MAX_INPUT_BYTES) as file:
        await on_job_thread(lambda: keep(file))
    return await show(request)


@routes.delete(_ROOT + "/files")
async def remove_file(request: web.Request) -> web.StreamResponse:
    job, name = await _idle_job(request), query(request, _File).name
    for path in (each for each in inputs.kept_inputs(job) if each.name == name):
        await on_job_thread(path.unlink)
    return await show(request)


@routes.post(_ROOT + "/run")
async def start(request: web.Request) -> web.StreamResponse:
    wanted, job, runs = await body(request, _Start), await _job(request), app_state(request).runs
    wishes = BaselineOptions(wanted.mask, troposphere=wanted.troposphere)

    async def work() -> str | None:
        try:
            await in_worker_process(_process, job, wishes, wanted, language(request))
        except FieldUnitError as error:
            return str(error)
        return None

    if all(run.task.done() for run in runs.values()):
        (inputs.processing_folder(job) / _PROGRESS).unlink(missing_ok=True)
        runs[job] = Run(asyncio.create_task(work()), wanted.model_dump(mode="json"))
    elif job not in runs or runs[job].task.done():
        raise InputError("A processing is running; wait for it.")
    return await show(request)


@routes.post(_ROOT + "/accept")
async def accept(request: web.Request) -> web.StreamResponse:
    wanted, job = await body(request, _Accept), await _idle_job(request)
    return answer(request, {"accepted": await in_worker_process(_accept, job, wanted)})


@routes.get(_ROOT + "/report")
async def report(request: web.Request) -> web.FileResponse:
    return sent(inputs.processing_folder(await _job(request)) / inputs.REPORT)


async def _job(request: web.Request) -> Path:
    return await in_job(job_folder(request), lambda job: job.folder)


async def _idle_job(request: web.Request) -> Path:
    if (run := app_state(request).runs.get(job_folder(request))) and not run.task.done():
        raise InputError("A processing is running; wait for it.")
    return await _job(request)


def _process(folder: Path, wishes: BaselineOptions, wanted: _Start, language: str) -> None:
    from field_unit.office.processing import ProcessingRequest
    from field_unit.operations.processing import run_processing  # scipy stays out of the unit

    def tell(done: int, count: int) -> None:
        (inputs.processing_folder(folder) / _PROGRESS).write_text(json.dumps([done, count]))

    with Job.open(folder) as job:
        run_processing(
            job,
            ProcessingRequest(
                tuple(inputs.kept_inputs(folder)), wishes, wanted.without, wanted.free
            ),
            language,
            tell,
        )


def _accept(folder: Path, wanted: _Accept) -> list[str]:
    from field_unit.operations.processing import accept_run

    with Job.open(folder) as job:
        return [point.name for point in accept_run(job, wanted.run, wanted.override)]
