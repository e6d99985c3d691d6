"""What the surveyor should know now, without having asked."""

import asyncio
import logging
import os
import shutil
from collections.abc import Iterator
from functools import cache

from drivers.epoch import Epoch
from drivers.reference import UNTIED_STATION_ID, Service
from field_unit.controller.base.radio_outlet import RadioOutlet
from field_unit.controller.base.station import BaseStation
from field_unit.controller.events import Lost
from field_unit.controller.retry import Retry
from field_unit.controller.rover.corrections import Corrections
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.unit import Unit
from field_unit.job.database import FILE_NAME
from field_unit.rules import wording
from field_unit.rules.book import RuleBook
from field_unit.rules.checks import Check, Status
from field_unit.rules.limits import occupation_limits
from field_unit.rules.reference import Declaration, read_reference

LOW_STORAGE_BYTES = 100_000_000
_REVIEW_SECONDS = 1.0

# An id that stays while the figures in the sentence change, and the sentence; None if all is well.
_Finding = tuple[str, object]

log = logging.getLogger(__name__)


def alarms(unit: Unit) -> dict[str, str]:
    return {name: str(problem) for name, problem in _findings(unit) if problem}


async def log_alarms(unit: Unit) -> None:
    """Each as it is raised or changes its cause, and as it ends."""
    told: dict[str, str] = {}
    while True:
        await asyncio.sleep(_REVIEW_SECONDS)
        raised = alarms(unit)
        for name, sentence in raised.items():
            if _without_figures(sentence) != _without_figures(told.get(name, "")):
                log.warning(sentence)
        for name in told.keys() - raised.keys():
            log.info(f"The {name} alarm has ended.")
        told = raised


def free_bytes(unit: Unit) -> int | None:
    try:
        return shutil.disk_usage(unit.assignment.job or unit.paths.state).free
    except OSError:
        return None


def _findings(unit: Unit) -> Iterator[_Finding]:
    state, work, epoch = unit.receiver.state, unit.work, unit.receiver.latest
    yield "receiver", isinstance(state, Lost) and state.error
    yield "role", unit.hindrance
    yield "page", unit.page.problem
    yield from _box_findings(unit)
    if isinstance(work, BaseStation):
        yield from _base_findings(work)
    links: dict[str, Retry] = {"position_out": unit.position_out.retry} if unit.position_out else {}
    if isinstance(work, Corrections):
        links |= {f"link:{feed.name}": feed.retry for feed in work.running}
    yield from ((name, retry.problem) for name, retry in links.items())
    if static := unit.static:
        recorder = static.logger.recorder
        yield "static", static.retry.problem or (recorder and recorder.problem)
        yield "static_files", static.packer.problem
    for number in unit.neglected[:1]:
        yield (
            "planned",
            f"Session {number} is planned, but only a static logger or a base will log it.",
        )
    if epoch and unit.assignment.role is Role.ROVER:
        yield from _reference_findings(epoch)
    yield from _storage_findings(unit)


def _box_findings(unit: Unit) -> Iterator[_Finding]:
    box = unit.box
    yield "button", box.refusal
    yield "battery", box.battery.warning(unit.static.seconds_needed if unit.static else None)
    yield "mobile", box.modem and box.modem.problem
    yield from ((f"part:{name}", part.problem) for name, part in box.parts.items())


def _base_findings(base: BaseStation) -> Iterator[_Finding]:
    yield "base", base.problem
    yield "untied_base", not base.plan.origin.is_tied and wording.UNTIED_NOTE
    for outlet in base.outlets:
        yield f"link:{outlet.name}", outlet.retry.problem
        if isinstance(outlet, RadioOutlet) and outlet.retry.is_working:
            yield "licence", outlet.licence_warning


def _reference_findings(epoch: Epoch) -> Iterator[_Finding]:
    reference = epoch.reference
    is_network = reference.service not in (None, Service.SINGLE)
    limits = _limits("detail-network-rtk" if is_network else "detail-rtk")
    for id, value, _ in read_reference(epoch, Declaration()):
        if id in limits and (check := limits[id].against(value)).status is Status.FAIL:
            yield id, wording.explain(check)
    is_untied = reference.station and reference.station.id == UNTIED_STATION_ID
    yield "untied_base", is_untied and wording.UNTIED_NOTE
    yield "transformation", reference.has_transformation and wording.TRANSFORMATION_NOTE


def _storage_findings(unit: Unit) -> Iterator[_Finding]:
    job, free = unit.assignment.job, free_bytes(unit)
    if unit.forgetful:
        yield "memory", f"The role would not survive a power cut. {unit.forgetful}"
    if job and not os.path.isfile(job / FILE_NAME):  # noqa: PTH113 - never raises
        yield "job", f"{job} holds no job; check the card, or create it with `field-unit job new`."
    if free is not None and free < LOW_STORAGE_BYTES:
        yield "storage", f"Only {free // 10**6} MB of storage is free; make room."


@cache
def _limits(rule: str) -> dict[str, Check]:
    return occupation_limits(RuleBook.load().rule(rule))


def _without_figures(sentence: str) -> str:
    return "".join(filter(str.isalpha, sentence))
