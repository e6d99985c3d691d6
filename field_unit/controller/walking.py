"""Runs a walk against a receiver, until it is cancelled or the data run out."""

from collections.abc import AsyncGenerator, Callable
from contextlib import aclosing

from drivers.links.link import Source
from drivers.message import Message
from field_unit.controller.events import Event, Lost, Ready
from field_unit.survey.occupation import FinishedOccupation
from field_unit.survey.walking import Step, Walk


async def run_walk(
    source: Source,
    events: AsyncGenerator[Event, None],
    walk: Walk,
    on_step: Callable[[Step], None],
    on_warning: Callable[[Message], None],
) -> AsyncGenerator[FinishedOccupation, None]:
    """Each occupation that is to be stored."""
    receiver = None
    async with aclosing(events):
        async for event in events:
            if isinstance(event, Lost):
                on_warning(Message("{problem} Trying again.", problem=event.error))
            elif isinstance(event, Ready):
                walk.begin_after(event.lead_in)
                receiver = str(event.identity) if event.identity else None
                for warning in event.all_warnings:
                    on_warning(warning)
            elif step := walk.add(event):
                on_step(step)
                if taken := step.taken:
                    yield FinishedOccupation(
                        taken.evidence(),
                        str(source),
                        receiver,
                        replayed=not source.is_live,
                        rule=taken.rule.id,
                    )
