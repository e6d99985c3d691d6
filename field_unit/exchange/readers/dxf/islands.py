"""Which of a hatch's rings are holes. Its flags do not say, as GIS programs write them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from field_unit.exchange.contents import FileLine, FileVertex
from field_unit.exchange.readers.drawn import HOLE

_MOST_RINGS = 200  # of one hatch, since each is held against a whole outline
_TRIED = 3  # vertices, since a hole may touch its outline at one


def with_holes(rings: Sequence[FileLine]) -> Iterator[FileLine]:
    """A hole follows the outline that it is cut from."""
    outline: Sequence[FileVertex] = ()
    for ring in rings[:_MOST_RINGS]:
        if outline and sum(_is_within(each, outline) for each in ring.vertices[:_TRIED]) > 1:
            yield ring._replace(code=HOLE)
        else:
            outline = ring.vertices
            yield ring
    yield from rings[_MOST_RINGS:]


def _is_within(place: FileVertex, ring: Sequence[FileVertex]) -> bool:
    """A place on the ring is not within it, so that a neighbour is no hole."""
    east, north = place[:2]
    crossings = 0
    for a, b in pairwise((*ring, ring[0])):
        if a[:2] == place[:2]:
            return False
        if (a[1] > north) != (b[1] > north):
            crossings += east < a[0] + (north - a[1]) * (b[0] - a[0]) / (b[1] - a[1])
    return crossings % 2 == 1
