"""The velocity of a point: from the national model, or from those of the control around it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import hypot

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.measurements import Array
from field_unit.geodesy.axes import local_axes
from field_unit.network.frame_epoch import Velocity, VelocityMethod
from field_unit.network.model import Control, Vector, as_vector

FASTEST = 0.2  # metres a year; no ground in Turkey moves a fifth as fast
_NEAREST = 4


def with_model_velocities(control: Sequence[Control], model: Mapping[str, Vector]) -> list[Control]:
    """Refuses velocities that would move a point and leave its control where it was."""
    if fast := [name for name, velocity in model.items() if hypot(*velocity) > FASTEST]:
        raise InputError(
            Message("The velocity of {name} is too great.", name=fast[0]),
            remedy=Remedy("Give metres a year, not millimetres."),
            code="implausible_velocity",
        )
    control = [replace(each, velocity=model.get(each.name, each.velocity)) for each in control]
    if model and not any(each.velocity for each in control):
        raise InputError(
            Message("{name} is given a velocity, but its control has none.", name=min(model)),
            remedy=Remedy("Give their velocities in the control file."),
            code="control_without_velocities",
        )
    return control


def velocities_at(places: Sequence[Ecef], control: Sequence[Control]) -> list[Velocity]:
    """Interpolates between the control points that have a velocity. At least one must."""
    from scipy.interpolate import LinearNDInterpolator  # slow to load
    from scipy.spatial import QhullError

    if not places:
        return []
    sources, rates = (
        np.array(each)
        for each in zip(*((c.position, c.velocity) for c in control if c.velocity), strict=True)
    )
    plane = local_axes(places[0])[:2].T
    known, wanted = ((np.array(each) - places[0]) @ plane for each in (sources, places))
    inside = np.full((len(places), 3), np.nan)
    with suppress(QhullError):  # too few, or in a line
        inside = LinearNDInterpolator(known, rates)(wanted)

    def outside(place: Array) -> Velocity:
        squares = np.maximum(((known - place) ** 2).sum(axis=1), 1)
        near = np.argsort(squares)[:_NEAREST]
        return Velocity(
            as_vector(np.average(rates[near], 0, 1 / squares[near])), VelocityMethod.EXTRAPOLATED
        )

    return [
        outside(place)
        if np.isnan(rate[0])
        else Velocity(as_vector(rate), VelocityMethod.INTERPOLATED)
        for place, rate in zip(wanted, inside, strict=True)
    ]


def control_velocities(
    wanted: Sequence[Control], control: Sequence[Control]
) -> dict[str, Velocity]:
    """Each point's own velocity, or one from its neighbours. Empty if no control has any."""
    if not any(each.velocity for each in control):
        return {}
    lacking = [each for each in wanted if not each.velocity]
    found = velocities_at([each.position for each in lacking], control)
    given = {
        each.name: Velocity(each.velocity, VelocityMethod.GIVEN) for each in wanted if each.velocity
    }
    return given | {each.name: velocity for each, velocity in zip(lacking, found, strict=True)}
