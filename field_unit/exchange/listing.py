"""A long list, cut to what a message has room for."""

from collections.abc import Sequence


def some(items: Sequence[object], most: int = 10) -> list[object]:
    return [*items[:most], "…"] if len(items) > most else list(items)
