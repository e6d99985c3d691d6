"""The plan on a pocket logger's card."""

from typing_extensions import TypedDict


class PocketPlanDocument(TypedDict):
    """A rule's limits, and the signals that count towards them."""

    format: int
    rule: str
    baseline: float | None
    on_pillar: bool
    is_known: bool
    interval: int
    seconds_dual: int | None
    seconds_single: int | None
    min_satellites: int
    satellites_in_every_system: bool
    min_elevation: float
    max_movement: float
    max_phase_deviation: int
    signals: list[tuple[int, int, bool]]
