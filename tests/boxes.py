"""A box's parts, faked at the level of registers and of programs' output."""

import errno
import json
import os

import numpy as np
from PIL import Image


class Bus:
    """Stands for smbus2.SMBus. Each device is a dict of 16-bit registers, or an `Oled`."""

    def __init__(self):
        self.devices = {}

    def __call__(self, _number):
        return self

    def read_i2c_block_data(self, address, register, length):
        return list((self._device(address)[register] & 0xFFFF).to_bytes(length, "big"))

    def write_i2c_block_data(self, address, control, data):
        self._device(address).take(control, data)

    def close(self):
        pass

    def _device(self, address):
        if address not in self.devices:
            raise OSError(errno.EREMOTEIO, os.strerror(errno.EREMOTEIO))
        return self.devices[address]


class Oled:
    """An SSD1306's memory: eight pages of 128 columns, with a byte's low bit at the top."""

    def __init__(self):
        self.is_on, self.frame, self._assignments = False, None, []

    def take(self, control, data):
        if control == 0x40:
            self._assignments += data
            if len(self._assignments) == 1024:
                self.frame, self._assignments = self._assignments, []
        elif data in ([0xAE], [0xAF]):
            self.is_on = data == [0xAF]

    @property
    def image(self):
        pages = np.array(self.frame, np.uint8).reshape(8, 128)
        return Image.fromarray(np.unpackbits(pages, axis=0, bitorder="little").astype(bool))

    def picture(self):
        """In characters, for a failure's message."""
        rows = np.where(self.image, "#", " ") if self.frame else []
        return "\n".join(map("".join, rows))


def max17048(percent, an_hour=0.0):
    return {0x08: 0x0012, 0x02: 48_640, 0x04: round(percent * 256), 0x16: round(an_hour / 0.208)}


def mmcli_says(state, reason="--", registration="home"):
    """In the shape that mmcli 1.20 prints."""
    generic = {
        "state": state, "state-failed-reason": reason, "access-technologies": ["lte"],
        "signal-quality": {"recent": "yes", "value": "70"}, "ports": ["ttyUSB2 (at)", "lo (net)"],
    }  # fmt: skip
    network = {"operator-name": "Turkcell", "registration-state": registration}
    return f"echo '{json.dumps({'modem': {'generic': generic, '3gpp': network}})}'"
