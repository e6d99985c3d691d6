"""One open link to a receiver: reads it into epochs, and carries conversations over it."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from drivers.epoch import Epoch
from drivers.errors import LinkError
from drivers.framing.framer import Framer
from drivers.framing.frames import Frame, UbxFrame
from drivers.links.link import Link
from drivers.message import Message, Remedy
from drivers.receivers.conversation import Conversation, Request
from drivers.receivers.decoder import Decoder
from field_unit.controller.tasks import now

T = TypeVar("T")


class Connection:
    """The decoding and the requests of one open link, which end when it does."""

    def __init__(
        self,
        link: Link,
        name: str,
        on_frames: Callable[[list[Frame]], None],
        on_epoch: Callable[[Epoch], None],
        byte_listeners: Sequence[Callable[[bytes], None]] = (),
    ) -> None:
        self.framer = Framer()
        # A brown-out too short to be silence leaves a u-blox talking, but with its own settings.
        self.is_configured = False
        self._link, self._name, self._byte_listeners = link, name, byte_listeners
        self._on_frames, self._on_epoch = on_frames, on_epoch
        self._decoder = Decoder()
        self._writing = asyncio.Lock()
        self._awaited: tuple[Request, asyncio.Future[UbxFrame]] | None = None

    async def listen(self, silence_seconds: float | None) -> None:
        """Returns at the end of a capture. Raises after `silence_seconds` with no valid frame."""
        try:
            async with asyncio.timeout(silence_seconds) as watchdog:
                while data := await self._link.read():
                    for listener in self._byte_listeners:
                        listener(data)
                    frames = self.framer.feed(data)
                    if silence_seconds and any(map(self._shows_health, frames)):
                        watchdog.reschedule(now() + silence_seconds)
                    self._take(frames)
                    await asyncio.sleep(0)  # a capture never waits, and would starve its reader
        except TimeoutError:
            raise self._silence(silence_seconds) from None
        finally:
            self._take(self.framer.finish())
            for epoch in self._decoder.finish():
                self._on_epoch(epoch)

    async def write(self, data: bytes) -> None:
        async with self._writing:  # so that a command never lands inside a correction
            await self._link.write(data)

    async def converse(self, conversation: Conversation[T], answer_seconds: float, tries: int) -> T:
        """`listen` must be running, because it is what hears the answers."""
        try:
            request = next(conversation)
            while True:
                request = conversation.send(await self._ask(request, answer_seconds, tries))
        except StopIteration as finished:
            result: T = finished.value
            return result

    def decode(self, frames: Sequence[Frame]) -> None:
        """Also takes frames from elsewhere, such as a caster, which then enter the evidence."""
        for epoch in self._decoder.feed(frames):
            self._on_epoch(epoch)

    def forget(self) -> None:
        """Drops the epoch being gathered and the decoder's state, which earlier settings made."""
        self._decoder = Decoder()

    def _silence(self, seconds: float | None) -> LinkError:
        source = self._name
        return LinkError(
            Message(
                "{source} sent no valid message as set up for {seconds:g} s.",
                source=source,
                seconds=seconds,
            )
            if self.is_configured
            else Message(
                "{source} sent no valid message for {seconds:g} s.", source=source, seconds=seconds
            ),
            remedy=Remedy("Check the receiver's power, cable and baud rate."),
            code="receiver_silent",
        )

    def _shows_health(self, frame: Frame) -> bool:
        return isinstance(frame, UbxFrame) or not self.is_configured

    async def _ask(self, request: Request, answer_seconds: float, tries: int) -> UbxFrame | None:
        await asyncio.sleep(request.pause_before)
        for _ in range(tries):
            answer: asyncio.Future[UbxFrame] = asyncio.get_running_loop().create_future()
            self._awaited = request, answer
            with suppress(TimeoutError):
                async with asyncio.timeout(answer_seconds):
                    await self.write(request.data)
                    return await answer
        return None

    def _take(self, frames: list[Frame]) -> None:
        if self._awaited and not self._awaited[1].done():
            request, answer = self._awaited
            for frame in frames:
                if isinstance(frame, UbxFrame) and request.is_answer(frame):
                    answer.set_result(frame)
                    break
        self._on_frames(frames)
        self.decode(frames)
