"""What an epoch shows of its reference station: which, how far, and of what kind."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import dist

from drivers.ellipsoid import Ecef
from drivers.epoch import Epoch
from drivers.reference import Service, Station
from drivers.rtcm.tracker import is_same_station
from field_unit.rules.book import Technique
from field_unit.rules.checks import Reading

_BASELINE_JUMPED = 0.05
_NMEA_STATION_IDS = 1024  # RTCM has four times as many


@dataclass(frozen=True, slots=True)
class Declaration:
    """What the surveyor declares about the reference. What the unit sees takes precedence."""

    base: Ecef | None = None
    technique: Technique | None = None


def read_reference(epoch: Epoch, declared: Declaration) -> Iterator[Reading]:
    reference, seen = epoch.reference, station_distance(epoch)
    distance = _distance(epoch, declared.base) if seen is None else seen
    if reference.service is Service.VRS:  # a virtual station is no base, however near it is
        yield "reference_distance", _distance(epoch, _position(reference.physical_station)), False
    else:
        yield "reference_distance", distance, seen is None

    technique = reference.service or declared.technique
    yield "technique", technique and technique.value, reference.service is None
    if technique == Service.VRS and distance is not None:
        yield "virtual_station_distance", distance, seen is None

    if reference.station and epoch.station_id:
        is_same = (reference.station.id - epoch.station_id) % _NMEA_STATION_IDS == 0
        yield "reference_stations", 1 if is_same else 2, False
    elif reference.source and not reference.station:
        yield "reference_stations", None, False  # it is due, and a point needs it to be re-based
    elif epoch.station_id is not None or seen is not None:
        yield "reference_stations", 1, False
    else:
        yield "reference_stations", 1 if declared.base or declared.technique else None, True


def station_distance(epoch: Epoch) -> float | None:
    if epoch.baseline_length is not None:
        return epoch.baseline_length
    return _distance(epoch, _position(epoch.reference.station))


def reference_changed(earlier: Epoch, later: Epoch) -> bool:
    ids = earlier.station_id, later.station_id
    old, new = earlier.reference.station, later.reference.station
    if (None not in ids and ids[0] != ids[1]) or (old and new and not is_same_station(old, new)):
        return True
    # Networks reuse ids. A baseline that changes by more than the rover moved has a new far end.
    if earlier.baseline_length is None or later.baseline_length is None:
        return False
    before, after = earlier.phase_centre, later.phase_centre
    if not (before and after):
        return False
    rover_moved = dist(before.to_ecef(), after.to_ecef())
    return abs(later.baseline_length - earlier.baseline_length) > rover_moved + _BASELINE_JUMPED


def _position(station: Station | None) -> Ecef | None:
    return station.antenna_reference_point if station else None


def _distance(epoch: Epoch, reference: Ecef | None) -> float | None:
    return dist(here.to_ecef(), reference) if reference and (here := epoch.phase_centre) else None
