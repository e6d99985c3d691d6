"""Which stations a chain of baselines joins."""

from collections import defaultdict
from collections.abc import Collection, Iterable


def reached(start: str, edges: Iterable[tuple[str, str]], stops: Collection[str] = ()) -> set[str]:
    """All that can be got to from the start, without passing through any of the stops."""
    neighbours = defaultdict[str, set[str]](set)
    for one, other in edges:
        neighbours[one].add(other)
        neighbours[other].add(one)
    found, waiting = {start}, [start]
    while waiting:
        beyond = neighbours[waiting.pop()] - found
        found |= beyond
        waiting += (name for name in beyond if name not in stops)
    return found
