"""How the unit is doing, by what its role needs. Only a rover needs a fixed solution."""

from drivers.epoch import SOLVED_FIXES, Fix
from field_unit.controller.base.station import Phase
from field_unit.controller.unit.assignment import Role
from field_unit.documents.unit_status import (
    Activity,
    BaseStatus,
    Condition,
    Level,
    LinkState,
    StaticStatus,
)
from field_unit.job.sessions import SessionState

_OF_A_ROVER = {Fix.FIXED: Level.GOOD, Fix.FLOAT: Level.WARN}


def condition(
    role: Role, fix: Fix | None, base: BaseStatus | None, static: StaticStatus | None, *, logs: bool
) -> Condition:
    """`logs` is false while the logging has a problem."""
    activity, level = None, Level.BAD
    if fix and role is Role.ROVER:
        level = _OF_A_ROVER.get(fix, Level.BAD)
    elif fix and role is Role.IDLE:
        activity, level = Activity.IDLE, Level.QUIET
    elif fix in (*SOLVED_FIXES, Fix.BASE):
        activity, level = _of_a_base(base) if role is Role.BASE else _of_a_logger(static, logs)
    return {"activity": activity, "level": level}


def _of_a_base(base: BaseStatus | None) -> tuple[Activity, Level]:
    if base is None or base["phase"] == Phase.REFUSED:
        return Activity.NOT_SENDING, Level.BAD
    if base["phase"] == Phase.SURVEYING:
        return Activity.SURVEYING, Level.WARN
    states = {output["state"] for output in base["outputs"]}
    if base["phase"] == Phase.SENDING and LinkState.WORKING in states:
        return Activity.SENDING, Level.WARN if LinkState.FAILING in states else Level.GOOD
    if states == {LinkState.FAILING}:
        return Activity.NOT_SENDING, Level.BAD
    return Activity.STARTING, Level.WARN


def _of_a_logger(static: StaticStatus | None, logs: bool) -> tuple[Activity, Level]:
    if static is None or not logs:
        return Activity.NOT_LOGGING, Level.BAD
    if static["session"] is None:
        return Activity.READY, Level.QUIET
    if static["session"]["state"] == SessionState.LOGGING:
        return Activity.LOGGING, Level.GOOD
    return Activity.STARTING, Level.WARN
