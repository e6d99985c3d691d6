"""The stakeout in hand: its target, and which comes next."""

from dataclasses import dataclass
from typing import Self

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.job import Job
from field_unit.job.staking import Order, Staking, next_in, stake_list, target_of
from field_unit.survey.point import Point
from field_unit.survey.stakeout import stations


@dataclass(frozen=True, slots=True)
class Stakeout:
    """What was chosen. With an `order`, it moves on through its list."""

    staking: Staking
    order: Order | None
    subjects: tuple[int, ...]  # so that giving its name to another point does not move the target

    @classmethod
    def of(cls, job: Job, staking: Staking, order: Order | None) -> Self:
        """Refuses what cannot be staked."""
        target = target_of(job, staking)
        if staking.interval:
            stations(target.polyline, staking.interval)
        return cls(staking, order, staking.subjects(job))

    def checked(self, job: Job) -> Staking:
        try:
            if self.staking.subjects(job) == self.subjects:
                return self.staking
        except InputError:
            pass
        raise target_changed()

    def after(self, job: Job, stake: Point) -> Self:
        """After the last of its list, the target stays where it is."""
        if self.order is None:
            return self
        listed = stake_list(job, self.staking)
        following = next_in(listed, self.staking, self.order, stake.coordinates.grid)
        return self.of(job, following, self.order) if following else self


def target_changed() -> InputError:
    return InputError(
        Message("The target is no longer the point that was chosen."),
        remedy=Remedy("Choose it again."),
        code="target_changed",
    )
