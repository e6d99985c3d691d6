"""What the surveyor has set for the next point."""

from typing import Annotated

from pydantic import Field

from drivers.ellipsoid import Ecef
from drivers.epoch import Epoch
from drivers.errors import InputError
from field_unit.files.toml import Table
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.antex import find_antenna
from field_unit.geodesy.local import on_the_ground
from field_unit.rules.book import RuleBook, Technique
from field_unit.rules.checks import Check, worst_of_each
from field_unit.rules.limits import occupation_limits
from field_unit.rules.readings import read_epoch
from field_unit.rules.reference import Declaration
from field_unit.survey.setup import Setup, prepare

Text = Annotated[str, Field(max_length=200)]


class Pole(Table):
    name: Text = "1"
    code: Text = ""
    antenna_height: float | None = None  # never assumed
    rule: Text = "detail-rtk"
    epochs: int | None = None
    antenna: Text = ""
    technique: Technique | None = None
    base_xyz: Ecef | None = None

    @property
    def mounting(self) -> AntennaSetup:
        if self.antenna_height is None:
            raise InputError("The pole's height is not set; type it first.")
        return AntennaSetup(
            self.antenna_height, model=find_antenna(self.antenna) if self.antenna else None
        )

    @property
    def declared(self) -> Declaration:
        return Declaration(self.base_xyz and on_the_ground(self.base_xyz), self.technique)

    def setup(self, book: RuleBook) -> Setup:
        return prepare(book, book.rule(self.rule), self.mounting, self.declared, self.epochs)

    def require_sound(self, book: RuleBook) -> None:
        self.model_copy(update={"antenna_height": self.antenna_height or 0.0}).setup(book)

    def checklist(self, book: RuleBook, epoch: Epoch) -> list[Check]:
        """The limits that one epoch can be held against."""
        rule = book.rule(self.rule)
        limits, readings = occupation_limits(rule), read_epoch(epoch, rule.limits, self.declared)
        worst = worst_of_each(
            limits[id].against(value, declared=declared)
            for id, value, declared in readings
            if id in limits
        )
        return [worst[id] for id in limits if id in worst]


class Staking(Table):
    name: Text
    end_name: Text | None = None
    chainage: Annotated[float, Field(ge=-1e6, le=1e6)] | None = None
    offset: Annotated[float, Field(ge=-1e4, le=1e4)] = 0.0
