"""The coordinate system that a file says it is in, and the way from it to the job's grid.

Zones of one datum convert exactly. Another datum comes in only by the job's own shift or by its
calibration, since published shifts are metres out.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from math import dist
from typing import NamedTuple

from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError, ProjError

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, Witness
from field_unit.exchange.system_words import Named, named_in
from field_unit.geodesy.crs import parse_crs
from field_unit.geodesy.datum import is_geocentric
from field_unit.geodesy.projection import Grid, Projection
from field_unit.geodesy.zones import EPSG_BY_NAME, suggest_zone

METRES_PER_DEGREE = 111_000.0
_IN_DEGREES = {"WGS84": 4326, "ITRF": 5252, "TUREF": 5252, "ETRS89": 4258, "ED50": 4230}
_EPSG = re.compile(r"EPSG[:/ ]*(?:[0-9.]+[:/])?([0-9]{4,6})\b", re.IGNORECASE)
_WKT = re.compile(r"(PROJ|GEOG|GEOD|COMPD_|COMPOUND|BOUND)CR?S\[", re.IGNORECASE)
_NAME_IN_EPSG = re.compile(r"[A-Z][-\w()' +]{2,30} / [-\w()' +]{2,100}", re.ASCII)
_MOST_LINES = 200
_SAME = 0.001
_FRAMES_AGREE = 10.0  # metres, within which a file's degrees bear out its grid
_OTHER_SYSTEM = 100.0  # metres. In Turkey ED50 is over 170 m away, and another zone much more.
_BASE_FRAME = "base"

Conversion = Callable[[float, float, float], Grid]  # from easting, northing and a rough height


class OtherSystemError(InputError):
    """A file is not in the job's system. `offered` names its own, if that can come in."""

    code = "other_system"

    def __init__(self, message: Message, remedy: Remedy, offered: str | None = None) -> None:
        super().__init__(message, remedy=remedy)
        self.offered = offered


class WayIn(NamedTuple):
    """How a file's coordinates reach the job's grid."""

    convert: Conversion | None  # None if they are on it already
    is_geographic: bool
    metres_per_unit: float  # of the grid that they are on
    warnings: list[Message]


def way_in(contents: Contents, file: str, job: Projection, chosen: str | None) -> WayIn:
    """`chosen` is the user's word for the file's system. Without it, only degrees are converted."""
    said = contents.system or ""
    is_code = said.isdigit() and not contents.is_list  # a list's title may be a block's number
    stated = _stated(f"EPSG:{said}" if is_code else said, job, contents.is_geographic)
    if chosen is None and not contents.is_geographic:
        if stated and not _is_same(stated.crs, job.crs, job):
            raise _other_system(file, stated, job)
        warnings = [] if stated else _by_its_name(file, job)
        if said and not (stated or contents.is_list):  # a list's title may be any words
            warnings.append(
                Message(
                    "{file} names its system as {stated!r}, which is not known, and was read as "
                    "{system}.",
                    file=file,
                    stated=said[:80],
                    system=job.name,
                    remedy=Remedy("Check that this is the right system."),
                )
            )
        if contents.witness and (away := _disagreement(contents.witness, job.crs, job)):
            if away > _OTHER_SYSTEM:
                raise _belied(file, contents.witness, away, job)
            warnings.append(_disagrees(file, away, job.name))
        return WayIn(None, False, job.metres_per_unit, warnings)
    source = _chosen(chosen) if chosen is not None else stated or _chosen("WGS84")
    is_geographic = contents.is_geographic or source.crs.is_geographic
    if not _can_come_in(source.crs, job):
        raise _other_system(file, source, job)
    warnings = []
    if stated and not _is_same(stated.crs, source.crs, job):
        warnings.append(
            Message(
                "{file} names {stated}, but was read as {system}.",
                file=file,
                stated=stated.name,
                system=source.crs.name,
            )
        )
    if is_geographic:
        return WayIn(_conversion(source.crs, job, from_grid=False), True, 1.0, warnings)
    if contents.witness and (away := _disagreement(contents.witness, source.crs, job)):
        warnings.append(_disagrees(file, away, source.crs.name))
    if _is_same(source.crs, job.crs, job):
        return WayIn(None, False, job.metres_per_unit, warnings)
    unit = source.crs.axis_info[0].unit_conversion_factor
    return WayIn(_conversion(source.crs, job, from_grid=True), False, unit, warnings)


def _by_its_name(file: str, job: Projection) -> list[Message]:
    """A name such as ada_ED50.ncn may be left over from before a conversion, so it only warns."""
    named = _stated(file, job, is_geographic=False)
    if named is None or _is_same(named.crs, job.crs, job):
        return []
    return [
        Message(
            "The name of {file} suggests {stated}, but it was read in the job's {system}.",
            file=file,
            stated=named.name,
            system=job.name,
            remedy=Remedy("Check that this is the right system."),
        )
    ]


class _System(NamedTuple):
    name: str  # as the file has it
    crs: CRS
    definition: str | None  # as the user can give it


def _chosen(text: str) -> _System:
    compact = re.sub(r"[\s_-]", "", text.upper())
    with suppress(CRSError):
        digits = re.fullmatch(r"(?:EPSG:*)?([0-9]{4,6})", compact)
        code = int(digits[1]) if digits else _IN_DEGREES.get(compact)
        if code and (crs := CRS.from_epsg(code)).is_geographic:
            return _System(crs.name, crs, f"EPSG:{code}")
    definition, crs, _ = parse_crs(text)
    return _System(crs.name, crs, definition)


def _stated(text: str, job: Projection, is_geographic: bool) -> _System | None:
    if not (text := text.strip()):
        return None
    lines = [text] if _WKT.match(text) else text.splitlines()[:_MOST_LINES]
    exact = {line: crs for line in lines if (crs := _exactly(line))}
    found = [_System(crs.name, crs, _definition(crs)) for crs in exact.values()]
    words = " ; ".join(line for line in lines if line not in exact)
    found += [each for named in named_in(words) if (each := _in_words(named, job, is_geographic))]
    # Of a title such as "ED50 to ITRF96", it is the other system that the user must answer for.
    others = (each for each in found if not _is_same(each.crs, job.crs, job))
    return next(others, found[0] if found else None)


def _exactly(text: str) -> CRS | None:
    with suppress(CRSError):
        if _WKT.match(text):
            crs = CRS.from_wkt(text)
        elif digits := _EPSG.search(text):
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


def _definition(crs: CRS) -> str | None:
    code = crs.to_epsg()
    names = (name for name, each in EPSG_BY_NAME.items() if each == code)
    return next(names, f"EPSG:{code}" if code else None)


def _in_words(named: Named, job: Projection, is_geographic: bool) -> _System | None:
    """What the words leave out is taken to be as in the job."""
    is_ed50 = named.is_ed50
    if is_ed50 is None:
        is_ed50 = not is_geographic and "European Datum 1950" in _datum(job.crs, job)
    operation = job.crs.coordinate_operation
    own = {each.name: float(each.value) for each in operation.params} if operation else {}
    meridian = named.meridian or own.get("Longitude of natural origin", 0.0)
    is_utm = named.is_utm
    if is_utm is None:
        is_utm = own.get("Scale factor at natural origin") == 0.9996 and meridian in range(3, 99, 6)
    if is_geographic or (named.meridian is None and named.is_utm is None):
        definition = "ED50" if is_ed50 else "TUREF"
    elif is_utm and meridian in range(3, 99, 6):
        definition = f"EPSG:{(23000 if is_ed50 else 32600) + int(meridian + 183) // 6}"
    elif meridian in range(27, 46, 3):
        definition = f"{'ED50' * is_ed50}TM{meridian:.0f}"
    else:
        return None
    system = _chosen(definition)
    if system.crs.is_geographic and not is_geographic:  # only the datum is named
        zone = f"{'ED50' * is_ed50}TM{meridian:.0f}"
        return _System(named.words, system.crs, zone if zone in EPSG_BY_NAME else None)
    return _System(named.words, system.crs, definition)


def _datum(crs: CRS, job: Projection) -> str:
    """The earth-centred frames count as one."""
    if is_geocentric(crs, *job.centre):
        return _BASE_FRAME
    return str(crs.datum.name) if crs.datum else ""


def _to_grid(crs: CRS) -> Transformer:
    return Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True)


def _is_same(one: CRS, other: CRS, job: Projection) -> bool:
    """A system in degrees speaks only for its datum."""
    if _datum(one, job) != _datum(other, job):
        return False
    if one.is_geographic or other.is_geographic:
        return True
    latitude, longitude = job.centre
    places = (_to_grid(each).transform(longitude + 0.5, latitude) for each in (one, other))
    return dist(*places) < _SAME


def _can_come_in(source: CRS, job: Projection) -> bool:
    datum = _datum(source, job)
    return datum == _datum(job.crs, job) or (datum == _BASE_FRAME and job.reaches_base_frame)


def _conversion(source: CRS, job: Projection, *, from_grid: bool) -> Conversion:
    inverse = _to_grid(source) if from_grid else None
    is_shifted = _datum(source, job) != _datum(job.crs, job)

    def convert(east: float, north: float, height: float) -> Grid:
        """What cannot be converted is nowhere, and so outside the zone."""
        if inverse:
            east, north = inverse.transform(east, north, direction="INVERSE")
        try:
            if is_shifted:
                return job.to_grid(Geodetic(north, east, height))
            return job.project(north, east)
        except (ProjError, InputError):
            return Grid(float("inf"), float("inf"))

    return convert


def _disagreement(witness: Witness, crs: CRS, job: Projection) -> float | None:
    """In metres, if it is more than rounding and the frames explain."""
    if crs is job.crs and job.datum_shift:
        with suppress(InputError):  # its degrees may be GNSS positions, and not on its own datum
            shifted = job.to_grid(Geodetic(witness.latitude, witness.longitude, 0.0))
            if dist(shifted, witness[:2]) < _FRAMES_AGREE:
                return None
    place = _to_grid(crs).transform(witness.longitude, witness.latitude)
    away = min(dist(place, witness[:2]), dist(place, witness[1::-1]))
    away *= float(crs.axis_info[0].unit_conversion_factor)
    return away if away > _FRAMES_AGREE + witness.degree_step * METRES_PER_DEGREE else None


def _disagrees(file: str, away: float, system: str) -> Message:
    return Message(
        "In {system}, the Y and X of {file} lie {away:.0f} m from its own latitude and longitude.",
        file=file,
        away=away,
        system=system,
    )


def _belied(file: str, witness: Witness, away: float, job: Projection) -> OtherSystemError:
    cause, zone = _disagrees(file, away, job.name), suggest_zone(*witness[2:4])
    if _can_come_in(crs := parse_crs(zone).crs, job) and not _disagreement(witness, crs, job):
        return OtherSystemError(cause, _convert_from(zone), zone)
    remedy = Remedy(
        cli="Name its system with --crs, or read its latitude and longitude with --columns.",
        page="Choose its system, or choose its latitude and longitude as the columns.",
    )
    return OtherSystemError(cause, remedy)


def _other_system(file: str, source: _System, job: Projection) -> OtherSystemError:
    cause = Message(
        "{file} is in {stated}, and the job is in {system}.",
        file=file,
        stated=source.name,
        system=job.name,
    )
    if not _can_come_in(source.crs, job):
        remedy = Remedy(
            cli="Published shifts between these datums are metres out, so fit the job to common "
            "points with `field-unit calibrate` and add --local, or work in a job in the file's "
            "system with your area's --datum-shift.",
            page="Published shifts between these datums are metres out, so calibrate the job on "
            "common points, and import the file as local coordinates.",
        )
        return OtherSystemError(cause, remedy)
    if source.definition:
        return OtherSystemError(cause, _convert_from(source.definition), source.definition)
    remedy = Remedy(cli="Name its system with --crs.", page="Choose its system.")
    return OtherSystemError(cause, remedy)


def _convert_from(definition: str) -> Remedy:
    return Remedy(
        cli="Add --crs {crs} to convert it.", page="Choose {crs} as its system.", crs=definition
    )
