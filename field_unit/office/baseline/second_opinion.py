"""What the other engine made of a line."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import sqrt
from typing import Self

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import Fix
from drivers.message import Message, Remedy
from field_unit.geodesy.axes import local_axes
from field_unit.geodesy.local import Offset
from field_unit.office.baseline.method import Engine
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.task import Answer

_AGREED_IN_PLAN, _AGREED_IN_HEIGHT, _AGREED_SIGMAS = 0.03, 0.05, 3


@dataclass(frozen=True, slots=True)
class SecondOpinion:
    """The other engine's solution, against the one that is used."""

    engine: Engine
    is_fixed: bool
    difference: Offset | None  # its rover less ours
    disagrees: bool = False  # only two fixed solutions can

    @classmethod
    def of(cls, ours: Answer, other: Answer | None, engine: Engine, rover: Ecef) -> Self:
        if not other or other.vector is None or ours.vector is None:
            return cls(engine, bool(other and other.is_fixed), None)
        axes = local_axes(rover)
        difference = Offset(*(axes @ (other.vector - ours.vector)).round(4).tolist())
        sigma = sqrt(sum(axes[2] @ np.asarray(each.covariance) @ axes[2] for each in (ours, other)))
        is_apart = difference.horizontal > _AGREED_IN_PLAN
        is_apart |= abs(difference.up) > max(_AGREED_IN_HEIGHT, _AGREED_SIGMAS * sigma)
        return cls(
            engine, other.is_fixed, difference, is_apart and ours.is_fixed and other.is_fixed
        )

    @property
    def message(self) -> Message:
        if not self.difference:
            return Message("{engine} engine: nothing to compare", engine=self.engine)
        return Message(
            "{engine} engine: {fix}, {plan:.0f} mm away in plan and {height:.0f} mm in height",
            engine=self.engine,
            fix=Fix.FIXED if self.is_fixed else Fix.FLOAT,
            plan=1000 * self.difference.horizontal,
            height=1000 * abs(self.difference.up),
        )

    def warnings(self, base: Recording, rover: Recording) -> Iterator[Message]:
        if self.difference and self.disagrees:
            yield Message(
                "Both engines fix the line from {base} to {rover}, but {plan:.3f} m apart in plan "
                "and {height:.3f} m in height.",
                base=base.path.name,
                rover=rover.path.name,
                plan=self.difference.horizontal,
                height=abs(self.difference.up),
                remedy=Remedy("One is wrong, so check it against another line."),
            )
