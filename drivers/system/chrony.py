"""GNSS time for chrony, which steers the system's clock so that the unit needs no privilege."""

import socket
import struct
import time
from datetime import datetime

from drivers.errors import LinkError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason

# Its SOCK reference clock: the system's time, the true time's lead, pulse, leap, padding, magic.
_SAMPLE = struct.Struct("@lldiiii")
_MAGIC = 0x534F434B


def tell_time(address: str, gnss_time: datetime) -> None:
    seconds, nanoseconds = divmod(time.time_ns(), 10**9)
    lead = gnss_time.timestamp() - seconds - nanoseconds / 1e9
    try:
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as link:
            link.setblocking(False)
            link.sendto(_SAMPLE.pack(seconds, nanoseconds // 1000, lead, 0, 0, 0, _MAGIC), address)
    except OSError as error:
        raise LinkError(
            Message("Cannot give chrony the time ({reason}).", reason=os_reason(error)),
            remedy=Remedy("Check that it runs."),
            code="chrony_unreachable",
        ) from error
