"""Lines of text on a 128 by 64 OLED."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from drivers.errors import LinkError
from drivers.message import Message, Remedy
from drivers.panel.i2c import i2c_bus

ADDRESS = 0x3C
COLUMNS, ROWS = 21, 6
_ROW_PIXELS = 10.6


@contextmanager
def display(model: str, number: int, address: int) -> Iterator[Callable[[Sequence[str]], None]]:
    try:
        from luma.core.error import DeviceNotFoundError
        from luma.core.interface.serial import i2c
        from luma.oled import device
        from PIL import Image, ImageDraw, ImageFont
    except ImportError as error:
        raise LinkError(
            Message("The panel needs the pi extra."),
            remedy=Remedy("Run the install script."),
            code="not_installed",
        ) from error
    font = ImageFont.load_default_imagefont()  # 6 pixels to a letter

    def show(lines: Sequence[str]) -> None:
        image = Image.new("1", oled.size)
        for row, line in enumerate(lines):
            ImageDraw.Draw(image).text((1, int(row * _ROW_PIXELS)), _plain(line), 1, font)
        oled.display(image)

    with i2c_bus(number, Message.within("I2C part", "display"), address) as bus:
        try:
            oled = getattr(device, model)(i2c(bus, address=address))
            oled.cleanup = lambda: None  # luma would use the bus at exit, when it is closed
            try:
                yield show
            finally:
                oled.hide()  # or it would go on showing the last fix
        except DeviceNotFoundError as error:
            raise OSError from error


def _plain(text: str) -> str:
    """The font lacks Turkish letters, which stay legible without their dots and hooks."""
    return unicodedata.normalize("NFKD", text.replace("ı", "i")).encode("ascii", "ignore").decode()
