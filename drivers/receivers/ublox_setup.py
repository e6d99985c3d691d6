"""Sets a generation 9 u-blox's keys, each group acknowledged and then read back."""

from collections.abc import Iterable

from pyubx2 import UBX_CONFIG_DATABASE, UBXMessage, val2bytes

from drivers.errors import DeviceError, LinkError
from drivers.framing.frames import UbxFrame
from drivers.message import Message, Remedy
from drivers.receivers.conversation import Conversation, Request
from drivers.receivers.ublox_keys import KeyGroup, Purpose

_VALSET, _VALGET = b"\x06\x8a", b"\x06\x8b"
_ACK, _NAK = b"\x05\x01", b"\x05\x00"
# RAM only: a power cycle gives the owner their own configuration back.
_SET_IN_RAM, _GET_FROM_RAM, _NO_TRANSACTION = 1, 0, 0
_RESTART_SECONDS = 0.5
_VALUE_BYTES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 8}  # by the size bits of a key's id
_CHECK_FIRMWARE = Remedy(
    "Check that this model and firmware support the value, or update the firmware."
)


def configure(groups: Iterable[KeyGroup]) -> Conversation[list[Purpose]]:
    """Returns the purposes of the optional groups that this firmware refused."""
    refused = []
    for group in groups:
        refusal = yield from _apply(group)
        if refusal and group.required:
            raise refusal
        if refusal:
            refused.append(group.purpose)
    return refused


def _apply(group: KeyGroup) -> Conversation[DeviceError | None]:
    """Returns the receiver's refusal, which is only raised for a required group."""
    wanted = {}
    for name, value in group.values.items():
        key, kind = UBX_CONFIG_DATABASE[name]
        wanted[key] = val2bytes(value, kind)
    # Writing what is already there could restart tracking and cost the surveyor the fix.
    if (yield from _read(list(wanted))) == wanted:
        return None
    command = UBXMessage.config_set(_SET_IN_RAM, _NO_TRANSACTION, list(group.values.items()))
    answer = yield Request(command.serialize(), _answers_set)
    if answer is None:
        raise LinkError(
            Message("The receiver did not answer its {purpose} setting.", purpose=group.purpose),
            remedy=Remedy("Check the cable and that no other program is using the port."),
            code="no_answer",
        )
    if answer.identity == _NAK:
        return DeviceError(
            Message("The receiver refused its {purpose} setting.", purpose=group.purpose),
            remedy=_CHECK_FIRMWARE,
            code="setting_refused",
        )
    pause = _RESTART_SECONDS if group.restarts_tracking else 0.0
    if (yield from _read(list(wanted), pause)) == wanted:
        return None
    return DeviceError(
        Message("The receiver did not keep its {purpose} setting.", purpose=group.purpose),
        remedy=_CHECK_FIRMWARE,
        code="setting_not_kept",
    )


def _read(keys: list[int], pause: float = 0.0) -> Conversation[dict[int, bytes] | None]:
    def is_answer(frame: UbxFrame) -> bool:
        if frame.identity == _VALGET:
            return set(_values(frame.payload)) == set(keys)  # not a late answer to an earlier poll
        return frame.identity == _NAK and frame.payload == _VALGET

    poll = UBXMessage.config_poll(_GET_FROM_RAM, 0, keys)
    answer = yield Request(poll.serialize(), is_answer, pause)
    return _values(answer.payload) if answer and answer.identity == _VALGET else None


def _answers_set(frame: UbxFrame) -> bool:
    return frame.identity in (_ACK, _NAK) and frame.payload == _VALSET


def _values(payload: bytes) -> dict[int, bytes]:
    values, rest = {}, payload[4:]
    while len(rest) > 4:
        key = int.from_bytes(rest[:4], "little")
        end = 4 + _VALUE_BYTES.get(key >> 28 & 7, len(rest))
        values[key], rest = rest[4:end], rest[end:]
    return values
