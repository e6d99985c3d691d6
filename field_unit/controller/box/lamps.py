"""What each lamp shows."""

from collections.abc import Mapping
from enum import Enum
from typing import Any

from drivers.epoch import SOLVED_FIXES

_FRESH_SECONDS = 6


class Light(Enum):
    """A lamp's pattern: lit or dark in each quarter of a second."""

    OFF = (False,) * 4
    STEADY = (True,) * 4
    BLINKING = (True, True, False, False)
    FLASHING = (True, False, True, False)  # something is wrong


def lights(status: Mapping[str, Any]) -> dict[str, Light]:
    """From the unit's status document."""
    alarms = {alarm["id"] for alarm in status["alarms"]}
    role, receiver, power = status["role"], status["receiver"], status["power"] or {}
    fix = status["epoch"]["fix"] if status["epoch"] else "none"
    outputs = status["base"]["outputs"] if status["base"] else ()
    sources = status["corrections"]["sources"] if status["corrections"] else ()
    session = status["static"] and status["static"]["session"]
    is_sending = any(each["state"] == "working" for each in outputs) and (
        status["base"]["phase"] == "sending"
    )
    is_hearing = any(each["age"] is not None and each["age"] < _FRESH_SECONDS for each in sources)
    enough = ("fixed",) if role == "rover" else (*SOLVED_FIXES, "base")
    return {
        "base": _light(role == "base", is_sending, is_wrong="base" in alarms),
        "rover": _light(role == "rover", is_hearing),
        "satellite": _light(fix != "none", fix not in enough, "receiver" in alarms),
        "card": _light(
            status["job"],
            session and session["state"] == "logging",
            is_wrong=alarms & {"static", "storage", "job"},
        ),
        "bluetooth": _light(receiver["source"].startswith("bt://") and status["epoch"]),
        "power": _light(power.get("charging")),
        "battery": _light(power, (power.get("percent") or 0) < 50, is_wrong="battery" in alarms),
    }


def _light(is_lit: object, is_blinking: object = False, is_wrong: object = False) -> Light:
    if is_wrong:
        return Light.FLASHING
    return Light.OFF if not is_lit else Light.BLINKING if is_blinking else Light.STEADY
