"""What changed between two JSON values, as a list of places and their new values."""

from collections.abc import Iterator

from field_unit.job.format.shapes import Json

Patch = list[list[Json]]  # each step is the keys and indices that lead to a place, then its value


def difference(old: Json, new: Json) -> Patch:
    return list(_steps(old, new, []))


def patched(value: Json, patch: Patch) -> Json:
    """Changes the value in place, unless the patch replaces all of it."""
    root = [value]
    for *path, new in patch:
        holder, place = root, 0
        for following in path:
            holder, place = holder[place], following
        holder[place] = new
    return root[0]


def _steps(old: Json, new: Json, path: list[Json]) -> Iterator[list[Json]]:
    if type(old) is not type(new):
        yield [*path, new]
    elif isinstance(new, dict) and old.keys() <= new.keys():
        steps: Patch = []
        for key, value in new.items():
            steps += _steps(old[key], value, [*path, key]) if key in old else [[*path, key, value]]
        # Where most of its values have changed, the whole is shorter than the paths to them.
        is_mostly_new = sum(len(step) == len(path) + 2 for step in steps) > len(new) / 2
        yield from [[*path, new]] if is_mostly_new and path else steps
    elif isinstance(new, list) and len(old) == len(new) and _holds_objects(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _steps(*pair, [*path, index])
    elif old != new:
        yield [*path, new]


def _holds_objects(values: list[Json]) -> bool:
    return bool(values) and isinstance(values[0], dict)
