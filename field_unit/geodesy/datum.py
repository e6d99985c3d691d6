"""Whether a datum agrees with GNSS positions, and the user's own shift for one that does not."""

import warnings
from math import isfinite
from typing import NamedTuple

from pyproj import CRS, Geod, Transformer
from pyproj.transformer import TransformerGroup

from drivers.ellipsoid import SEMI_MAJOR_AXIS
from drivers.errors import InputError
from drivers.message import Message, Remedy

_WGS84 = 4326
_KNOWN_GEOCENTRIC = ("TUREF", "WGS 84", "ETRS89")
# Earth-centred frames differ by plate motion and early errors; local ones by tens of metres.
_GEOCENTRIC_WITHIN = 5.0


class DatumShift(NamedTuple):
    """A Helmert shift from the job's datum to the base's frame, by position vector."""

    tx: float
    ty: float
    tz: float
    rx_arcseconds: float = 0.0
    ry_arcseconds: float = 0.0
    rz_arcseconds: float = 0.0
    scale_ppm: float = 0.0

    def __str__(self) -> str:
        return ",".join(f"{value:.12g}" for value in self)


def is_geocentric(crs: CRS, latitude: float, longitude: float) -> bool:
    """Judged at one place in the system's zone."""
    geodetic, ellipsoid = crs.geodetic_crs, crs.ellipsoid
    if geodetic is None or ellipsoid is None or ellipsoid.semi_major_metre != SEMI_MAJOR_AXIS:
        return False
    if geodetic.name in _KNOWN_GEOCENTRIC:
        return True
    # Some local datums, such as Greece's, use GRS80 too; only the published shift tells.
    with warnings.catch_warnings(action="ignore"):
        known = TransformerGroup(geodetic, _WGS84, always_xy=True, allow_ballpark=False)
    moves = (
        Geod(ellps="GRS80").inv(longitude, latitude, *transformer.transform(longitude, latitude))[2]
        for transformer in known.transformers
    )
    return not any(move > _GEOCENTRIC_WITHIN for move in moves)


def shift_to_base_frame(crs: CRS, shift: DatumShift) -> Transformer:
    """Longitude, latitude and height on the system's ellipsoid, to the same on GRS80."""
    if crs.ellipsoid is None or not all(isfinite(value) and abs(value) < 2000 for value in shift):
        raise InputError(
            Message("That datum shift is implausible."),
            remedy=Remedy("Give metres, arcseconds and ppm."),
            code="implausible_datum_shift",
        )
    names = ("x", "y", "z", "rx", "ry", "rz", "s")
    helmert = " ".join(f"+{name}={value!r}" for name, value in zip(names, shift, strict=True))
    return Transformer.from_pipeline(
        "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad "
        f"+step +proj=cart +a={crs.ellipsoid.semi_major_metre} +b={crs.ellipsoid.semi_minor_metre} "
        f"+step +proj=helmert {helmert} +convention=position_vector +exact "
        "+step +inv +proj=cart +ellps=GRS80 +step +proj=unitconvert +xy_in=rad +xy_out=deg"
    )
