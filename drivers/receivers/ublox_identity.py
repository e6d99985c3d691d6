"""Asks a receiver whether it is a u-blox, and which."""

import re
from dataclasses import dataclass

from drivers.framing.frames import UbxFrame
from drivers.message import Message
from drivers.receivers.conversation import Conversation, Request

_MON_VER = b"\x0a\x04"
VERSION_POLL = UbxFrame.build(_MON_VER).raw


@dataclass(frozen=True, slots=True)
class Identity:
    """A u-blox receiver's model and firmware, as MON-VER gives them."""

    model: str
    firmware: str
    protocol: float | None

    @property
    def is_generation_9(self) -> bool:
        return self.protocol is not None and 27 <= self.protocol < 34

    @property
    def message(self) -> Message:
        return Message(
            "u-blox {model}, firmware {firmware}", model=self.model, firmware=self.firmware
        )

    def __str__(self) -> str:
        return str(self.message)


def identify() -> Conversation[Identity | None]:
    """None for a receiver of another make, which ignores the question."""
    answer = yield Request(VERSION_POLL, is_version)
    return None if answer is None else read_identity(answer)


def read_identity(version: UbxFrame) -> Identity:
    payload = version.payload
    # The software and hardware versions, then lines such as `MOD=ZED-F9P`.
    lines = "\n".join(_text(payload[at : at + 30]) for at in range(40, len(payload), 30))
    facts = dict(re.findall(r"^(\w+)[= ](.+)$", lines, re.MULTILINE))
    protocol = re.match(r"\d+\.\d+", facts.get("PROTVER", ""))
    return Identity(
        model=facts.get("MOD", f"hardware {_text(payload[30:40])}"),
        firmware=facts.get("FWVER", _text(payload[:30])),
        protocol=float(protocol[0]) if protocol else None,
    )


def is_version(frame: UbxFrame) -> bool:
    return frame.identity == _MON_VER and len(frame.payload) >= 40


def _text(field: bytes) -> str:
    return re.split(rb"[^ -~]", field)[0].decode("ascii").strip()
