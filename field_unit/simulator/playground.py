"""Lets a user walk about in a simulated field, and cause faults in it."""

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.projection import Grid, Projection
from field_unit.geodesy.zones import suggest_zone
from field_unit.simulator.field import Field

_FAST = 40


class Playground:
    """The demo's controls: they move the rover's pole, and switch faults on and off."""

    def __init__(self, field: Field) -> None:
        self.faults: dict[str, bool] = dict.fromkeys(
            ("trees", "radio", "network", "receiver", "fast"), False
        )
        self._field, self._speed = field, field.rover.scenario.speed
        self._projection = Projection(suggest_zone(*self._mark[:2]))

    def walk(self, east: float, north: float) -> None:
        """On the zone's grid, as a stakeout directs. The receiver reports the new place at once."""
        mark, projection = self._mark, self._projection
        easting, northing = projection.to_grid(mark)
        there = Grid(easting + east, northing + north)
        self._change(mark=projection.to_geodetic(there, mark.ellipsoidal_height))
        self._field.rover_clock.beat_now()

    def switch(self, fault: str, is_on: bool) -> None:
        field = self._field
        match fault:
            case "trees":
                self._change(satellites=4 if is_on else None, fix="float" if is_on else "fixed")
            case "radio":
                field.rover_radio.in_range = not is_on
            case "network":
                field.caster.has_fallen_back = is_on
            case "receiver":
                self._change(link="unplugged" if is_on else "up")
            case "fast":
                speed = {"speed": _FAST if is_on else self._speed}
                field.rover.scenario = field.rover.scenario.model_copy(update=speed)
            case _:
                raise InputError(
                    Message("There is no fault {name!r}.", name=fault),
                    remedy=Remedy("Choose from {choices}.", choices=list(self.faults)),
                    code="no_such_fault",
                )
        self.faults[fault] = is_on

    @property
    def _mark(self) -> Geodetic:
        return Geodetic(*self._field.rover.scenario.steps[0].mark or self._field.base_mark)

    def _change(self, **changes: object) -> None:
        rover = self._field.rover
        step = rover.scenario.steps[0].model_copy(update=changes)
        rover.scenario = rover.scenario.model_copy(update={"steps": (step,)})
