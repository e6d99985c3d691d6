"""A geoid grid supplied by the user."""

import struct
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from pyproj import Transformer
from pyproj.exceptions import ProjError

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason
from field_unit.files.text import MEGABYTE, read_text, unicode_form

SUFFIXES = (".gtx", ".tif", ".ggf", ".txt")
_PROJ_READS = SUFFIXES[:2]
MAX_GRID_BYTES = 500 * MEGABYTE
MAX_PARSED_BYTES = 50 * MEGABYTE  # of the other formats, which are held in memory
LARGEST_UNDULATION = 120.0  # the Earth's are all within -107 m and +86 m
_TIFF_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_GGF_SIGNATURE = b"TNL GRID FILE"
_SNIFFED_BYTES = 400
_GTX_HEADER = struct.Struct(">4d2i")


class OutsideGeoidError(InputError):
    """A position at which the geoid grid gives no height."""

    code = "outside_geoid"


class Geoid:
    """A grid of geoid heights, whose format is told by its content."""

    def __init__(self, path: Path, name: str | None = None) -> None:
        self.name, self.suffix = name or path.name, _suffix(path)
        self._at = (
            _ProjGrid(path, self.suffix).at
            if self.suffix in _PROJ_READS
            else _read(path, self.suffix)
        )

    def undulation(self, latitude: float, longitude: float) -> float:
        """The geoid's height above the ellipsoid: N in H = h − N."""
        undulation = self._at(latitude, longitude)
        if undulation is None:
            raise OutsideGeoidError(
                Message(
                    "{latitude:.5f}, {longitude:.5f} is outside the geoid grid {name}.",
                    latitude=latitude,
                    longitude=longitude,
                    name=self.name,
                ),
                remedy=Remedy("Use a grid that covers it."),
            )
        if not abs(undulation) <= LARGEST_UNDULATION:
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


class _ProjGrid:
    def __init__(self, path: Path, suffix: str) -> None:
        # PROJ reads commas, quotes and blanks in a path as syntax, so it gets a plain alias.
        self._aliases = TemporaryDirectory(prefix="field-unit-")
        alias = Path(self._aliases.name) / f"geoid{suffix}"
        alias.symlink_to(path.resolve())
        try:
            self._grid = Transformer.from_pipeline(f"+proj=vgridshift +grids={alias} +multiplier=1")
        except ProjError as error:
            raise _not_a_grid(path) from error

    def at(self, latitude: float, longitude: float) -> float | None:
        try:
            return float(self._grid.transform(longitude, latitude, 0.0, errcheck=True)[2])
        except ProjError:
            return None


def _read(path: Path, suffix: str) -> Callable[[float, float], float | None]:
    from field_unit.geodesy.geoid_formats.ggf import read_ggf
    from field_unit.geodesy.geoid_formats.lattice import BadGridError
    from field_unit.geodesy.geoid_formats.text import read_text_grid

    try:
        if suffix == ".ggf":
            return read_ggf(path.read_bytes()).at
        if lattice := read_text_grid(read_text(path, MAX_PARSED_BYTES, _encoding(path))):
            return lattice.at
    except BadGridError as error:
        raise InputError(
            Message(
                "{file} cannot be used as a geoid: {reason}",
                file=path.name,
                reason=error.message.cause,
            ),
            remedy=error.message.remedy,
            code=error.code,
        ) from error
    raise _not_a_grid(path)


def _encoding(path: Path) -> str | None:
    """Only the numbers matter, so a comment in any language's code page must not be refused."""
    data = path.read_bytes()
    try:
        data.decode(unicode_form(data) or "utf-8")
    except UnicodeError:
        return "iso8859-9"
    return None


def _suffix(path: Path) -> str:
    """One of `SUFFIXES`, from the content."""
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            header = file.read(_SNIFFED_BYTES)
    except OSError as error:
        raise InputError(
            Message(
                "Cannot read the geoid grid {path} ({reason}).", path=path, reason=os_reason(error)
            ),
            remedy=Remedy("Check the path."),
            code="cannot_read",
        ) from error
    suffix = _sniffed(header, size)
    if suffix is None:
        raise _not_a_grid(path)
    if size > (limit := MAX_GRID_BYTES if suffix in _PROJ_READS else MAX_PARSED_BYTES):
        raise InputError(
            Message("{path} is over {megabytes} MB.", path=path.name, megabytes=limit // MEGABYTE),
            remedy=Remedy("Cut it to your region."),
            code="too_large",
        )
    return suffix


def _sniffed(header: bytes, size: int) -> str | None:
    if header.startswith(_TIFF_SIGNATURES):
        return ".tif"
    if header.startswith(_GGF_SIGNATURE, 2):
        return ".ggf"
    if len(header) >= _GTX_HEADER.size:
        *_, rows, columns = _GTX_HEADER.unpack_from(header)
        if rows > 1 and size == _GTX_HEADER.size + 4 * rows * columns:
            return ".gtx"
    is_text = b"\0" not in header or (unicode_form(header) and bytes(4) not in header)
    return ".txt" if is_text else None


def _not_a_grid(path: Path) -> InputError:
    return InputError(
        Message("{file} is not a whole geoid grid of a known format.", file=path.name),
        remedy=Remedy(
            "Use GGF, GTX, GeoTIFF, ISG, a GRAVSOFT, Surfer or ESRI text grid, or rows of "
            "latitude, longitude and N. Unpack an archive first."
        ),
        code="not_a_geoid",
    )
