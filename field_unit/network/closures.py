"""What is compared before adjusting: lines with the control, with each other, and in loops."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, product
from math import hypot, sqrt
from typing import NamedTuple

from drivers.ellipsoid import Ecef
from field_unit.geodesy.axes import local_axes
from field_unit.network.model import BaselineVector, Vector, as_vector

MAX_LOOPS = 20_000
_MAX_VARIANTS = 27  # of one loop, through its repeated lines

_Between = dict[str, dict[str, list[BaselineVector]]]


class SetUps(NamedTuple):
    """Two set-ups on one station. An error in either shows in a closure that has both."""

    station: str
    ids: frozenset[str]


@dataclass(frozen=True, slots=True)
class Closure:
    """The misclosure of a line, of a repeated line, or of a loop."""

    stations: tuple[str, ...]
    lines: tuple[str, ...]
    misclosure: Vector
    length: float  # of the line, or all round the loop
    vertical: float  # the size of its part in height
    set_ups: tuple[SetUps, ...] = ()  # wherever two of its lines meet on different ones

    @property
    def horizontal(self) -> float:
        return sqrt(max(self.metres**2 - self.vertical**2, 0))

    @property
    def metres(self) -> float:
        return hypot(*self.misclosure)

    @property
    def ppm(self) -> float:
        return 1e6 * self.metres / self.length

    @property
    def axes_ppm(self) -> Vector:
        return as_vector([1e6 * abs(axis) / self.length for axis in self.misclosure])


@dataclass(frozen=True, slots=True)
class Closures:
    """A network's misclosures, by kind."""

    fixed: list[Closure]  # the line less the control's difference
    repeated: list[Closure]  # each repetition less the first
    loops: list[Closure]


def closures(
    lines: Sequence[BaselineVector], control: Mapping[str, Ecef], places: Mapping[str, Ecef]
) -> Closures:
    """`places` tell which way is up. A sound line is never compared only with a weak one."""
    ups = {name: as_vector(local_axes(place)[2]) for name, place in places.items()}

    def closure(
        stations: tuple[str, ...], sides: Sequence[BaselineVector], misclosure: Vector
    ) -> Closure:
        up = next((ups[name] for name in stations if name in ups), ups[next(iter(control))])
        return Closure(
            stations,
            tuple(line.id for line in sides),
            misclosure,
            sum(line.length for line in sides) if len(stations) > 2 else sides[-1].length,
            abs(sum(a * b for a, b in zip(up, misclosure, strict=True))),
            _set_ups(sides),
        )

    between: _Between = defaultdict(dict)
    fixed, repeated = [], []
    for line in sorted(lines, key=lambda each: not each.is_used and each.is_sound is False):
        ends, same = (line.start, line.end), between[line.start].setdefault(line.end, [])
        between[line.end][line.start] = same
        if same:
            misclosure = _sum([line.vector, _from(line.end, same[0])])
            repeated.append(closure(ends, (same[0], line), misclosure))
        same.append(line)
        if line.start in control and line.end in control:
            back = [a - b for a, b in zip(control[line.start], control[line.end], strict=True)]
            fixed.append(closure(ends, (line,), _sum([line.vector, back])))
    loops = (
        closure(ring, sides, _sum(list(map(_from, ring, sides))))
        for ring in _rings(between)
        for sides in _variants(ring, between)
    )
    return Closures(fixed, repeated, list(islice(loops, MAX_LOOPS)))


def _set_ups(lines: Sequence[BaselineVector]) -> tuple[SetUps, ...]:
    ids = defaultdict[str, set[str]](set)
    for line in lines:
        for station, set_up in zip((line.start, line.end), line.set_ups or (), strict=False):
            ids[station].add(set_up)
    return tuple(SetUps(name, frozenset(each)) for name, each in ids.items() if len(each) > 1)


def _rings(between: _Between) -> Iterator[tuple[str, ...]]:
    """Every triangle, and the shortest ring through each pair that is in none."""
    rank, seen = {name: at for at, name in enumerate(sorted(between))}, set[frozenset[str]]()
    for one in rank:
        for other in sorted(name for name in between[one] if rank[name] > rank[one]):
            thirds = sorted(between[one].keys() & between[other].keys())
            yield from ((one, other, third) for third in thirds if rank[third] > rank[other])
            if (
                not thirds
                and (ring := _way_round(one, other, between))
                and frozenset(ring) not in seen
            ):
                seen.add(frozenset(ring))
                yield ring


def _way_round(start: str, end: str, between: _Between) -> tuple[str, ...] | None:
    start, end = sorted((start, end), key=lambda name: len(between[name]))  # a spur ends at once
    ways: dict[str, tuple[str, ...]] = {start: (start,)}
    waiting = deque([start])
    while waiting and end not in ways:
        for other in between[name := waiting.popleft()]:
            if other not in ways and (name, other) != (start, end):
                ways[other] = *ways[name], other
                waiting.append(other)
    return ways.get(end)


def _variants(ring: tuple[str, ...], between: _Between) -> Iterator[tuple[BaselineVector, ...]]:
    sides = (between[one][other] for one, other in pairwise((*ring, ring[0])))
    return islice(product(*sides), _MAX_VARIANTS)


def _from(name: str, line: BaselineVector) -> Sequence[float]:
    return line.vector if line.start == name else [-axis for axis in line.vector]


def _sum(vectors: Sequence[Sequence[float]]) -> Vector:
    return as_vector([sum(axis) for axis in zip(*vectors, strict=True)])
