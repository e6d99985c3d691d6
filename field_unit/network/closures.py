"""What is compared before adjusting: lines with the control, with each other, and in loops."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, product
from math import hypot

from drivers.ellipsoid import Ecef
from field_unit.network.model import BaselineVector, Vector, as_vector

MAX_LOOPS = 20_000
_MAX_VARIANTS = 27  # of one loop, through its repeated lines

_Between = dict[str, dict[str, list[BaselineVector]]]


@dataclass(frozen=True, slots=True)
class Closure:
    """The misclosure of a line, of a repeated line, or of a loop."""

    stations: tuple[str, ...]
    lines: tuple[str, ...]
    misclosure: Vector
    length: float  # of the line, or all round the loop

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


def closures(lines: Sequence[BaselineVector], control: Mapping[str, Ecef]) -> Closures:
    between: _Between = defaultdict(dict)
    fixed, repeated = [], []
    for line in lines:
        ends, same = (line.start, line.end), between[line.start].setdefault(line.end, [])
        between[line.end][line.start] = same
        if same:
            misclosure = _sum([line.vector, _from(line.end, same[0])])
            repeated.append(Closure(ends, (same[0].id, line.id), misclosure, line.length))
        same.append(line)
        if line.start in control and line.end in control:
            back = [a - b for a, b in zip(control[line.start], control[line.end], strict=True)]
            fixed.append(Closure(ends, (line.id,), _sum([line.vector, back]), line.length))
    loops = (loop for ring in _rings(between) for loop in _loops(ring, between))
    return Closures(fixed, repeated, list(islice(loops, MAX_LOOPS)))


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


def _loops(ring: tuple[str, ...], between: _Between) -> Iterator[Closure]:
    sides = (between[one][other] for one, other in pairwise((*ring, ring[0])))
    for lines in islice(product(*sides), _MAX_VARIANTS):
        misclosure = _sum([_from(name, line) for name, line in zip(ring, lines, strict=True)])
        yield Closure(ring, tuple(e.id for e in lines), misclosure, sum(e.length for e in lines))


def _from(name: str, line: BaselineVector) -> Sequence[float]:
    return line.vector if line.start == name else [-axis for axis in line.vector]


def _sum(vectors: Sequence[Sequence[float]]) -> Vector:
    return as_vector([sum(axis) for axis in zip(*vectors, strict=True)])
