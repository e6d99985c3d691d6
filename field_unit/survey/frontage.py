"""A frontage that was taped on the ground, held against the length that the coordinates give."""

from dataclasses import dataclass

from drivers.message import Message
from field_unit.geodesy.job_crs import Coordinates
from field_unit.rules.book import Citation, book_words
from field_unit.rules.checks import Status
from field_unit.survey.point import Doubt, Standing

SHORTEST, LONGEST = 0.01, 2000.0  # metres of tape


@dataclass(frozen=True, slots=True)
class End:
    """A point, or a corner of a drawn line. It is held by its id, so the frontage follows it."""

    subject: int
    corner: int | None = None  # counted from 1


@dataclass(frozen=True, slots=True)
class Frontage:
    """What was taped, and the limit that it was held to."""

    first: End
    second: End
    taped: float  # level, in metres
    limit: float
    article: str
    book: Citation
    standing: Standing = Standing.ACTIVE
    note: str = ""  # the book's own, on where its limit comes from

    @property
    def source(self) -> Message:
        cited = Message("{book}, article {article}.", book=self.book, article=self.article)
        return Message("{parts: }", parts=[cited, book_words(self.note)]) if self.note else cited


@dataclass(frozen=True, slots=True)
class PlacedEnd:
    """An end as it now is. One that is out of use has no place."""

    name: str
    place: Coordinates | None
    doubts: tuple[Doubt, ...] = ()
    rounding: float | None = None


@dataclass(frozen=True, slots=True)
class CheckedFrontage:
    """A frontage between its ends as they now are."""

    frontage: Frontage
    first: PlacedEnd
    second: PlacedEnd
    computed: float | None  # level, in metres on the ground

    @property
    def difference(self) -> float | None:
        """Taped less computed, to the millimetre, as it is printed."""
        return None if self.computed is None else round(self.frontage.taped - self.computed, 3)

    @property
    def status(self) -> Status:
        if self.difference is None:
            return Status.UNKNOWN
        return Status.PASS if abs(self.difference) <= self.frontage.limit else Status.FAIL

    @property
    def remarks(self) -> list[Message]:
        ends = self.first, self.second
        found = [Message("{name} is out of use.", name=end.name) for end in ends if not end.place]
        found += [
            Message("{name} is {doubts}.", name=end.name, doubts=end.doubts)
            for end in ends
            if end.doubts
        ]
        found += [
            Message("{name} is rounded to about {step:.2g} m.", name=end.name, step=end.rounding)
            for end in ends
            if end.rounding
        ]
        if all(end.place and end.place.heights == (None, None) for end in ends):
            found.append(Message("Neither end has a height, so the length is that at sea level."))
        return found
