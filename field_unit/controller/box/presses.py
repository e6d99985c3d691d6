"""Buttons that count only when held, since a pocket or a branch can tap them."""

from collections.abc import Iterable

HOLD_SECONDS = {"role": 1.0, "static": 1.0, "power": 3.0}


class Presses:
    """How long each button has been held down."""

    def __init__(self, names: Iterable[str]) -> None:
        # One that is down from the start may be stuck, and must be let go first.
        self._since = dict.fromkeys(names, float("inf"))

    def completed(self, name: str, is_down: bool, now: float) -> bool:
        """True once for each hold."""
        if not is_down:
            self._since[name] = now
        elif now - self._since[name] >= HOLD_SECONDS[name]:
            self._since[name] = float("inf")
            return True
        return False
