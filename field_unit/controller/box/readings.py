"""What a box's parts last read, and how each is faring."""

from collections import defaultdict

from drivers.message import Message, Term
from drivers.system.modem import Modem
from field_unit.controller.box.battery import Battery
from field_unit.controller.box.settings import BatterySection
from field_unit.controller.retry import Retry


class Part(Term):
    """An optional part of a box."""

    LAMPS = "lamps"
    BUTTONS = "buttons"
    DISPLAY = "display"
    GAUGE = "gauge"
    MODEM = "modem"
    CLOCK = "clock"


class Readings:
    """The state of the box, which `Box` writes and the status and the alarms read."""

    def __init__(self, gauge: BatterySection | None) -> None:
        self.battery = Battery(gauge.warn_percent, gauge.shutdown_percent) if gauge else Battery()
        self.modem: Modem | None = None
        self.parts: defaultdict[Part, Retry] = defaultdict(Retry)
        self.refusal: Message | None = None  # of the last press of a button, for a while
