"""The pole and the stakeout as JSON: in requests, and in desk.json, where the unit keeps them.

Every field here is a released key, and is never renamed. The program works with the classes in
pole.py, whose fields may be.
"""

from typing import Annotated, Literal, Self

from pydantic import Field

from drivers.ellipsoid import Ecef
from field_unit.controller.handheld.pole import Pole
from field_unit.controller.handheld.stakeout import Stakeout
from field_unit.documents.stakeout import staking_document
from field_unit.files.toml import Table
from field_unit.job.staking import Order, Staking
from field_unit.rules.book import Technique

FILE_NAME = "desk.json"

Text = Annotated[str, Field(max_length=200)]


class PoleKeys(Table):
    """The next point. `technique` and `base_xyz` declare what the unit cannot see for itself."""

    name: Text = "1"
    code: Text = ""
    antenna_height: float | None = None
    rule: Text = "detail"
    epochs: int | None = None
    antenna: Text = ""
    technique: Technique | None = None
    base_xyz: Ecef | None = None
    line: Text | None = None
    is_on_arc: bool = False

    @classmethod
    def of(cls, pole: Pole) -> Self:
        return cls(
            name=pole.name,
            code=pole.code,
            antenna_height=pole.antenna_height,
            rule=pole.rule,
            epochs=pole.epochs,
            antenna=pole.antenna_model,
            technique=pole.technique,
            base_xyz=pole.declared_base,
            line=pole.line,
            is_on_arc=pole.is_on_arc,
        )

    def to_pole(self) -> Pole:
        return Pole(
            name=self.name,
            code=self.code,
            antenna_height=self.antenna_height,
            rule=self.rule,
            epochs=self.epochs,
            antenna_model=self.antenna,
            technique=self.technique,
            declared_base=self.base_xyz,
            line=self.line or None,
            is_on_arc=self.is_on_arc,
        )


class StakingKeys(Table):
    """A point; the line from it to `end_name`; or with `is_line`, the job's line of that name.

    With no `corner`, `chainage` or `interval`, the target is the nearest place along a line. With
    an `order`, each stake that is stored makes the next of its list the target.
    """

    name: Text
    end_name: Text | None = None
    chainage: Annotated[float, Field(ge=-1e6, le=1e6)] | None = None
    offset: Annotated[float, Field(ge=-1e4, le=1e4)] = 0.0
    is_line: bool = False
    corner: int | None = None
    interval: Annotated[float, Field(gt=0, le=1e6)] | None = None
    order: Order | None = None

    def to_staking(self) -> Staking:
        chainage = 0.0 if self.interval and self.chainage is None else self.chainage
        return Staking(
            self.name,
            self.end_name,
            chainage,
            self.offset,
            self.is_line,
            self.corner,
            self.interval,
        )


class FileKeys(Table):
    """All of desk.json."""

    format: Literal[1] = 1
    pole: PoleKeys = Field(default_factory=PoleKeys)
    staking: StakingKeys | None = None
    staked_ids: tuple[int, ...] = ()

    @classmethod
    def of(cls, pole: Pole, stakeout: Stakeout | None) -> Self:
        if stakeout is None:
            return cls(pole=PoleKeys.of(pole))
        staking = StakingKeys(**staking_document(stakeout.staking), order=stakeout.order)
        return cls(pole=PoleKeys.of(pole), staking=staking, staked_ids=stakeout.subjects)

    def to_stakeout(self) -> Stakeout | None:
        keys = self.staking
        return Stakeout(keys.to_staking(), keys.order, self.staked_ids) if keys else None
