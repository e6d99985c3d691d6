"""The cellular modem, as ModemManager reports it."""

import json
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from drivers.errors import LinkError
from drivers.message import Message, Remedy, Term

_INTERFACES = Path("/sys/class/net")
_ANSWER_SECONDS = 10


class State(Term):
    """How far a modem has come towards a data connection."""

    NO_SIM = "no SIM"
    LOCKED = "SIM locked"
    FAILED = "failed"
    OFF = "off"
    NO_COVERAGE = "no coverage"
    DENIED = "denied"
    NO_DATA = "no data"
    CONNECTED = "connected"


_PROBLEMS = {
    State.NO_SIM: Message(
        "The modem has no SIM that it can read.",
        remedy=Remedy("Switch off, and seat the card again."),
    ),
    State.LOCKED: Message(
        "The SIM asks for its PIN.", remedy=Remedy("Switch the PIN off in a phone.")
    ),
    State.FAILED: Message(
        "The modem has failed.", remedy=Remedy("Check its power, and plug it in again.")
    ),
    State.OFF: Message(
        "The modem is not switched on.", remedy=Remedy("Wait, or check that its APN is set up.")
    ),
    State.NO_COVERAGE: Message(
        "There is no mobile coverage here.", remedy=Remedy("Check the modem's antenna, or move.")
    ),
    State.DENIED: Message(
        "The mobile network refuses this SIM or modem.", remedy=Remedy("Ask the operator.")
    ),
    State.NO_DATA: Message(
        "The modem is on the network but has no data.",
        remedy=Remedy("Check the APN and the credit."),
    ),
}


@dataclass(frozen=True, slots=True)
class Modem:
    """One reading of the cellular modem."""

    state: State
    registration: str | None
    operator: str | None
    technology: str | None
    signal: int | None  # per cent
    bytes_used: int | None  # in and out, since its interface appeared

    @property
    def problem(self) -> Message | None:
        return _PROBLEMS.get(self.state)


def read_modem() -> Modem:
    command = ["mmcli", "--modem", "any", "--output-json"]
    try:
        done = subprocess.run(command, capture_output=True, timeout=_ANSWER_SECONDS, check=False)
        if b"couldn't find modem" in done.stderr:
            raise LinkError(
                Message("No modem is found."),
                remedy=Remedy("Check its USB cable and its power."),
                code="no_modem",
            )
        return _parsed(json.loads(done.stdout)["modem"])
    except (OSError, subprocess.TimeoutExpired, ValueError, KeyError, TypeError) as error:
        raise LinkError(
            Message("ModemManager does not answer."),
            remedy=Remedy("Install and start the package modemmanager."),
            code="no_modem_manager",
        ) from error


def _parsed(report: dict[str, Any]) -> Modem:
    generic, network = (
        {key: value for key, value in report.get(part, {}).items() if value != "--"}
        for part in ("generic", "3gpp")
    )
    registration, signal = network.get("registration-state"), generic["signal-quality"]["value"]
    ports = [port.split()[0] for port in generic.get("ports", ()) if port.endswith("(net)")]
    return Modem(
        _state(generic.get("state"), generic.get("state-failed-reason", ""), registration),
        registration,
        network.get("operator-name"),
        next(reversed(generic.get("access-technologies", ())), None),
        int(signal) if str(signal).isdecimal() else None,
        _bytes_used([*ports, "ppp0"]),
    )


def _state(state: str | None, reason: str, registration: str | None) -> State:
    match state:
        case "failed":
            return State.NO_SIM if "sim" in reason else State.FAILED
        case "locked":
            return State.LOCKED
        case _ if registration == "denied":
            return State.DENIED
        case "enabled" | "searching":
            return State.NO_COVERAGE
        case "connected":  # which it stays for a while after the network has gone
            return State.NO_COVERAGE if registration == "searching" else State.CONNECTED
        case "registered" | "connecting" | "disconnecting":
            return State.NO_DATA
    return State.OFF


def _bytes_used(interfaces: list[str]) -> int | None:
    counts = []
    for name in interfaces:
        with suppress(OSError, ValueError):
            figures = _INTERFACES / name / "statistics"
            counts.append(sum(int((figures / f"{way}_bytes").read_text()) for way in ("rx", "tx")))
    return sum(counts) if counts else None
