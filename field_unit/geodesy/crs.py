"""Reads the user's name for a projected coordinate system."""

import re
from math import isfinite
from typing import NamedTuple

from pyproj import CRS
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import TransverseMercatorConversion
from pyproj.exceptions import CRSError

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.zones import EPSG_BY_NAME

_DATUM_CODES = {"TUREF": 5252, "WGS84": 4326, "ETRS89": 4258, "ED50": 4230}
_TM_DEFAULTS = {"lat0": 0.0, "k": 1.0, "fe": 500_000.0, "fn": 0.0}
_TM_EXAMPLE = "tm:lon0=33,lat0=0,k=1,fe=500000,fn=0,datum=TUREF"


class Zone(NamedTuple):
    """The area in which a coordinate system is meant to be used."""

    west: float
    south: float
    east: float
    north: float

    def contains(self, latitude: float, longitude: float) -> bool:
        width = (self.east - self.west) % 360 or 360
        return self.south <= latitude <= self.north and (longitude - self.west) % 360 <= width

    @property
    def centre(self) -> tuple[float, float]:
        """Latitude and longitude."""
        longitude = self.west + ((self.east - self.west) % 360 or 360) / 2
        return (self.south + self.north) / 2, (longitude + 180) % 360 - 180


class NamedCrs(NamedTuple):
    """A projected coordinate system, with its canonical name and its zone."""

    definition: str  # canonical, and read back by `parse_crs`
    crs: CRS
    zone: Zone


def parse_crs(text: str) -> NamedCrs:
    if text.strip().lower().startswith("tm:"):
        return _custom_tm(text.strip()[3:])
    compact = re.sub(r"[\s/:_-]", "", text.upper())
    digits = re.fullmatch(r"(?:EPSG)?([0-9]{4,6})", compact)
    code = int(digits[1]) if digits else EPSG_BY_NAME.get(compact)
    try:
        crs = CRS.from_epsg(code or 0)
    except CRSError as error:
        raise InputError(
            Message("{text!r} is not a known coordinate system.", text=text),
            remedy=Remedy(
                "Give a TUREF zone (TM27 to TM45), an EPSG code (EPSG:5255) or parameters "
                "({example}).",
                example=_TM_EXAMPLE,
            ),
            code="no_such_crs",
        ) from error
    if not crs.is_projected or crs.is_compound:
        raise InputError(
            Message(
                "EPSG:{epsg} ({name}) is not a plain map projection.", epsg=code, name=crs.name
            ),
            remedy=Remedy("Give one, such as TM33."),
            code="not_a_projection",
        )
    bounds = crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
    return NamedCrs(f"EPSG:{code}", crs, Zone(*bounds))


def _custom_tm(text: str) -> NamedCrs:
    given = [part.replace(" ", "").partition("=") for part in text.split(",")]
    texts = {key.lower(): value for key, _, value in given}
    datum = texts.pop("datum", "TUREF").upper()
    try:
        values = _TM_DEFAULTS | {key: float(value) for key, value in texts.items()}
    except ValueError:
        values = {}
    if not (
        set(values) == {"lon0", *_TM_DEFAULTS}
        and all(map(isfinite, values.values()))
        and abs(values["lon0"]) <= 180
        and abs(values["lat0"]) <= 90
        and 0.99 <= values["k"] <= 1.01
        and datum in _DATUM_CODES
    ):
        raise InputError(
            Message("Cannot read the TM parameters {text!r}.", text=text),
            remedy=Remedy(
                "Write {example}, where only lon0 is required and the datum is one of {datums}.",
                example=_TM_EXAMPLE,
                datums=list(_DATUM_CODES),
            ),
            code="bad_tm_parameters",
        )
    meridian, scale = values["lon0"], values["k"]
    crs = ProjectedCRS(
        TransverseMercatorConversion(values["lat0"], meridian, values["fe"], values["fn"], scale),
        name=f"{datum} / TM on {meridian:g}°",
        geodetic_crs=CRS.from_epsg(_DATUM_CODES[datum]),
    )
    half_width = 1.5 if scale >= 1 else 3.0  # a scale below 1 is how a zone is made wider
    numbers = ",".join(f"{key}={values[key]:.15g}" for key in ("lon0", *_TM_DEFAULTS))
    zone = Zone(meridian - half_width, -80, meridian + half_width, 84)
    return NamedCrs(f"tm:{numbers},datum={datum}", crs, zone)
