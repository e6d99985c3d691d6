"""The stakeout report's sketch, in the units of a drawing, with grid north up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from field_unit.exchange.writers.lettering import Box, Lettering, text_width
from field_unit.exchange.writers.outgoing import Outgoing
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.polyline import Polyline, Vertex
from field_unit.reports.scale_bar import Bar, scale_bar
from field_unit.reports.stakes import Stake, ToSystem
from field_unit.survey.frontage import CheckedFrontage
from field_unit.survey.stakeout import Staked

WIDTH = 680
_TALLEST, _SHORTEST, _MARGIN = 480, 220, 56
_LETTER, _REACH = 8.0, 6.0  # a capital's height, and a mark's reach
_LEAST_SPAN = 10.0  # of the ground that is shown
_MOST_BESIDE = 2000  # lines and texts that are only background
_MOST_UNSTAKED = 300


class Mark(NamedTuple):
    """A sign at a place. Its kind is its class in the report's style."""

    place: complex
    kind: str


class Text(NamedTuple):
    """A label, by the middle of its foot, with the ends of its leader if it has one."""

    text: str
    place: complex
    kind: str
    leader: tuple[complex, complex] | None


@dataclass(slots=True)
class Sketch:
    """All that is drawn."""

    height: float
    bar: Bar
    lines: list[tuple[list[complex], str]] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    unnamed: int = 0  # stakes whose names found no room


def stakeout_sketch(
    going: Outgoing,
    stakes: Sequence[Stake],
    frontages: Sequence[CheckedFrontage],
    to_system: ToSystem,
) -> Sketch:
    """It frames the stakes, the frontages and the parcels that were staked."""
    named = {stake.target.line for stake in stakes}
    staked = [each.polyline for each in going.lines if each.line.name in named]
    taped = [
        (each, to_system(each.first.place), to_system(each.second.place))
        for each in frontages
        if each.first.place and each.second.place
    ]
    sheet = _Sheet([
        *(place for stake in stakes for place in (stake.design, stake.staked)),
        *(end for _, *ends in taped for end in ends),
        *(v.coordinates for line in staked if line.is_closed for v in line.flattened(0.1)),
    ])  # fmt: skip
    for line in going.lines:
        if line.line.name not in named and len(sheet.sketch.lines) < _MOST_BESIDE:
            sheet.line(line.polyline, "beside")
    for polyline in (*staked, *_between_points(stakes, to_system)):
        sheet.line(polyline, "design")
    for _, *ends in taped:
        sheet.line(Polyline(list(map(Vertex.at, ends))), "taped")
    unstaked = list(islice(_unstaked(going, stakes, sheet), _MOST_UNSTAKED))
    for design in (*(stake.design for stake in stakes), *(place for _, place in unstaked)):
        sheet.mark(design, "design")
    for stake in stakes:
        sheet.mark(stake.staked, _kind(stake))
    # Those that are outside their tolerance are named first, so that they are sure of room.
    for stake in sorted(stakes, key=lambda each: _kind(each) != "outside"):
        sheet.sketch.unnamed += not sheet.label(stake.point.name, stake.staked, _kind(stake))
    for each, first, second in taped:
        middle = ((a + b) / 2 for a, b in zip(first.grid, second.grid, strict=True))
        sheet.label(f"{each.frontage.taped:.2f}", Coordinates(*middle), "taped", reach=2)
    for name, place in unstaked:
        sheet.label(name, place, "beside")
    for label in going.labels[:_MOST_BESIDE]:
        sheet.label(label.text, Coordinates(label.easting, label.northing), "beside", reach=0)
    return sheet.sketch


def _kind(stake: Stake) -> str:
    return "outside" if stake.point.staked is Staked.OUTSIDE else "stake"


def _unstaked(
    going: Outgoing, stakes: Sequence[Stake], sheet: "_Sheet"
) -> Iterator[tuple[str, Coordinates]]:
    """The other corners of the staked lines, and the other points of the staked points' files."""
    targets = [stake.target for stake in stakes]
    names = {name for target in targets for name in (target.name, target.end_name)}
    lines = {target.line for target in targets if not target.end}
    imported = [(point, point.imported.file) for point in going.points if point.imported]
    files = {file for point, file in imported if point.name in names}
    designs = [(p.name, p.coordinates) for p, file in imported if file in files and not p.target]
    designs += [
        (line.corner_name(index), vertex.coordinates)
        for line in going.lines
        if line.line.name in lines
        for index, vertex in enumerate(line.polyline.vertices)
    ]
    taken = {_to_centimetre(stake.design) for stake in stakes}
    for name, place in designs:
        if _to_centimetre(place) not in taken and sheet.shows(place):
            taken.add(_to_centimetre(place))
            yield name, place


def _to_centimetre(place: Coordinates) -> tuple[float, float]:
    return round(place.easting, 2), round(place.northing, 2)


def _between_points(stakes: Sequence[Stake], to_system: ToSystem) -> Iterator[Polyline]:
    targets = (stake.target for stake in stakes)
    for ends in dict.fromkeys((t.start, t.end) for t in targets if t.end and not t.line):
        yield Polyline([Vertex.at(to_system(end)) for end in ends])


class _Sheet:
    """A sketch in the making. Its y runs down the page."""

    def __init__(self, framed: Sequence[Coordinates]) -> None:
        eastings, northings = zip(*(place.grid for place in framed), strict=True)
        low, high = complex(min(eastings), min(northings)), complex(max(eastings), max(northings))
        span, self._middle = high - low, (low + high) / 2
        self._scale = min(
            (WIDTH - 2 * _MARGIN) / max(span.real, _LEAST_SPAN),
            (_TALLEST - 2 * _MARGIN) / max(span.imag, _LEAST_SPAN),
        )
        height = round(max(_SHORTEST, span.imag * self._scale + 2 * _MARGIN))
        self.sketch = Sketch(height, scale_bar(self._scale))
        self._frame = Box(2, 2, WIDTH - 2, height - 2)
        self._lettering = Lettering(_LETTER, self._frame)
        self._lettering.keep(Box(WIDTH - 36, 0, WIDTH, 50))  # the north arrow
        self._lettering.keep(Box(0, height - 28, 190, height))  # the scale bar

    def shows(self, at: Coordinates) -> bool:
        return self._frame.holds(self._drawn(at))

    def line(self, polyline: Polyline, kind: str) -> None:
        places = [self._drawn(each.coordinates) for each in polyline.flattened(0.3 / self._scale)]
        places += places[: polyline.is_closed]
        if any(map(self._frame.is_crossed, places, places[1:])):
            self.sketch.lines.append((places, kind))
            self._lettering.keep_line(places)

    def mark(self, at: Coordinates, kind: str) -> None:
        self.sketch.marks.append(Mark(place := self._drawn(at), kind))
        self._lettering.keep_symbol(place, _REACH)

    def label(self, text: str, at: Coordinates, kind: str, reach: float = _REACH) -> bool:
        """Says whether it found room. It is left out rather than overprinted."""
        if not self.shows(at):
            return False
        place = self._drawn(at)
        room = self._lettering.room(place, reach, _LETTER * text_width(text), 1.5 * _LETTER)
        if not room.is_free or (room.is_far and not reach):
            return False
        self._lettering.take(room, place)
        box = room.box
        foot = complex((box.left + box.right) / 2, box.top - _LETTER / 4)
        leader = (place, box.nearest(place)) if room.is_far else None
        self.sketch.texts.append(Text(text, foot, kind, leader))
        return True

    def _drawn(self, at: Coordinates) -> complex:
        centre = complex(WIDTH, self.sketch.height) / 2
        return centre + (complex(*at.grid) - self._middle).conjugate() * self._scale
