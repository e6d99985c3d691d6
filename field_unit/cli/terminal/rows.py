"""Pieces of the tables that have a label and a value on each row."""

from collections.abc import Mapping
from typing import Any

from drivers.message import Message
from field_unit.cli.terminal.output import Words

Row = tuple[Words, Words]

ALARM = Message.within("row", "ALARM")
UNKNOWN = Message.within("cell", "unknown")
SIMULATED = Message.within("cell", "SIMULATED")


def listed(*parts: object) -> Words:
    """The parts that are there, with commas between them."""
    present = [part for part in parts if part]
    return Message("{parts}", parts=present) if present else ""


def counts_by_system(counts: Mapping[Any, int] | None) -> Words:
    return ", ".join(f"{system} {count}" for system, count in (counts or {}).items()) or UNKNOWN
