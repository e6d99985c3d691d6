"""How values are spelt in stored JSON: the parts that `stored` builds its table from.

A shape reads and writes one kind of value. Reading is strict, so that nothing is dropped or filled
in silently. A shape that no longer fits its class refuses to be built, which stops the program at
its start, long before a job could be misread.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from enum import StrEnum
from operator import itemgetter
from typing import Any, Generic, NamedTuple, TypeVar

from drivers.message import Message

T = TypeVar("T")
K = TypeVar("K")
E = TypeVar("E", bound=StrEnum)
Json = Any
_MOST_REMEMBERED = 1000


class MisshapenError(ValueError):
    """Stored JSON that does not have the shape that was expected."""

    def __init__(self, message: Message) -> None:
        super().__init__(str(message))
        self.message = message


@dataclass(frozen=True, slots=True)
class Shape(Generic[T]):
    """A value's way out of JSON and into it."""

    read: Callable[[Json], T]
    write: Callable[[T], Json]


class Key(NamedTuple):
    """The stored key of a field. It never changes, whatever the field comes to be called."""

    name: str
    shape: Shape[Any]
    is_sparse: bool = False  # left out while its field has its default, as in earlier formats


def record(kind: type[T], /, **keys: Key) -> Shape[T]:
    """A dataclass, as an object with exactly these keys."""
    in_order = [field.name for field in fields(kind)]  # type: ignore[arg-type]
    _require_the_same(kind, in_order, keys)
    names = {key.name for key in keys.values() if not key.is_sparse}
    sparse = [(field, key.name, key.shape) for field, key in keys.items() if key.is_sparse]
    defaults = {field.name: field.default for field in fields(kind)}  # type: ignore[arg-type]
    allowed = names.union(name for _, name, _ in sparse)
    dense = {field: key for field, key in keys.items() if not key.is_sparse}
    if in_order[: len(dense)] != [field for field in in_order if field in dense]:
        raise TypeError(f"The sparse fields of {kind.__name__} must be its last")
    readers = [(keys[field].name, keys[field].shape.read) for field in in_order if field in dense]
    writers = [(field, key.name, key.shape.write) for field, key in dense.items()]

    def read(stored: Json) -> T:
        if type(stored) is dict and stored.keys() == names:
            return kind(*[read(stored[name]) for name, read in readers])
        if type(stored) is not dict or not names <= stored.keys() <= allowed:
            raise _other_keys(stored, names, allowed)
        more = {field: shape.read(stored[name]) for field, name, shape in sparse if name in stored}
        return kind(*[read(stored[name]) for name, read in readers], **more)

    def write(value: T) -> Json:
        stored = {name: write(getattr(value, field)) for field, name, write in writers}
        for field, name, shape in sparse:
            if (part := getattr(value, field)) != defaults[field]:
                stored[name] = shape.write(part)
        return stored

    return Shape(read, write)


def row(kind: type[T], /, *names: str) -> Shape[T]:
    """A named tuple of numbers, as a list in this order."""
    own = kind._fields  # type: ignore[attr-defined]
    _require_the_same(kind, own, names)
    numbers, in_order = many(NUMBER, len(names)), itemgetter(*map(names.index, own))
    return Shape(
        lambda stored: kind(*in_order(numbers.read(stored))),
        lambda value: [float(getattr(value, name)) for name in names],
    )


def trimmed(kind: type[T], /, *names: str) -> Shape[T]:
    """A named tuple of numbers, as a list in this order, less the defaults at its end."""
    own, defaults = kind._fields, kind._field_defaults  # type: ignore[attr-defined]
    if own != names:
        raise TypeError(f"{kind.__name__} and its stored shape differ")
    least, usual = len(own) - len(defaults), tuple(defaults.values())
    shapes = [optional(NUMBER) if defaults.get(name, 0) is None else NUMBER for name in own]

    def read(stored: Json) -> T:
        if type(stored) is not list or not least <= len(stored) <= len(own):
            raise _unexpected(stored)
        return kind(*[shape.read(each) for shape, each in zip(shapes, stored, strict=False)])

    def write(value: Any) -> Json:  # noqa: ANN401 - a named tuple
        end = least
        while value[end:] != usual[end - least :]:
            end += 1
        return list(value[:end])

    return Shape(read, write)


def choice(kind: type[E], /, *spellings: str) -> Shape[E]:
    members = {member.value: member for member in kind}
    _require_the_same(kind, list(members), spellings)

    def read(stored: Json) -> E:
        if type(stored) is not str or stored not in members:
            raise _unexpected(stored)
        return members[stored]

    return Shape(read, str)


def recurring(shape: Shape[T]) -> Shape[T]:
    """For a flat record that a job holds thousands of times, mostly with the same values."""
    known: dict[tuple[Json, ...], T] = {}

    def read(stored: Json) -> T:
        try:
            values = stored.values()
            return known[key := (*stored, *values, *map(type, values))]
        except (AttributeError, TypeError):  # no record, or one with a list in it
            return shape.read(stored)
        except KeyError:
            if len(known) >= _MOST_REMEMBERED:
                known.clear()
            return known.setdefault(key, shape.read(stored))

    return Shape(read, shape.write)


def optional(shape: Shape[T]) -> Shape[T | None]:
    return Shape(
        lambda stored: None if stored is None else shape.read(stored),
        lambda value: None if value is None else shape.write(value),
    )


def many(shape: Shape[T], count: int | None = None) -> Shape[tuple[T, ...]]:
    def read(stored: Json) -> tuple[T, ...]:
        if type(stored) is not list or count not in (None, len(stored)):
            raise _unexpected(stored)
        return tuple(map(shape.read, stored))

    return Shape(read, lambda values: list(map(shape.write, values)))


def mapping(key: Shape[K], value: Shape[T]) -> Shape[dict[K, T]]:
    def read(stored: Json) -> dict[K, T]:
        if type(stored) is not dict:
            raise _unexpected(stored)
        return {key.read(name): value.read(each) for name, each in stored.items()}

    return Shape(read, lambda values: {key.write(k): value.write(v) for k, v in values.items()})


def plain(*kinds: type) -> Shape[Any]:
    """What JSON holds as it is. A count stays a whole number."""

    def read(stored: Json) -> Json:
        if type(stored) not in kinds:
            raise _unexpected(stored)
        return stored

    return Shape(read, lambda value: value)


def spelt(parse: Callable[[str], T], spell: Callable[[T], str] = str) -> Shape[T]:
    """A value that is stored as text."""

    def read(stored: Json) -> T:
        try:
            return parse(TEXT.read(stored))
        except ValueError:
            raise _unexpected(stored) from None

    return Shape(read, spell)


def _number(stored: Json) -> float:
    if type(stored) is float:
        return stored
    if type(stored) is not int:
        raise _unexpected(stored)
    return float(stored)


TEXT: Shape[str] = plain(str)
FLAG: Shape[bool] = Shape(plain(bool).read, bool)
COUNT: Shape[int] = Shape(plain(int).read, int)
NUMBER = Shape(_number, float)
TIME = spelt(datetime.fromisoformat, lambda time: time.isoformat().replace("+00:00", "Z"))


def _require_the_same(
    kind: type, own: Sequence[str], mapped: Sequence[str] | Mapping[str, Key]
) -> None:
    if unmatched := sorted({*own} ^ {*mapped}):
        raise TypeError(f"{kind.__name__} and its stored shape differ in {unmatched}")


def _other_keys(stored: Json, names: set[str], allowed: set[str]) -> MisshapenError:
    if type(stored) is not dict:
        return _unexpected(stored)
    if unknown := sorted(stored.keys() - allowed):
        return MisshapenError(Message("it has the unknown key {key!r}", key=unknown[0][:40]))
    return MisshapenError(Message("it lacks the key {key!r}", key=min(names - stored.keys())))


def _unexpected(stored: Json) -> MisshapenError:
    return MisshapenError(Message("it holds an unexpected {value}", value=repr(stored)[:40]))
