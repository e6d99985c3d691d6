"""The settings that the page can change. A password is never among them."""

from typing_extensions import TypedDict

from drivers.ntrip.source_table import Mount
from drivers.reference import Service


class ReceiverSettingsDocument(TypedDict):
    """Where the receiver is, its mask, and its rate in hertz."""

    source: str
    elevation_mask: int
    rate: int


class ProfileDocument(TypedDict):
    """An NTRIP profile."""

    host: str
    port: int
    tls: bool
    mount: str
    user: str


class RadioSettingsDocument(TypedDict):
    """The radio. Its air rate is in bit/s, its power in dBm and its band in MHz."""

    model: str
    port: str
    channel: int | None
    air_rate: int | None
    power: int | None
    band: tuple[float, float] | None


class BaseSettingsDocument(TypedDict):
    """Where a base sends its corrections, and whether it describes its antenna."""

    outputs: tuple[str, ...]
    descriptors: bool


class SettingsDocument(TypedDict):
    """The unit's settings, and the sources that its rover takes corrections from."""

    receiver: ReceiverSettingsDocument
    ntrip: dict[str, ProfileDocument]
    radio: RadioSettingsDocument | None
    radio_models: tuple[str, ...]
    base: BaseSettingsDocument
    corrections: tuple[str, ...]


class MountDocument(TypedDict):
    """A caster's mount point, and its distance from the receiver."""

    name: str
    description: str
    format: str
    systems: str
    latitude: float | None
    longitude: float | None
    needs_position: bool
    service: Service | None
    distance: float | None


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
