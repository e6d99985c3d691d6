"""Which of a hatch's rings are holes. Its flags do not say, as GIS programs write them."""

from collections.abc import Iterator, Sequence

from field_unit.exchange.contents import FileLine, FileVertex
from field_unit.exchange.readers.drawn import HOLE, encloses

_MOST_RINGS = 200  # of one hatch, since each is held against a whole outline
_TRIED = 3  # vertices, since a hole may touch its outline at one


def with_holes(rings: Sequence[FileLine]) -> Iterator[FileLine]:
    """A hole follows the outline that it is cut from."""
    outline: list[tuple[float, float]] = []
    for ring in rings[:_MOST_RINGS]:
        if outline and sum(_is_within(each, outline) for each in ring.vertices[:_TRIED]) > 1:
            yield ring._replace(code=HOLE)
        else:
            outline = [vertex[:2] for vertex in ring.vertices]
            yield ring
    yield from rings[_MOST_RINGS:]


def _is_within(place: FileVertex, corners: Sequence[tuple[float, float]]) -> bool:
    """A place on the ring is not within it, so that a neighbour is no hole."""
    return place[:2] not in corners and encloses(corners, *place[:2])
