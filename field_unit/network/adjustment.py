"""A network adjusted twice: held by one point, to test the survey; then on all the control."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.network.agreement import Agreement, Scale, control_agreement, network_scale
from field_unit.network.closures import Closures, closures
from field_unit.network.frame_epoch import FRAME_EPOCH, Velocity, VelocityMethod
from field_unit.network.model import BaselineVector, Network
from field_unit.network.precision import Precision, cautious_factors
from field_unit.network.screening import Screening, screen
from field_unit.network.solution import Solution, listed
from field_unit.network.statistics import ChiSquare, chi_square
from field_unit.network.velocities import control_velocities, velocities_at, with_model_velocities

MAX_CONTROL_POINTS = 300
_FLATTEST = 1e-10  # a covariance's least eigenvalue over its greatest


@dataclass(frozen=True, slots=True)
class Station:
    """An adjusted point."""

    name: str
    position: Ecef  # at the frame's epoch
    observed: Ecef  # at the observations' epoch
    velocity: Velocity | None
    is_control: bool
    by_sigma0: Precision
    stated: Precision  # in verdicts and reports: never better than the lines claim


@dataclass(frozen=True, slots=True)
class Adjustment:
    """A network with its adjusted stations and the results of every test."""

    network: Network
    closures: Closures
    datum: str  # the one point that holds the free network
    free: Screening
    agreement: Agreement | None
    sigma0: float | None
    degrees_of_freedom: int
    test: ChiSquare | None
    stations: dict[str, Station]
    scale: Scale | None
    interpolated: dict[str, Velocity]  # what the control gives each new point, model or no model

    @property
    def control_kinds(self) -> dict[str, ControlKind]:
        """Of the control that is held."""
        return {each.name: each.kind for each in self.network.control if each.name in self.stations}

    @property
    def percentile(self) -> float | None:
        """The least confidence at which the survey and its control pass. None with no test."""
        found = [self.free.test.percentile, self.free.w_percentile] if self.free.test else []
        found += [self.agreement.shift.test.percentile] if self.agreement else []
        return round(max(found), 2) if found else None

    @property
    def is_sound(self) -> bool:
        """The survey in itself, and the control with it."""
        return self.free.passed and (self.agreement is None or self.agreement.passed)

    @property
    def is_strained(self) -> bool:
        """By the errors that published control is allowed, which a good survey shows."""
        return self.is_sound and not self.passed

    @property
    def passed(self) -> bool:
        return self.is_sound and (self.test is None or self.test.passed)


def adjust(network: Network) -> Adjustment:
    model = network.model_velocities or {}
    network = replace(network, control=tuple(with_model_velocities(network.control, model)))
    used = [line for line in network.lines if line.is_used]
    _require_covariances(used)
    ends = Counter(name for line in used for name in (line.start, line.end))
    held = [each for each in network.control if each.name in ends]
    if not 0 < len(held) <= MAX_CONTROL_POINTS:
        raise InputError(
            Message(
                "{count} of the network's points are in the control, and it takes 1 to {most}.",
                count=len(held),
                most=MAX_CONTROL_POINTS,
            ),
            remedy=Remedy("Check the names."),
            code="control_count",
        )
    velocities, years = control_velocities(held, network.control), _years(network)
    fixed = {
        c.name: velocities[c.name].moved(c.position, years) if velocities else c.position
        for c in held
    }
    datum = max(fixed, key=ends.__getitem__)
    free = Solution(used, {datum: fixed[datum]})
    final = Solution(used, fixed) if len(fixed) > 1 else free

    interpolated = {}
    if velocities:
        places = [final.positions[name] for name in final.free]
        interpolated = dict(zip(final.free, velocities_at(places, network.control), strict=True))
    velocities |= interpolated
    velocities |= {name: Velocity(rate, VelocityMethod.MODEL) for name, rate in model.items()}
    stations = {each.name: each for each in _stations(final, velocities, years)}
    return Adjustment(
        network,
        closures(network.lines, fixed, final.positions),
        datum,
        screen(free),
        control_agreement(free, fixed),
        final.sigma0,
        final.degrees_of_freedom,
        chi_square(final.weighted_squares, final.degrees_of_freedom),
        stations,
        network_scale(free, held, fixed),
        interpolated,
    )


def _years(network: Network) -> float:
    """From the frame's epoch to that of the observations."""
    if network.epoch is None and any(each.velocity for each in network.control):
        raise InputError(
            Message("The control has velocities."),
            remedy=Remedy(
                cli="Say when it was observed, with --epoch.", page="Say when it was observed."
            ),
            code="epoch_missing",
        )
    return (network.epoch or FRAME_EPOCH) - FRAME_EPOCH


def _require_covariances(lines: Sequence[BaselineVector]) -> None:
    if not lines:
        raise InputError(
            Message("There is no baseline to adjust."),
            remedy=Remedy("Check the sessions and the files."),
            code="no_baselines",
        )
    eigenvalues = np.linalg.eigvalsh(np.array([line.covariance for line in lines]))
    if bad := np.flatnonzero(~(eigenvalues[:, 0] > _FLATTEST * eigenvalues[:, 2])).tolist():
        raise InputError(
            Message(
                "The covariance of {baselines} is not positive definite.",
                baselines=listed([str(lines[at]) for at in bad]),
            ),
            remedy=Remedy("Check its six values, and that a spreadsheet has not rounded them."),
            code="bad_covariance",
        )


def _stations(
    final: Solution, velocities: Mapping[str, Velocity], years: float
) -> Iterator[Station]:
    sigma0, cautious = final.sigma0 or 1, cautious_factors(final)
    for name, place in final.positions.items():
        velocity, cofactors = velocities.get(name), final.cofactors.get(name, np.zeros((3, 3)))
        yield Station(
            name,
            velocity.moved(place, -years) if velocity else place,
            place,
            velocity,
            name not in final.cofactors,
            Precision.of(place, cofactors, (sigma0, sigma0, sigma0)),
            Precision.of(place, cofactors, cautious),
        )
