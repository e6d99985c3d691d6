"""Builds the unit's status, whose types are in documents/unit_status.py."""

from drivers.epoch import Epoch
from drivers.system.modem import Modem
from field_unit.controller.base.station import BaseStation
from field_unit.controller.box.battery import Battery
from field_unit.controller.events import Lost, Ready
from field_unit.controller.position_out import PositionOut
from field_unit.controller.receiver import Receiver
from field_unit.controller.retry import Retry
from field_unit.controller.rover.corrections import Corrections
from field_unit.controller.rover.feed import Feed
from field_unit.controller.rover.radio_feed import RadioFeed
from field_unit.controller.static.unit_sessions import UnitSessions
from field_unit.controller.tasks import now
from field_unit.controller.unit.alarms import alarms, free_bytes
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.condition import condition
from field_unit.controller.unit.unit import Unit
from field_unit.documents.coordinates import geodetic_document
from field_unit.documents.corrections import reference_document, traffic_document
from field_unit.documents.epochs import epoch_document
from field_unit.documents.sessions import session_document
from field_unit.documents.unit_status import (
    BaseStatus,
    CorrectionsStatus,
    LinkState,
    LinkStatus,
    ModemStatus,
    PositionOutStatus,
    PowerStatus,
    ReceiverState,
    ReceiverStatus,
    ReferenceStatus,
    SourceStatus,
    StaticStatus,
    UnitStatus,
)
from field_unit.job.sessions import SessionState
from field_unit.rules.technique import station_distance


def status_document(unit: Unit) -> UnitStatus:
    assignment, running, epoch = unit.assignment, unit.running_role, unit.receiver.latest
    battery = unit.box.battery
    base = _base(running) if isinstance(running, BaseStation) else None
    static, raised = _static(unit.static) if unit.static else None, alarms(unit)
    fix, logs = epoch.fix if epoch else None, "static" not in raised
    return {
        "role": assignment.role,
        "condition": condition(assignment.role, fix, base, static, logs=logs),
        "job": str(assignment.job) if assignment.job else None,
        "receiver": _receiver(unit.receiver),
        "epoch": epoch_document(epoch) if epoch else None,
        "corrections": _corrections(running) if isinstance(running, Corrections) else None,
        "reference": _reference(epoch) if epoch and assignment.role is Role.ROVER else None,
        "base": base,
        "static": static,
        "position_out": _position_out(unit.position_out) if unit.position_out else None,
        "storage": {"free_bytes": free_bytes(unit)},
        "battery": round(battery.charge.percent) if battery.charge else None,
        "power": _power(battery),
        "modem": _modem(unit.box.modem) if unit.box.modem else None,
        "alarms": [{"id": id, "message": message} for id, message in raised.items()],
    }


def _receiver(receiver: Receiver) -> ReceiverStatus:
    event, counts = receiver.state, receiver.counts
    ready = event if isinstance(event, Ready) else Ready()
    state = ReceiverState.CONNECTED if event else ReceiverState.SETTING_UP
    return {
        "source": str(receiver.source),
        "state": ReceiverState.LOST if isinstance(event, Lost) else state,
        "identity": ready.identity.message if ready.identity else None,
        "configured": ready.configured,
        "refused": ready.refused,
        "warnings": ready.all_warnings,
        "frames": counts.frames,
        "bad_checksums": counts.bad_checksums,
        "dropped_bytes": counts.dropped_bytes,
    }


def _link(name: str, retry: Retry | None) -> LinkStatus:
    """A link that is not being tried has no retry."""
    if retry is None:
        return {"name": name, "state": LinkState.STANDING_BY, "problem": None}
    state = LinkState.FAILING if retry.problem else LinkState.STARTING
    return {
        "name": name,
        "state": LinkState.WORKING if retry.is_working else state,
        "problem": retry.problem.message if retry.problem else None,
    }


def _corrections(corrections: Corrections) -> CorrectionsStatus:
    def source(feed: Feed) -> SourceStatus:
        tuning = feed.tuning if isinstance(feed, RadioFeed) else None
        return {
            **_link(feed.name, feed.retry if feed in corrections.running else None),
            "age": None if feed.observed_at is None else round(now() - feed.observed_at, 1),
            "radio": tuning.message if tuning else None,
            **traffic_document(feed.traffic.summary(now())),
        }

    return {"active": corrections.active.name, "sources": list(map(source, corrections.feeds))}


def _reference(epoch: Epoch) -> ReferenceStatus:
    return {**reference_document(epoch.reference), "distance": station_distance(epoch)}


def _base(base: BaseStation) -> BaseStatus:
    plan = base.plan
    return {
        "phase": base.phase,
        "seconds": base.check.seconds,
        "seconds_needed": base.check.needed,
        "origin": plan.origin,
        "name": plan.name,
        "mark": geodetic_document(plan.mark) if plan.mark else None,
        "antenna": plan.antenna.message,
        "antenna_height": plan.antenna.vertical_height,
        "broadcast_xyz": plan.phase_centre,
        "started": plan.started,
        "resumed": base.is_resumed,
        "outputs": [
            {**_link(each.name, each.retry), "bytes_sent": each.bytes_sent, **each.details()}
            for each in base.outlets
        ],
    }


def _static(static: UnitSessions) -> StaticStatus:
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


def _position_out(server: PositionOut) -> PositionOutStatus:
    return {"address": server.address, "port": server.port, "clients": len(server.clients)}


def _power(battery: Battery) -> PowerStatus | None:
    if battery.charge is None:
        return None
    return {
        "percent": battery.charge.percent,
        "volts": battery.charge.volts,
        "charging": battery.charge.is_charging,
        "seconds_left": battery.seconds_left,
    }


def _modem(modem: Modem) -> ModemStatus:
    return {
        "state": modem.state,
        "registration": modem.registration,
        "operator": modem.operator,
        "technology": modem.technology,
        "signal": modem.signal,
        "bytes_used": modem.bytes_used,
    }
