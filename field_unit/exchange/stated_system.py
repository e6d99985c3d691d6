"""The coordinate system that a file or the user names, and whether two systems are the same."""

import re
from contextlib import suppress
from math import dist
from typing import NamedTuple

from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError

from field_unit.exchange.system_words import Named, Zone, named_in
from field_unit.geodesy.crs import parse_crs
from field_unit.geodesy.datum import is_geocentric
from field_unit.geodesy.projection import Projection
from field_unit.geodesy.zones import EPSG_BY_NAME

BASE_FRAME = "base"
MOST_LINES = 200
_IN_DEGREES = {"WGS84": 4326, "ITRF": 5252, "TUREF": 5252, "ETRS89": 4258, "ED50": 4230}
EPSG = re.compile(r"EPSG[:/ ]*(?:[0-9.]+[:/])?([0-9]{4,6})\b", re.IGNORECASE)
_WKT = re.compile(r"(PROJ|GEOG|GEOD|COMPD_|COMPOUND|BOUND)CR?S\[", re.IGNORECASE)
_NAME_IN_EPSG = re.compile(r"[A-Z][-\w()' +]{2,30} / [-\w()' +]{2,100}", re.ASCII)
_SAME = 0.001


class System(NamedTuple):
    """A coordinate system, with the names that the file and the user have for it."""

    name: str  # as the file has it
    crs: CRS
    definition: str | None  # as the user can give it
    otherwise: "System | None" = None  # what the same words may also mean
    is_three_degrees: bool = False

    @property
    def readings(self) -> list["System"]:
        return [self, self.otherwise] if self.otherwise else [self]


def chosen_system(text: str) -> System:
    compact = re.sub(r"[\s_-]", "", text.upper())
    with suppress(CRSError):
        digits = re.fullmatch(r"(?:EPSG:*)?([0-9]{4,6})", compact)
        code = int(digits[1]) if digits else _IN_DEGREES.get(compact)
        if code and (crs := CRS.from_epsg(code)).is_geographic:
            return System(crs.name, crs, f"EPSG:{code}")
    definition, crs, _ = parse_crs(text)
    return System(crs.name, crs, definition)


def stated_system(
    text: str, job: Projection, is_geographic: bool, *, loosely: bool = False
) -> System | None:
    if not (text := text.strip()):
        return None
    lines = [text] if _WKT.match(text) else text.splitlines()[:MOST_LINES]
    exact = {line: crs for line in lines if (crs := _exactly(line))}
    found = [System(crs.name, crs, definition_of(crs)) for crs in exact.values()]
    words = " ; ".join(line for line in lines if line not in exact)
    in_words = (_in_words(each, job, is_geographic) for each in named_in(words, loosely=loosely))
    found += filter(None, in_words)
    # Of a title such as "ED50 to ITRF96", it is the other system that the user must answer for.
    others = (each for each in found if not is_same(each.crs, job.crs, job))
    return next(others, found[0] if found else None)


def _exactly(text: str) -> CRS | None:
    with suppress(CRSError):
        if _WKT.match(text):
            crs = CRS.from_wkt(text)
        elif digits := EPSG.search(text):
            crs = CRS.from_epsg(int(digits[1]))
        elif _NAME_IN_EPSG.fullmatch(text):
            name = text.partition(" + ")[0]
            if (crs := CRS.from_user_input(name)).name != name:  # PROJ finds what is only alike
                return None
        else:
            return None
        crs = crs.source_crs if crs.is_bound and crs.source_crs else crs
        crs = crs.sub_crs_list[0] if crs.is_compound else crs
        return crs if crs.is_projected or crs.is_geographic else None
    return None


def definition_of(crs: CRS) -> str | None:
    code = crs.to_epsg()
    names = (name for name, each in EPSG_BY_NAME.items() if each == code)
    return next(names, f"EPSG:{code}" if code else None)


def _in_words(named: Named, job: Projection, is_geographic: bool) -> System | None:
    """Of two readings, the job's own comes first."""
    readings = [each for zone in named.zones if (each := _on_zone(named, zone, job, is_geographic))]
    if len(readings) < 2 or is_same(readings[0].crs, readings[1].crs, job):
        return next(iter(readings), None)
    first, second = sorted(readings, key=lambda each: not is_same(each.crs, job.crs, job))
    return first._replace(otherwise=second)


def _on_zone(named: Named, zone: Zone, job: Projection, is_geographic: bool) -> System | None:
    """What the words leave out is taken to be as in the job."""
    is_ed50 = named.is_ed50
    if is_ed50 is None:
        is_ed50 = not is_geographic and "European Datum 1950" in datum_of(job.crs, job)
    operation = job.crs.coordinate_operation
    own = {each.name: float(each.value) for each in operation.params} if operation else {}
    meridian = zone.meridian or own.get("Longitude of natural origin", 0.0)
    is_utm = zone.is_utm
    if is_utm is None:
        is_utm = own.get("Scale factor at natural origin") == 0.9996 and meridian in range(3, 99, 6)
    if is_geographic or zone == (None, None):
        definition = "ED50" if is_ed50 else "TUREF"
    elif is_utm and meridian in range(3, 99, 6):
        definition = f"EPSG:{(23000 if is_ed50 else 32600) + int(meridian + 183) // 6}"
    elif meridian in range(27, 46, 3):
        definition = f"{'ED50' * is_ed50}TM{meridian:.0f}"
    else:
        return None
    system = chosen_system(definition)
    if system.crs.is_geographic and not is_geographic:  # only the datum is named
        name = f"{'ED50' * is_ed50}TM{meridian:.0f}"
        return System(named.words(zone), system.crs, name if name in EPSG_BY_NAME else None)
    return System(named.words(zone), system.crs, definition, None, "TM" in definition)


def datum_of(crs: CRS, job: Projection) -> str:
    """The earth-centred frames count as one."""
    if is_geocentric(crs, *job.centre):
        return BASE_FRAME
    return str(crs.datum.name) if crs.datum else ""


def to_grid(crs: CRS) -> Transformer:
    return Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True)


def is_same(one: CRS, other: CRS, job: Projection) -> bool:
    """A system in degrees speaks only for its datum."""
    if datum_of(one, job) != datum_of(other, job):
        return False
    if one.is_geographic or other.is_geographic:
        return True
    latitude, longitude = job.centre
    places = (to_grid(each).transform(longitude + 0.5, latitude) for each in (one, other))
    return dist(*places) < _SAME
