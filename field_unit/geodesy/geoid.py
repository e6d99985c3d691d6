"""A geoid grid supplied by the user, as GTX or GeoTIFF."""

import struct
from pathlib import Path
from tempfile import TemporaryDirectory

from pyproj import Transformer
from pyproj.exceptions import ProjError

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason

MAX_GRID_BYTES = 500_000_000
_LARGEST_UNDULATION = 120.0  # the Earth's are all within -107 m and +86 m
_TIFF_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_GTX_HEADER = struct.Struct(">4d2i")


class OutsideGeoidError(InputError):
    """A position at which the geoid grid gives no height."""

    code = "outside_geoid"


class Geoid:
    """A grid of geoid heights, interpolated by PROJ."""

    def __init__(self, path: Path, name: str | None = None) -> None:
        self.name = name or path.name
        # PROJ reads commas, quotes and blanks in a path as syntax, so it gets a plain alias.
        self._aliases = TemporaryDirectory(prefix="field-unit-")
        alias = Path(self._aliases.name) / f"geoid{grid_suffix(path)}"
        alias.symlink_to(path.resolve())
        try:
            self._grid = Transformer.from_pipeline(f"+proj=vgridshift +grids={alias} +multiplier=1")
        except ProjError as error:
            raise _not_a_grid(path) from error

    def undulation(self, latitude: float, longitude: float) -> float:
        """The geoid's height above the ellipsoid: N in H = h − N."""
        try:
            undulation: float = self._grid.transform(longitude, latitude, 0.0, errcheck=True)[2]
        except ProjError as error:
            raise OutsideGeoidError(
                Message(
                    "{latitude:.5f}, {longitude:.5f} is outside the geoid grid {name}.",
                    latitude=latitude,
                    longitude=longitude,
                    name=self.name,
                ),
                remedy=Remedy("Use a grid that covers it."),
            ) from error
        if not abs(undulation) <= _LARGEST_UNDULATION:
            raise OutsideGeoidError(
                Message(
                    "The grid {name} gives {undulation:.1f} m at {latitude:.5f}, "
                    "{longitude:.5f}, which is no geoid height.",
                    name=self.name,
                    undulation=undulation,
                    latitude=latitude,
                    longitude=longitude,
                ),
                remedy=Remedy("Use a geoid grid in metres."),
                code="not_a_geoid",
            )
        return undulation


def grid_suffix(path: Path) -> str:
    """`.gtx` or `.tif`, from the content."""
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            header = file.read(_GTX_HEADER.size)
    except OSError as error:
        raise InputError(
            Message(
                "Cannot read the geoid grid {path} ({reason}).", path=path, reason=os_reason(error)
            ),
            remedy=Remedy("Check the path."),
            code="cannot_read",
        ) from error
    if size > MAX_GRID_BYTES:
        raise InputError(
            Message("{path} is over {megabytes} MB.", path=path, megabytes=MAX_GRID_BYTES // 10**6),
            remedy=Remedy("Cut it to your region."),
            code="too_large",
        )
    if header.startswith(_TIFF_SIGNATURES):
        return ".tif"
    if len(header) == _GTX_HEADER.size:
        *_, rows, columns = _GTX_HEADER.unpack(header)
        if rows > 1 and size == _GTX_HEADER.size + 4 * rows * columns:
            return ".gtx"
    raise _not_a_grid(path)


def _not_a_grid(path: Path) -> InputError:
    return InputError(
        Message(
            "{path} is not a whole GTX or GeoTIFF geoid grid in latitude and longitude.", path=path
        ),
        remedy=Remedy("Copy it again, or convert it with gdal_translate."),
        code="not_a_geoid",
    )
