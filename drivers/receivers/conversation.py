"""A dialogue with a receiver, written without I/O so that the caller owns ports and timers."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import TypeVar

from drivers.framing.frames import UbxFrame

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Request:
    """Bytes to send to a receiver, and how to recognise its answer."""

    data: bytes
    is_answer: Callable[[UbxFrame], bool]
    pause_before: float = 0.0


# Yields requests and is sent each one's answer, or None if none came.
Conversation = Generator[Request, UbxFrame | None, T]
