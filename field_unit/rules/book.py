"""A rule book: the limits as data, with the edition and articles that they come from."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from hashlib import sha256
from importlib.resources import files
from math import floor
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, StrictBool, StringConstraints

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.files.text import MEGABYTE, read_text
from field_unit.files.toml import Table, parse_toml

MAX_EPOCHS = 600
MAX_BOOK_BYTES = MEGABYTE
DEFAULT_MASK = 10  # where no rule is named
# The keys of a book whose values are prose. Those of a built-in book are in the catalogues.
BOOK_CONTEXT, WORDED_KEYS = "rule book", ("title", "note", "office", "source", "notice")
# The SHA-256 of every book that a release has had built in. Jobs keep their own copies, which
# are still cited as built in after the book has been revised.
SHIPPED = frozenset(
    {
        "96dceb9d5d56f672cdbc0c8e23f80a3842a90ca675a7df06f2b38d3c06da0b78",
        "2641930ff02aae0c1662f4245190c61863584ffc5ec87679a4dffacadcb851d6",
        "571459055a517dd2e8a4f9df20d03086d6d016dd23ca652dfd893ef9ccc3a6e3",
        "55ce4441c0837241e39ac160aeb2e6919e446682585dfbe357b8787eb39dc85d",
    }
)

_Positive = Annotated[float, Field(gt=0, le=1e7, strict=True)]
_Line = Annotated[str, StringConstraints(pattern=r"^[^\x00-\x1f\x7f]+$", max_length=400)]


class Technique(Term):
    """A way in which a network makes its corrections."""

    VRS = "vrs"
    FKP = "fkp"
    MAC = "mac"
    IMAX = "imax"  # can only be declared, and then counts as MAC


class PointClass(Term):
    """A class of point in the regulation."""

    DETAIL = "detail"
    TRAVERSE = "traverse"
    C3 = "c3"
    C2 = "c2"
    C1 = "c1"


class Allowance(Table):
    """A limit that grows with a baseline's length."""

    metres: _Positive
    ppm: Annotated[float, Field(ge=0, le=1e7, strict=True)]

    @classmethod
    def of(cls, metres: float, ppm: float) -> Self:
        return cls(metres=metres, ppm=ppm)

    def at(self, length: float, growth: float = 1) -> float:
        return round(growth * self.metres + self.ppm * 1e-6 * length, 4)


class HouseLimits(Table):
    """field-unit's own limits, which hold under every rule and cite no article."""

    max_correction_age: _Positive
    max_sway_horizontal: _Positive
    max_sway_vertical: _Positive
    max_repeat_difference: _Positive
    max_virtual_station_distance: _Positive
    max_rounding: _Positive
    max_height_disagreement: _Positive = 0.005
    max_static_movement: _Positive = 15.0
    max_common_interval: _Positive = 30.0
    max_adjusted_sigma: _Positive = 0.08
    max_repeat_horizontal: Allowance = Field(default_factory=lambda: Allowance.of(0.03, 0.5))
    max_repeat_vertical: Allowance = Field(default_factory=lambda: Allowance.of(0.05, 0.7))
    max_loop_horizontal: Allowance = Field(default_factory=lambda: Allowance.of(0.035, 0.5))
    max_loop_vertical: Allowance = Field(default_factory=lambda: Allowance.of(0.06, 0.5))


class FrontageLimits(Table):
    """How far a taped frontage may differ from the one that the coordinates give."""

    article: _Line
    note: _Line | None = None
    metres: _Positive
    per_metre: Annotated[float, Field(ge=0, le=1, strict=True)]

    def at(self, taped: float) -> float:
        """In whole millimetres, and never more than the article allows."""
        return floor(round(1000 * (self.metres + self.per_metre * taped), 6)) / 1000


class SecondOccupation(Table):
    """What a rule asks of a point that must be occupied twice."""

    min_separation: _Positive
    max_difference: _Positive


class _Limits(Table):
    title: _Line
    article: _Line
    note: _Line | None = None
    min_satellites: Annotated[int, Field(ge=1, le=40, strict=True)]
    satellites_in_every_system: StrictBool = False
    # Whether it is the article, or only we, who count each system's satellites on their own.
    article_counts_by_system: StrictBool = True
    min_elevation: Annotated[float, Field(ge=0, le=60, strict=True)]

    @property
    def satellites_article(self) -> str | None:
        return self.article if self.article_counts_by_system else None


class RealtimeLimits(_Limits):
    """The limits of a rule for RTK."""

    point_class: PointClass
    max_interval: Annotated[float, Field(ge=1, le=60, strict=True)]
    min_epochs: Annotated[int, Field(ge=2, le=MAX_EPOCHS, strict=True)]
    max_reference_distance: _Positive | None = None
    techniques: tuple[Technique, ...] = ()
    article_demands_fix: StrictBool = False
    max_sigma_horizontal: _Positive | None = None
    max_sigma_vertical: _Positive | None = None
    second_occupation: SecondOccupation | None = None


class Durations(Table):
    """Minutes of logging, on two frequencies and on one."""

    dual: _Positive
    single: _Positive | None = None  # None where two frequencies are required


class SecondSession(Table):
    """What a rule asks of the second session on a new point without a pillar."""

    min_height_change: _Positive
    minutes: Durations | None = None  # of each, if that differs from a lone session's


_Count = Annotated[int, Field(ge=1, le=100, strict=True)]


class NetworkArticles(Table):
    """The articles of those limits that are not in the rule's own."""

    velocities: _Line | None = None
    baseline_sigma: _Line | None = None
    scale: _Line | None = None
    precision: _Line | None = None
    confidence: _Line | None = None


class NetworkLimits(Table):
    """What only the adjusted network can show. One that is left out is not checked."""

    min_baselines: _Count | None = None
    min_references: _Count | None = None
    min_national_references: _Count | None = None  # TUTGA or TUSAGA-Aktif
    min_tusaga_stations: _Count | None = None
    min_shared_points: _Count | None = None  # between a session and another
    needs_velocities: StrictBool = False
    max_orbit_error: _Positive | None = None
    max_baseline_sigma: Allowance | None = None  # of each component, as the line was solved
    max_free_baseline_sigma: Allowance | None = None  # the same, in the free adjustment
    max_scale_ppm: _Positive | None = None  # of the free network onto the national points
    confidence: Annotated[float, Field(ge=50, lt=100, strict=True)] | None = None  # per cent
    max_sigma_axis: _Positive | None = None  # in latitude, and in longitude
    max_sigma_horizontal: _Positive | None = None
    max_sigma_vertical: _Positive | None = None
    articles: NetworkArticles = Field(default_factory=NetworkArticles)


class StaticLimits(_Limits):
    """The limits of a rule for static sessions."""

    office: _Line | None = None
    point_class: PointClass | None = None  # None for any C class, as in article 23
    max_interval: Annotated[int, Field(ge=1, le=60, strict=True)]
    minutes: Durations
    extra_minutes_beyond: Annotated[float, Field(ge=0, le=1e7, strict=True)] = 0
    extra_minutes_per_km: Durations | None = None
    max_baseline: _Positive | None = None
    height_readings: Annotated[int, Field(ge=0, le=6, strict=True)] = 0  # before, and again after
    second_session: SecondSession | None = None
    network: NetworkLimits | None = None


class BookContent(Table):
    """All that a rule book's file says."""

    name: _Line
    edition: _Line
    source: _Line | None = None
    notice: _Line | None = None
    house: HouseLimits
    frontage: FrontageLimits | None = None
    rules: Annotated[dict[_Line, RealtimeLimits], Field(min_length=1)]
    static: dict[_Line, StaticLimits] = Field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Citation:
    """Which book gave a verdict. The digest tells an edited copy from its original."""

    name: str
    edition: str
    digest: str
    built_in: bool

    @property
    def message(self) -> Message:
        if self.built_in:
            return Message("{name} {edition}", name=self.name, edition=self.edition)
        return Message(
            "{name} {edition} (user's book {digest})",
            name=self.name,
            edition=self.edition,
            digest=self.digest[:8],
        )

    def __str__(self) -> str:
        return str(self.message)


@dataclass(frozen=True, slots=True)
class Rule:
    """A rule for RTK, with the house limits of its book."""

    id: str
    limits: RealtimeLimits
    house: HouseLimits

    @property
    def is_for_networks(self) -> bool:
        return bool(self.limits.techniques)


@dataclass(frozen=True, slots=True)
class StaticRule:
    """A rule for static sessions, with the house limits of its book."""

    id: str
    limits: StaticLimits
    house: HouseLimits
    siblings: tuple[StaticLimits, ...] = ()  # all the static rules of its book

    def limits_of(self, point_class: PointClass) -> StaticLimits | None:
        """Its own, if it is for that class; or else the book's first that are."""
        every = self.limits, *self.siblings
        return next((each for each in every if each.point_class is point_class), None)


@dataclass(frozen=True)
class RuleBook:
    """A rule book: its text, which a job keeps, and what that says."""

    text: str
    content: BookContent

    @classmethod
    def parse(cls, text: str, name: str | Message) -> Self:
        return cls(text, parse_toml(text, BookContent, name))

    @classmethod
    def load(cls, path: Path | None = None, name: str | None = None) -> "RuleBook":
        """The built-in book, or the user's. `name` is what an error calls it, if not its path."""
        if path is None:
            return _built_in()
        return cls.parse(read_text(path, MAX_BOOK_BYTES), name or str(path))

    @cached_property
    def citation(self) -> Citation:
        digest = sha256(self.text.encode()).hexdigest()
        built_in = digest in SHIPPED or self.content == _built_in().content
        return Citation(self.content.name, self.content.edition, digest, built_in)

    @cached_property
    def classes(self) -> list[PointClass]:
        """Those that a surveyor can choose in place of a real-time rule."""
        return list(dict.fromkeys(each.point_class for each in self.content.rules.values()))

    @property
    def frontage_limits(self) -> tuple[Citation, FrontageLimits]:
        """With the book that they are from: the built-in one, if this one has none."""
        limits = self.content.frontage
        return (self.citation, limits) if limits else _built_in().frontage_limits

    def rules_for(self, choice: str) -> tuple[Rule, ...]:
        """The rule of this id; or a class's first for one base, and its first for a network."""
        if choice in self.content.rules or choice not in self.classes:
            return (self.rule(choice),)
        rules = [r for r in map(self.rule, self.content.rules) if r.limits.point_class == choice]
        first_of_kind = {rule.is_for_networks: rule for rule in reversed(rules)}
        return tuple(first_of_kind[kind] for kind in sorted(first_of_kind))

    def class_of(self, choice: str) -> PointClass:
        return self.rules_for(choice)[0].limits.point_class

    def rule(self, rule_id: str) -> Rule:
        if rule_id not in self.content.rules:
            raise InputError(
                Message("{book} has no real-time rule {rule!r}.", book=self.citation, rule=rule_id),
                remedy=Remedy(
                    "Choose from {rules}.", rules=[*map(str, self.classes), *self.content.rules]
                ),
                code="no_such_rule",
            )
        return Rule(rule_id, self.content.rules[rule_id], self.content.house)

    def static_rule(self, rule_id: str) -> StaticRule:
        if rule_id not in self.content.static:
            raise InputError(
                Message("{book} has no static rule {rule!r}.", book=self.citation, rule=rule_id),
                remedy=Remedy("Choose from {rules}.", rules=list(self.content.static))
                if self.content.static
                else Remedy("Choose from another book."),
                code="no_such_rule",
            )
        static = self.content.static
        return StaticRule(rule_id, static[rule_id], self.content.house, tuple(static.values()))


def house_of(rule: StaticRule | None) -> HouseLimits:
    """Those of the built-in book hold where there is no rule."""
    return rule.house if rule else _built_in().content.house


@lru_cache(maxsize=8)
def stored_book(text: str, name: Message) -> RuleBook:
    """A job's or a session's own copy, of which there are few, and which are read often."""
    return RuleBook.parse(text, name)


def book_words(text: str) -> Message:
    """A book's title or note: translated if it is a built-in book's, and else as written."""
    return Message.looked_up(BOOK_CONTEXT, text)


@cache
def _built_in() -> RuleBook:
    text = (files("field_unit.rules") / "books" / "bohhbuy-2018.toml").read_text("utf-8")
    return RuleBook.parse(text, Message("The built-in rule book"))
