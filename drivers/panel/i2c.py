"""An I2C bus whose failures name the part and the remedy."""

import errno
from collections.abc import Iterator
from contextlib import closing, contextmanager

import smbus2

from drivers.errors import LinkError
from drivers.message import Message, Remedy


@contextmanager
def i2c_bus(number: int, part: Message | str, address: int) -> Iterator[smbus2.SMBus]:
    try:
        with closing(smbus2.SMBus(number)) as bus:
            yield bus
    except OSError as error:
        if error.errno == errno.ENOENT:
            raise LinkError(
                Message("There is no I2C bus {number}.", number=number),
                remedy=Remedy("Switch I2C on, and restart."),
                code="no_i2c_bus",
            ) from error
        if isinstance(error, PermissionError):
            raise LinkError(
                Message("You may not open I2C bus {number}.", number=number),
                remedy=Remedy("Join the i2c group."),
                code="permission_denied",
            ) from error
        raise LinkError(
            Message("The {part} does not answer at {address:#x}.", part=part, address=address),
            remedy=Remedy("Check its power, SDA and SCL wires."),
            code="no_answer",
        ) from error
