"""The unit's state as JSON. Scripts rely on these keys: add to them, never rename them."""

from dataclasses import asdict

from drivers.epoch import Epoch
from field_unit.controller.base.station import BaseStation
from field_unit.controller.events import Lost, Ready
from field_unit.controller.receiver import Receiver
from field_unit.controller.retry import Retry
from field_unit.controller.rover.corrections import Corrections
from field_unit.controller.rover.feed import Feed
from field_unit.controller.rover.radio_feed import RadioFeed
from field_unit.controller.static.unit_sessions import UnitSessions
from field_unit.controller.tasks import now
from field_unit.controller.unit.alarms import alarms, free_bytes
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.unit import Unit
from field_unit.documents.checks import Document, epoch_document
from field_unit.documents.sessions import session_document
from field_unit.job.sessions import SessionState
from field_unit.rules.reference import station_distance


def status_document(unit: Unit) -> Document:
    assignment, work, epoch, out = (
        unit.assignment,
        unit.work,
        unit.receiver.latest,
        unit.position_out,
    )
    battery, charge = unit.box.battery, unit.box.battery.charge
    return {
        "role": assignment.role,
        "job": assignment.job and str(assignment.job),
        "receiver": _receiver(unit.receiver),
        "epoch": epoch and epoch_document(epoch),
        "corrections": _corrections(work) if isinstance(work, Corrections) else None,
        "reference": _reference(epoch) if epoch and assignment.role is Role.ROVER else None,
        "base": _base(work) if isinstance(work, BaseStation) else None,
        "static": unit.static and _static(unit.static),
        "position_out": out
        and {"address": out.address, "port": out.port, "clients": len(out.clients)},
        "storage": {"free_bytes": free_bytes(unit)},
        "battery": charge and round(charge.percent),
        "power": charge
        and {
            "percent": charge.percent,
            "volts": charge.volts,
            "charging": charge.is_charging,
            "seconds_left": battery.seconds_left,
        },
        "modem": unit.box.modem and asdict(unit.box.modem),
        "alarms": [{"id": id, "message": message} for id, message in alarms(unit).items()],
    }


def _receiver(receiver: Receiver) -> Document:
    state = receiver.state
    ready = state if isinstance(state, Ready) else Ready()
    return {
        "source": str(receiver.source),
        "state": "lost" if isinstance(state, Lost) else "connected" if state else "setting up",
        "identity": ready.identity and str(ready.identity),
        "configured": ready.configured,
        "refused": ready.refused,
        **asdict(receiver.counts),
    }


def _health(retry: Retry) -> Document:
    state = "working" if retry.is_working else "failing" if retry.problem else "starting"
    return {"state": state, "problem": retry.problem and str(retry.problem)}


def _corrections(corrections: Corrections) -> Document:
    def source(feed: Feed) -> Document:
        tuning = feed.tuning if isinstance(feed, RadioFeed) else None
        return {
            "name": feed.name,
            **(_health(feed.retry) if feed in corrections.running else _STANDING_BY),
            "age": feed.observed_at and round(now() - feed.observed_at, 1),
            "radio": tuning and str(tuning),
            **asdict(feed.traffic.summary(now())),
        }

    return {"active": corrections.active.name, "sources": list(map(source, corrections.feeds))}


_STANDING_BY: Document = {"state": "standing by", "problem": None}


def _reference(epoch: Epoch) -> Document:
    known = epoch.reference
    return asdict(known) | {"service": known.service, "distance": station_distance(epoch)}


def _base(base: BaseStation) -> Document:
    plan = base.plan
    return {
        "phase": base.phase,
        "seconds": base.check.seconds,
        "seconds_needed": base.check.needed,
        "origin": plan.origin,
        "name": plan.name,
        "mark": plan.mark and plan.mark._asdict(),
        "antenna": str(plan.antenna),
        "antenna_height": plan.antenna.vertical_height,
        "broadcast_xyz": plan.phase_centre,
        "started": plan.started,
        "resumed": base.is_resumed,
        "outputs": [
            {"name": each.name, **_health(each.retry), "bytes_sent": each.bytes_sent}
            | each.details()
            for each in base.outlets
        ],
    }


def _static(static: UnitSessions) -> Document:
    recorder, session = static.logger.recorder, None
    if recorder:
        state = SessionState.LOGGING if recorder.session.parts else SessionState.WAITING
        session = session_document(static.sessions, recorder.assessment, state, recorder.problem)
    later = (
        each for each in static.planned if not recorder or each.number != recorder.session.number
    )
    return {
        "session": session,
        "planned": [{"session": each.number, "start": each.timing.start} for each in later],
    }
