"""A point's velocity in the national frame."""

from typing_extensions import TypedDict

from field_unit.documents.coordinates import Vector
from field_unit.network.frame_epoch import Velocity, VelocityMethod


class VelocityDocument(TypedDict):
    """A velocity in ECEF metres a year, and how it was found."""

    vector: Vector
    method: VelocityMethod


def velocity_document(velocity: Velocity) -> VelocityDocument:
    return {"vector": velocity.vector, "method": velocity.method}
