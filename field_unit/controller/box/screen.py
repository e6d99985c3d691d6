"""What the display shows."""

from collections.abc import Mapping
from datetime import timedelta
from math import ceil
from textwrap import wrap
from typing import Any

from drivers.message import Message
from drivers.panel.display import COLUMNS
from field_unit.language.page_strings import page_strings
from field_unit.language.speaker import Speaker

_ALARM_ROWS = 2


def screen(
    status: Mapping[str, Any], speaker: Speaker, address: str, pin: str | None, turn: int
) -> list[str]:
    """From the unit's status document. Alarms too long for their rows go on at the next turn."""
    strings, epoch = page_strings(speaker.language), status["epoch"] or {}
    used, charge = epoch.get("satellites_used"), status["battery"]
    activity = status["condition"]["activity"]
    state = (
        strings["activity"][activity] if activity else strings["fix"][epoch.get("fix", "absent")]
    )
    solution = state + " SIM" * epoch.get("simulated", False)
    satellites = Message.within("display", "{count} sv", count=sum(used.values())) if used else ""
    figures = [speaker.say(satellites), "" if charge is None else f"{charge}%"]
    pages = [
        rows[at : at + _ALARM_ROWS]
        for rows in (wrap(speaker.say(alarm["message"]), COLUMNS) for alarm in status["alarms"])
        for at in range(0, len(rows), _ALARM_ROWS)
    ]
    alarm = pages[turn % len(pages)] if pages else []
    return [
        _spread(solution, " ".join(filter(None, figures))),
        _spread(*_activity(status, strings, speaker)),
        *[*alarm, "", ""][:_ALARM_ROWS],
        address,
        f"PIN {pin}" if pin else "",
    ]


def _activity(
    status: Mapping[str, Any], strings: Mapping[str, Any], speaker: Speaker
) -> tuple[str, str]:
    if session := status["static"] and status["static"]["session"]:
        left = session["seconds_to_go"]
        recording = speaker.say(Message.within("display", "REC"))
        return session["point"], recording if left is None else str(timedelta(seconds=ceil(left)))
    age = status["epoch"] and status["epoch"]["correction_age"]
    return strings["role"][status["role"]], "" if age is None else f"{age:.0f} s"


def _spread(left: str, right: str) -> str:
    return left[: COLUMNS - len(right) - 1].ljust(COLUMNS - len(right)) + right
