"""Logging in the foreground, on a receiver opened for the purpose."""

import asyncio
import sys
from collections.abc import Callable
from contextlib import aclosing

from drivers.links.capture import CaptureSource
from drivers.receivers.settings import ReceiverSettings
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.terminal.output import complain, countdown
from field_unit.cli.terminal.signals import until_stopped
from field_unit.controller.receiver import Receiver
from field_unit.controller.static.logger import SessionLogger
from field_unit.controller.static.packer import Packer
from field_unit.controller.static.streams import (
    captured_frames,
    live_frames,
    require_raw,
    require_raw_capture,
)
from field_unit.controller.tasks import forever, together
from field_unit.job.sessions import Sessions
from field_unit.survey.static.session import Session

_REDRAW_SECONDS = 0.5


async def log_here(
    sessions: Sessions, text: str, baud: int | None, begin: Callable[[bool], Session]
) -> int:
    """`begin` is called once raw data are known to come. Returns the last session's number."""
    async with open_source(text, baud) as source:
        receiver, packer = Receiver(source, ReceiverSettings()), Packer(sessions.job)
        is_capture = isinstance(source, CaptureSource)
        stream = (
            captured_frames(source.path)
            if isinstance(source, CaptureSource)
            else live_frames(receiver)
        )
        logger = SessionLogger(sessions, stream, lambda: receiver.identity)

        async def log() -> None:
            await (
                require_raw_capture(source.path)
                if isinstance(source, CaptureSource)
                else require_raw(receiver)
            )
            await together(logger.follow(begin(is_capture), packer.add), _stop_on_signal(logger))
            await packer.idle()

        async with aclosing(stream):
            running = forever() if is_capture else receiver.run(persistent=False)
            await together(running, log(), packer.run(), _show(logger))
    return logger.number


async def _stop_on_signal(logger: SessionLogger) -> None:
    await until_stopped()
    await asyncio.to_thread(logger.sessions.set, logger.number, stop_asked=True)
    await forever()


async def _show(logger: SessionLogger) -> None:
    """A line redrawn in place on a terminal; elsewhere one for each minute."""
    shown: object = None
    while True:
        await asyncio.sleep(_REDRAW_SECONDS)
        if recorder := logger.recorder:
            seconds, satellites = recorder.assessment.seconds_to_go, recorder.logged.satellites
            seen = ", ".join(f"{system} {count}" for system, count in satellites.items())
            line = recorder.problem or f"To go: {countdown(seconds)}. {seen}"
            state = recorder.problem, seconds and seconds // 60
            if sys.stderr.isatty() and not recorder.problem:
                print(f"\x1b[K{line[:79]}", end="\r", file=sys.stderr, flush=True)
            elif state != shown:
                complain(line)
            shown = state
