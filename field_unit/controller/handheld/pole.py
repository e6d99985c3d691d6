"""What the surveyor has set for the next point."""

from dataclasses import dataclass, replace

from drivers.ellipsoid import Ecef
from drivers.epoch import Epoch
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.antex import find_antenna
from field_unit.geodesy.local import on_the_ground
from field_unit.job.storing import PointRequest
from field_unit.operations.measuring import named, point_request
from field_unit.rules.book import Rule, RuleBook, Technique
from field_unit.rules.checks import Check, held_against
from field_unit.rules.choosing import rule_in_force
from field_unit.rules.limits import occupation_limits
from field_unit.rules.readings import read_epoch
from field_unit.rules.technique import Declaration
from field_unit.survey.setup import prepare


@dataclass(frozen=True, slots=True, kw_only=True)
class Pole:
    """The next point's name and code, and how it is to be measured."""

    name: str
    code: str
    antenna_height: float | None  # never assumed
    rule: str  # its id, or a class of point
    epochs: int | None
    antenna_model: str
    technique: Technique | None
    declared_base: Ecef | None
    line: str | None = None  # that the next point goes on, or begins
    is_on_arc: bool = False

    @property
    def antenna(self) -> AntennaSetup:
        if self.antenna_height is None:
            raise InputError(
                Message("The pole's height is not set."),
                remedy=Remedy("Type it first."),
                code="no_pole_height",
            )
        model = find_antenna(self.antenna_model) if self.antenna_model else None
        return AntennaSetup(self.antenna_height, model=model)

    @property
    def declared(self) -> Declaration:
        return Declaration(self.declared_base and on_the_ground(self.declared_base), self.technique)

    def request(self, book: RuleBook) -> PointRequest:
        request = point_request(
            self.name,
            book,
            self.rule,
            self.antenna,
            self.declared,
            epochs=self.epochs,
            code=self.code.strip() or None,
        )
        return named(request, self.name, self.line, is_on_arc=self.is_on_arc and bool(self.line))

    def require_sound(self, book: RuleBook) -> None:
        """The name and the height may still be missing."""
        antenna = replace(self, antenna_height=self.antenna_height or 0.0).antenna
        for rule in book.rules_for(self.rule):
            prepare(book, rule, antenna, self.declared, self.epochs)

    def rule_at(self, book: RuleBook, epoch: Epoch | None) -> Rule:
        return rule_in_force(book.rules_for(self.rule), epoch, self.declared)

    def checklist(self, book: RuleBook, epoch: Epoch) -> list[Check]:
        """The limits that one epoch can be held against."""
        rule = self.rule_at(book, epoch)
        return held_against(occupation_limits(rule), read_epoch(epoch, rule, self.declared))
