"""Questions to a radio over its serial port."""

import asyncio
from collections.abc import Callable, Collection
from contextlib import suppress

from drivers.errors import InputError
from drivers.links.link import Link
from drivers.message import Message, Remedy
from drivers.radios.settings import RadioKey

ANSWER_SECONDS = 1.0
_MAX_ANSWER_BYTES = 4096


async def hear(link: Link, seconds: float, is_whole: Callable[[bytes], object]) -> bytes:
    """The bytes received, once `is_whole` accepts them or the time is up."""
    heard = b""
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            while not is_whole(heard):
                heard = (heard + await link.read())[-_MAX_ANSWER_BYTES:]
    return heard


async def ask(link: Link, question: bytes, is_whole: Callable[[bytes], object]) -> bytes:
    await link.write(question)
    return await hear(link, ANSWER_SECONDS, is_whole)


def one_of(value: int | None, default: int, allowed: Collection[int], key: RadioKey) -> int:
    """The setting, or its default if it is not given. One that is not allowed is refused."""
    if value is None or value in allowed:
        return default if value is None else value
    spelt = key.name.lower()  # as the settings file has it, which a form does not show
    if isinstance(allowed, range):
        remedy = Remedy(
            cli="Choose {key} from {least} to {most}.",
            page="Choose from {least} to {most}.",
            key=spelt,
            least=min(allowed),
            most=max(allowed),
        )
    else:
        remedy = Remedy(
            cli="Choose {key} from {choices}.",
            page="Choose from {choices}.",
            key=spelt,
            choices=allowed,
        )
    raise InputError(
        Message("This radio has no {key} {value}.", key=key, value=value),
        remedy=remedy,
        code="bad_radio_setting",
    )
