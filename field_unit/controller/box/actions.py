"""What the buttons do."""

import asyncio

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.commands import carry_out, start_session
from field_unit.controller.unit.protocol import TakeRole
from field_unit.controller.unit.unit import Unit
from field_unit.operations.static import planning


async def switch_role(unit: Unit) -> None:
    """Between rover and base. A button cannot give a position, so a base needs [base.mark]."""
    role = Role.BASE if unit.assignment.role is Role.ROVER else Role.ROVER
    if role is Role.BASE and unit.permanent_base is None:
        raise InputError(
            Message("The button needs [base.mark]."),
            remedy=Remedy("Set the base up on the page instead."),
            code="no_base_position",
        )
    await carry_out(unit, TakeRole(role=role), lambda _: None)


async def toggle_session(unit: Unit) -> None:
    if unit.static and (recorder := unit.static.logger.recorder):
        await asyncio.to_thread(planning.stop, unit.static.sessions, recorder.session.number)
    elif unit.assignment.job is None:
        raise InputError(
            Message("No job is open."),
            remedy=Remedy("Open or create one first."),
            code="no_job",
        )
    else:
        await start_session(unit, unit.assignment.job, unit.default_session)
