"""A receiver's bytes just as they come, with nothing configured and nothing left out."""

import asyncio
from contextlib import closing, suppress

from drivers.errors import LinkError
from drivers.links.link import Source
from drivers.message import Message, Remedy
from field_unit.controller.receiver import Receiver

MAX_SECONDS = 900
_MAX_BYTES = 50_000_000


async def capture(source: Source, seconds: float) -> bytes:
    """If the link is lost, what came before is kept: it may show why."""
    captured = bytearray()
    with closing(await source.open()) as link, suppress(TimeoutError, LinkError):
        async with asyncio.timeout(seconds):
            while len(captured) < _MAX_BYTES and (data := await link.read()):
                captured += data
    return _unless_silent(source, captured)


async def capture_running(receiver: Receiver, seconds: float) -> bytes:
    captured = bytearray()

    def keep(data: bytes) -> None:
        captured.extend(data[: _MAX_BYTES - len(captured)])

    receiver.byte_listeners.append(keep)
    try:
        await asyncio.sleep(seconds)
    finally:
        receiver.byte_listeners.remove(keep)
    return _unless_silent(receiver.source, captured)


def _unless_silent(source: Source, captured: bytearray) -> bytes:
    if not captured:
        raise LinkError(
            Message("{source} sent nothing.", source=source),
            remedy=Remedy("Check the receiver's power and cable."),
            code="receiver_silent",
        )
    return bytes(captured)
