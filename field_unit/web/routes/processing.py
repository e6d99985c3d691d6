"""Processing a job's static sessions. It runs in a process of its own, phone or no phone."""

import asyncio
import json
import shutil
from contextlib import suppress
from pathlib import Path

from pydantic import Field

from drivers.errors import FieldUnitError, InputError
from drivers.message import Message, Remedy
from field_unit.baseline.treatment import Troposphere
from field_unit.controller.handheld.job_store import on_job_thread
from field_unit.controller.handheld.keys import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.processing import AcceptedDocument, ProcessingStatus, RunOptionsDocument
from field_unit.documents.stations import StationsDocument
from field_unit.files.text import MEGABYTE
from field_unit.files.toml import Table
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.job.classes import choosable_kinds
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.language.speaker import Speaker
from field_unit.office import inputs
from field_unit.office.baseline.method import (
    BaselineOptions,
    Engine,
    WeatherReading,
    satellites_named,
)
from field_unit.operations.results import last_result
from field_unit.operations.static.space import RESERVE_BYTES
from field_unit.web.app_state import ProcessingRun
from field_unit.web.downloads import Report, file_reply
from field_unit.web.requests import Call, Upload
from field_unit.web.routes.files import FileName
from field_unit.web.routing import Routes

MAX_INPUT_BYTES, MAX_INPUTS = 200 * MEGABYTE, 100
_PROCESSING = "/api/jobs/{job}/processing"

routes = Routes()


class TypedWeather(Table):
    """°C, hPa and percent, as read at one of the sessions, or at that ellipsoidal height."""

    temperature: float
    pressure: float
    humidity: float
    height: float | None = None


class RunOptions(Table):
    """`without` has sessions or baselines to leave out, and `free` control points not to hold.

    `classes` and `velocities` are by point. A velocity is in ECEF metres a year.
    """

    mask: float = BaselineOptions().mask
    troposphere: Troposphere | None = None
    without: frozenset[Text] = frozenset()
    free: frozenset[Text] = frozenset()
    classes: dict[Text, ControlKind] = Field(default_factory=dict)
    velocities: dict[Text, tuple[float, float, float]] = Field(default_factory=dict)
    control_from_headers: bool = False
    troposphere_model: TroposphereModel | None = None
    weather: TypedWeather | None = None
    without_satellites: frozenset[Text] = frozenset()
    engine: Engine = Engine.OWN
    second_opinion: bool = False

    def for_baselines(self) -> BaselineOptions:
        return BaselineOptions(
            self.mask,
            troposphere=self.troposphere,
            engine=self.engine,
            model=self.troposphere_model,
            reading=WeatherReading(**self.weather.model_dump()) if self.weather else None,
            switched_off=satellites_named(" ".join(self.without_satellites)),
            wants_second_opinion=self.second_opinion,
        )

    def to_document(self) -> RunOptionsDocument:
        return {
            "mask": self.mask,
            "troposphere": self.troposphere,
            "without": sorted(self.without),
            "free": sorted(self.free),
            "classes": self.classes,
            "velocities": dict(self.velocities),
            "control_from_headers": self.control_from_headers,
            "troposphere_model": self.troposphere_model,
            "weather": self.weather.model_dump() if self.weather else None,
            "without_satellites": sorted(self.without_satellites),
            "engine": self.engine,
            "second_opinion": self.second_opinion,
        }


class LineId(Table):
    """A baseline's id, as the result gives it."""

    id: Text


class Acceptance(Table):
    """The result's `run`, and a reason if the points that do not pass are to be kept too."""

    run: Text
    override: Text | None = None


@routes.get(_PROCESSING, "Give the processing's files, and its progress or its result")
async def show(call: Call) -> ProcessingStatus:
    folder = await _existing_job(call)
    run, is_running = call.state.runs.get(folder), _is_running(call)
    problem = run.task.result() if run and not is_running and not run.task.cancelled() else None

    def read() -> ProcessingStatus:
        observed = {} if is_running else choosable_kinds(Sessions(folder))
        return {
            "files": [
                {"name": path.name, "bytes": path.stat().st_size}
                for path in inputs.kept_inputs(folder)
            ],
            "observed": [
                {"name": name, "classes": list(kinds)} for name, kinds in observed.items()
            ],
            "running": is_running,
            "progress": _progress(folder) if is_running else None,
            "result": None if is_running else last_result(folder),
            "problem": problem,
            "order": run.options if run else None,
        }

    return await on_job_thread(read)


@routes.put(_PROCESSING + "/files", "Add a file of control, RINEX, orbits or antennas")
async def add_file(call: Call, query: FileName, upload: Upload) -> ProcessingStatus:
    folder = await _idle_job(call)
    is_full = shutil.disk_usage(folder).free < RESERVE_BYTES + 2 * upload.announced_bytes
    if is_full or len(inputs.kept_inputs(folder)) >= MAX_INPUTS:
        raise InputError(
            Message("There is no room for another file."),
            remedy=Remedy("Remove some."),
            code="no_room",
        )

    def keep(file: Path) -> None:
        inputs.kind_of(file)  # refuses a file of no known kind
        inputs.inputs_folder(folder).mkdir(parents=True, exist_ok=True)
        shutil.move(file, inputs.inputs_folder(folder) / file.name)

    async with upload.saved(query.name, MAX_INPUT_BYTES) as file:
        await on_job_thread(lambda: keep(file))
    return await show(call)


@routes.delete(_PROCESSING + "/files", "Remove one of the processing's files")
async def remove_file(call: Call, query: FileName) -> ProcessingStatus:
    for path in inputs.kept_inputs(await _idle_job(call)):
        if path.name == query.name:
            await on_job_thread(path.unlink)
    return await show(call)


@routes.get(_PROCESSING + "/stations", "Name the control file's stations round each new point")
async def stations(call: Call) -> StationsDocument:
    return await in_worker_process(_stations, await _existing_job(call))


@routes.post(_PROCESSING + "/run", "Begin solving and adjusting the job's sessions")
async def start(call: Call, body: RunOptions) -> ProcessingStatus:
    """One job is processed at a time. Asking again for the job that is running does nothing."""
    folder, runs = await _existing_job(call), call.state.runs
    baseline_options = body.for_baselines()

    async def work() -> Message | None:
        try:
            await in_worker_process(_process, folder, baseline_options, body, call.speaker)
        except FieldUnitError as error:
            return error.message
        return None

    if all(run.task.done() for run in runs.values()):
        _progress_file(folder).unlink(missing_ok=True)
        runs[folder] = ProcessingRun(asyncio.create_task(work()), body.to_document())
    elif not _is_running(call):
        raise _still_running()
    return await show(call)


@routes.post(_PROCESSING + "/accept", "Put a result's points into the job as control")
async def accept(call: Call, body: Acceptance) -> AcceptedDocument:
    return {"accepted": await in_worker_process(_accept, await _idle_job(call), body)}


@routes.get(_PROCESSING + "/report", "Give the last processing's report")
async def report(call: Call) -> Report:
    return file_reply(inputs.processing_folder(await _existing_job(call)) / inputs.REPORT)


@routes.get(_PROCESSING + "/line", "Give one line's report, with the plot of its residuals")
async def line_report(call: Call, query: LineId) -> Report:
    return file_reply(inputs.line_report(await _existing_job(call), query.id))


async def _existing_job(call: Call) -> Path:
    return await call.in_job(lambda job: job.folder)


async def _idle_job(call: Call) -> Path:
    if _is_running(call):
        raise _still_running()
    return await _existing_job(call)


def _is_running(call: Call) -> bool:
    run = call.state.runs.get(call.job_folder)
    return run is not None and not run.task.done()


def _still_running() -> InputError:
    return InputError(
        Message("A processing is running."),
        remedy=Remedy("Wait for it."),
        code="processing_running",
    )


def _progress_file(folder: Path) -> Path:
    """The worker process writes it, and the unit reads it."""
    return inputs.processing_folder(folder) / ".progress"


def _progress(folder: Path) -> tuple[int, int] | None:
    with suppress(OSError, ValueError):
        done, count = json.loads(_progress_file(folder).read_bytes())
        return done, count
    return None


def _process(
    folder: Path, baseline_options: BaselineOptions, options: RunOptions, speaker: Speaker
) -> None:
    from field_unit.office.processing import ProcessingRequest
    from field_unit.operations.processing import run_processing  # scipy stays out of the unit

    def on_progress(done: int, count: int) -> None:
        _progress_file(folder).write_text(json.dumps([done, count]))

    files = tuple(inputs.kept_inputs(folder))
    request = ProcessingRequest(
        files,
        baseline_options,
        options.without,
        options.free,
        options.classes,
        options.velocities,
        options.control_from_headers,
    )
    with Job.open(folder) as job:
        run_processing(job, request, speaker, on_progress)


def _stations(folder: Path) -> StationsDocument:
    from field_unit.operations.stations import around_new_points

    return {"points": around_new_points(folder)}


def _accept(folder: Path, acceptance: Acceptance) -> list[str]:
    from field_unit.operations.processing import accept_run

    with Job.open(folder) as job:
        return [point.name for point in accept_run(job, acceptance.run, acceptance.override)]
