"""What the unit does for each command. A role is reported once it is really in force."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from drivers.errors import DeviceError, InputError
from drivers.message import Message, Remedy
from field_unit.controller.base.station import BaseStation, Phase
from field_unit.controller.capturing import capture_running
from field_unit.controller.doctor.examination import examine
from field_unit.controller.events import Ready
from field_unit.controller.static.streams import require_raw
from field_unit.controller.tasks import until
from field_unit.controller.unit.assignment import Assignment, Role
from field_unit.controller.unit.protocol import (
    Command,
    Examine,
    Gather,
    Gathered,
    LogSessions,
    Occupied,
    Occupy,
    Progress,
    Record,
    TakeRole,
    UseJob,
)
from field_unit.controller.unit.status import status_document
from field_unit.controller.unit.unit import Unit
from field_unit.files.locks import locked
from field_unit.job.sessions import Sessions
from field_unit.operations.static.planning import SessionRequest, prepare
from field_unit.survey.static.session import Session

SET_UP_SECONDS = 60.0  # some makes must restart twice to change their role
FIRST_POSITION_SECONDS = 90.0
_OUTPUT_SECONDS = 12.0  # a SiK takes about six to be set and read back
_PROGRESS_SECONDS = 0.25

OnProgress = Callable[[object], None]


async def carry_out(unit: Unit, command: Command, on_progress: OnProgress) -> object:
    """The command's result. Cancelling this ends an occupation, but never a role."""
    match command:
        case Occupy(ways=ways, seconds=seconds):
            finished = await unit.occupy(
                ways,
                seconds,
                lambda reduction: on_progress(Progress(reduction=reduction)),
                lambda warning: on_progress(Progress(warning=warning)),
            )
            return Occupied(finished=finished)
        case Gather(epochs=epochs):
            return Gathered(
                raw=await unit.gather(epochs, lambda count: on_progress({"epochs": count}))
            )
        case Record(seconds=seconds):
            return Gathered(raw=await capture_running(unit.receiver, seconds))
        case Examine():
            return {"checks": await examine(unit, is_at_work=True)}
        case UseJob(job=job):
            unit.use_job(replace(unit.assignment, job=job))
        case LogSessions(job=job):
            role = Role.BASE if unit.assignment.role is Role.BASE else Role.STATIC
            await _prepare_to_log(unit, replace(unit.assignment, role=role, job=job))
        case TakeRole(role=Role.STATIC):
            has_plans = bool(unit.unserved_sessions)
            await _prepare_to_log(unit, replace(unit.assignment, role=Role.STATIC))
            if unit.static and not (has_plans or unit.static.planned):
                unit.static.wants_default_session = True
        case TakeRole():
            await _take_role(unit, command, on_progress)
    return status_document(unit)


async def start_session(
    unit: Unit, job: Path, request: SessionRequest
) -> tuple[Session, list[Message]]:
    """The session and its warnings. Asking twice gives the same session."""
    sessions, epoch = Sessions(job), unit.receiver.latest
    prepared = partial(prepare, sessions, request, by_unit=True, now=epoch.time if epoch else None)

    def add() -> tuple[Session, list[Message]]:
        with locked(job):
            draft, warnings = prepared()
            same = (each for each in sessions.unended() if replace(each, number=0) == draft)
            return next(same, None) or sessions.add(draft, request.book), warnings

    await asyncio.to_thread(prepared)  # so that a refusal comes before the role is changed
    await carry_out(unit, LogSessions(job=job), lambda _: None)
    return await asyncio.to_thread(add)


async def _prepare_to_log(unit: Unit, assignment: Assignment) -> None:
    former = unit.assignment
    if assignment.role is former.role and not unit.role_error:
        unit.use_job(assignment)
    else:
        unit.assign(assignment)
    try:
        await require_raw(unit.receiver)
    except DeviceError:
        with suppress(InputError):
            (unit.use_job if assignment.role is former.role else unit.assign)(former)
        raise


async def _take_role(unit: Unit, command: TakeRole, on_progress: OnProgress) -> None:
    corrections = (
        unit.assignment.corrections
        if command.corrections is None
        else unit.config.links_in(command.corrections)
    )
    # A base that was stopped is packed up, so only a permanent mark is used again unasked.
    base = command.base or (unit.assignment.base if command.role is unit.assignment.role else None)
    former = unit.assignment
    assignment = replace(former, role=command.role, corrections=corrections)
    unit.assign(replace(assignment, base=base or unit.permanent_base))
    if isinstance(unit.running_role, BaseStation):
        return await _await_base(unit, unit.running_role, former, on_progress)
    with suppress(TimeoutError):
        await until(lambda: isinstance(unit.receiver.state, Ready), SET_UP_SECONDS)
    state = unit.receiver.state
    if not isinstance(state, Ready):
        not_yet = Message(
            "It is still being set up.", remedy=Remedy(cli="See `field-unit status`.")
        )
        raise DeviceError(
            Message(
                "The role is {role}, but the receiver has not taken it. {reason}",
                role=command.role,
                reason=state.error if state else not_yet,
            ),
            code="role_not_taken",
        )
    return None


async def _await_base(
    unit: Unit, base: BaseStation, former: Assignment, on_progress: OnProgress
) -> None:
    """Waits until it sends. If it is refused, the unit goes back to its former assignment."""
    with suppress(TimeoutError):
        async with asyncio.timeout(base.check.needed + FIRST_POSITION_SECONDS):
            while (
                base.phase is not Phase.SENDING and not base.problem and unit.running_role is base
            ):
                on_progress(status_document(unit))
                await asyncio.sleep(_PROGRESS_SECONDS)
    if unit.running_role is not base:
        raise DeviceError(
            Message("The unit was given another role meanwhile."),
            remedy=Remedy(cli="See `field-unit status`."),
            code="role_changed",
        )
    if base.problem:
        with suppress(InputError):  # unless that could not be done either
            unit.assign(former)
        raise base.problem
    if base.phase is not Phase.SENDING:
        raise DeviceError(
            Message("The base is still {phase}, and starts when it can.", phase=base.phase),
            remedy=Remedy("Check the receiver, its antenna and the sky."),
            code="base_not_ready",
        )
    retries = [outlet.retry for outlet in base.outlets]
    with suppress(TimeoutError):
        await until(lambda: all(r.is_working or r.problem for r in retries), _OUTPUT_SECONDS)
    if all(retry.problem for retry in retries):
        raise DeviceError(
            Message(
                "The base is set and keeps trying, but sends nothing. {reason}",
                reason=retries[0].problem,
            ),
            code="base_not_sending",
        )
