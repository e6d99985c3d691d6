"""A caster's mount points, and a stream that was recorded from one."""

from typing_extensions import TypedDict

from drivers.ntrip.source_table import Mount
from drivers.reference import Reference, Service
from drivers.rtcm.traffic import TrafficSummary
from field_unit.documents.corrections import (
    ReferenceDocument,
    TrafficDocument,
    reference_document,
    traffic_document,
)


class MountDocument(TypedDict):
    """A line of a caster's source table. `distance` is from the user, in metres."""

    name: str
    description: str
    format: str
    systems: str
    latitude: float | None
    longitude: float | None
    needs_position: bool
    service: Service | None
    distance: float | None


class StreamDocument(TrafficDocument):
    """A recorded stream of corrections, and the station that it came from."""

    frames: int
    reference: ReferenceDocument


def mount_document(mount: Mount, distance: float | None) -> MountDocument:
    return {
        "name": mount.name,
        "description": mount.description,
        "format": mount.format,
        "systems": mount.systems,
        "latitude": mount.latitude,
        "longitude": mount.longitude,
        "needs_position": mount.needs_position,
        "service": mount.service,
        "distance": distance,
    }


def stream_document(frames: int, traffic: TrafficSummary, reference: Reference) -> StreamDocument:
    return {
        "frames": frames,
        **traffic_document(traffic),
        "reference": reference_document(reference),
    }
