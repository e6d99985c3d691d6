"""Reads the user's name for a receiver."""

import re
import stat
from pathlib import Path

from drivers.errors import InputError
from drivers.links.capture import CaptureSource
from drivers.links.link import Source
from drivers.links.sockets import BluetoothSource, TcpSource
from drivers.message import Message, Remedy

_TCP = re.compile(r"tcp://(?:\[([0-9a-fA-F:.]+)\]|([^\s:/@]+)):(\d{1,5})/?")
_BLUETOOTH = re.compile(r"bt://((?:[0-9a-fA-F]{2}:){5}[0-9a-fA-F]{2})(?:/([1-9]|[12]\d|30))?")


def parse_source(text: str, baud: int | None = None, *, may_be_unplugged: bool = False) -> Source:
    if (tcp := _TCP.fullmatch(text)) and 0 < int(tcp[3]) < 65536:
        return TcpSource(tcp[1] or tcp[2], int(tcp[3]))
    if bluetooth := _BLUETOOTH.fullmatch(text):
        return BluetoothSource(bluetooth[1].upper(), int(bluetooth[2] or 1))
    try:
        mode = Path(text).stat().st_mode
    except (OSError, ValueError):
        mode = 0
    if stat.S_ISREG(mode) or stat.S_ISFIFO(mode):
        return CaptureSource(Path(text))
    if text == "usb" or text.startswith("/" if may_be_unplugged else "/dev/") or stat.S_ISCHR(mode):
        from drivers.links.serial_port import SerialSource

        return SerialSource(None if text == "usb" else text, baud)
    shown = re.sub(r"//.*@", "//…@", text)  # it may be a caster's URL, with a password
    raise InputError(
        Message("There is no receiver or capture called {name!r}.", name=shown),
        remedy=Remedy(
            "Give a capture file, a serial device, usb, tcp://HOST:PORT, "
            "bt://AA:BB:CC:DD:EE:FF or sim."
        ),
        code="no_such_source",
    )
