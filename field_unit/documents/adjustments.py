"""An adjusted network."""

from typing import TYPE_CHECKING

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.documents.coordinates import GeodeticDocument, Vector, geodetic_document
from field_unit.documents.network_tests import (
    ChiSquareDocument,
    ClosureDocument,
    ControlTestDocument,
    FreeAdjustmentDocument,
    chi_square_document,
    closure_document,
    control_test_document,
    free_adjustment_document,
)
from field_unit.documents.velocities import VelocityDocument, velocity_document
from field_unit.network.frame_epoch import FRAME_EPOCH

if TYPE_CHECKING:  # the unit describes these documents without loading scipy
    from field_unit.network.adjustment import Adjustment, Station


class EllipseDocument(TypedDict):
    """An error ellipse: its semi-axes, and the bearing of the major one."""

    major: float
    minor: float
    bearing: float


class AdjustedStationDocument(GeodeticDocument):
    """A point of the network, in ECEF and on the ellipsoid, with its precision."""

    x: float
    y: float
    z: float
    sx: float
    sy: float
    sz: float
    sigma_east: float
    sigma_north: float
    sigma_up: float
    ellipse: EllipseDocument
    control: bool
    observed_xyz: Vector
    velocity: VelocityDocument | None


def _station_document(station: "Station") -> AdjustedStationDocument:
    position = station.position
    (sx, sy, sz), (east, north, up), ellipse = station.by_sigma0
    return {
        "x": position.x,
        "y": position.y,
        "z": position.z,
        "sx": sx,
        "sy": sy,
        "sz": sz,
        **geodetic_document(position.to_geodetic()),
        "sigma_east": east,
        "sigma_north": north,
        "sigma_up": up,
        "ellipse": {"major": ellipse.major, "minor": ellipse.minor, "bearing": ellipse.bearing},
        "control": station.is_control,
        "observed_xyz": station.observed,
        "velocity": velocity_document(station.velocity) if station.velocity else None,
    }


class ScaleDocument(TypedDict):
    """The scale of the free network's similarity transformation onto these control points."""

    ppm: float
    points: tuple[str, ...]


class AdjustmentDocument(TypedDict):
    """A network adjusted on its control, with every test that it was put to."""

    passed: bool
    sigma0: float | None
    degrees_of_freedom: int
    global_test: ChiSquareDocument | None
    observation_epoch: float | None
    epoch: float | None
    points: dict[str, AdjustedStationDocument]
    free: FreeAdjustmentDocument
    control: ControlTestDocument | None
    scale: ScaleDocument | None
    fixed_baselines: list[ClosureDocument]
    repeated_baselines: list[ClosureDocument]
    loops: list[ClosureDocument]
    problems: list[Message]
    warnings: list[Message]


def adjustment_document(adjustment: "Adjustment") -> AdjustmentDocument:
    from field_unit.network import diagnosis

    agreement, closures, stations = adjustment.agreement, adjustment.closures, adjustment.stations
    scale = adjustment.scale
    return {
        "passed": adjustment.passed,
        "sigma0": adjustment.sigma0,
        "degrees_of_freedom": adjustment.degrees_of_freedom,
        "global_test": chi_square_document(adjustment.test) if adjustment.test else None,
        "observation_epoch": adjustment.network.epoch,
        "epoch": FRAME_EPOCH if any(each.velocity for each in stations.values()) else None,
        "points": {name: _station_document(each) for name, each in stations.items()},
        "free": free_adjustment_document(adjustment.free, adjustment.datum),
        "control": control_test_document(agreement) if agreement else None,
        "scale": {"ppm": scale.ppm, "points": scale.points} if scale else None,
        "fixed_baselines": list(map(closure_document, closures.fixed)),
        "repeated_baselines": list(map(closure_document, closures.repeated)),
        "loops": list(map(closure_document, closures.loops)),
        "problems": list(diagnosis.problems(adjustment)),
        "warnings": list(diagnosis.warnings(adjustment)),
    }
