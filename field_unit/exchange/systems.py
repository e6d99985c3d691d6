"""The way from a file's coordinate system to the job's grid.

Zones of one datum convert exactly. Another datum comes in only by the job's own shift or by its
calibration, since published shifts are metres out.
"""

from collections.abc import Callable
from contextlib import suppress
from math import dist
from typing import NamedTuple

from pyproj import CRS
from pyproj.exceptions import ProjError

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.asides import quoted
from field_unit.exchange.contents import Contents, Witness
from field_unit.exchange.stated_system import (
    BASE_FRAME,
    EPSG,
    MOST_LINES,
    System,
    chosen_system,
    datum_of,
    definition_of,
    is_same,
    stated_system,
    to_grid,
)
from field_unit.exchange.system_words import named_in, says_local
from field_unit.geodesy.crs import parse_crs
from field_unit.geodesy.projection import Grid, Projection
from field_unit.geodesy.zones import suggest_zone

METRES_PER_DEGREE = 111_000.0
_MOST_JUDGED = 30
_FRAMES_AGREE = 10.0  # metres, within which a file's degrees bear out its grid
_OTHER_SYSTEM = 100.0  # metres. In Turkey ED50 is over 170 m away, and another zone much more.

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
    stated = stated_system(f"EPSG:{said}" if is_code else said, job, contents.is_geographic)
    local = next(filter(says_local, said.splitlines()[:MOST_LINES]), None)
    if chosen is None and not contents.is_geographic:
        if local and contents.is_list and not stated:
            raise _in_local_system(file, local, job)
        if stated and not is_same(stated.crs, job.crs, job):
            raise _other_system(file, stated, job)
        warnings = [] if stated else _by_its_name(file, job)
        if stated and stated.otherwise and stated.is_three_degrees:
            warnings.append(_may_be_utm(file, stated.otherwise, job))
        warnings += _by_its_asides(contents, file, job.crs, job)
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
    source = chosen_system(chosen) if chosen is not None else stated or chosen_system("WGS84")
    is_geographic = contents.is_geographic or source.crs.is_geographic
    if not _can_come_in(source.crs, job):
        raise _other_system(file, source, job)
    warnings = [] if chosen else _by_its_asides(contents, file, source.crs, job)
    if stated and not any(is_same(each.crs, source.crs, job) for each in stated.readings):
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
    if is_same(source.crs, job.crs, job):
        return WayIn(None, False, job.metres_per_unit, warnings)
    unit = source.crs.axis_info[0].unit_conversion_factor
    return WayIn(_conversion(source.crs, job, from_grid=True), False, unit, warnings)


def _by_its_name(file: str, job: Projection) -> list[Message]:
    """A name such as ada_ED50.ncn may be left over from before a conversion, so it only warns."""
    named = stated_system(file, job, is_geographic=False)
    if named is None or is_same(named.crs, job.crs, job):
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


def _by_its_asides(contents: Contents, file: str, read: CRS, job: Projection) -> list[Message]:
    judged: dict[object, bool] = {}  # many texts name the same system, and PROJ is slow

    def names_another(aside: str) -> bool:
        key = *named_in(aside, loosely=True), *EPSG.findall(aside)
        if key and key not in judged and len(judged) < _MOST_JUDGED:
            named = stated_system(aside, job, contents.is_geographic, loosely=True)
            judged[key] = named is not None and not is_same(named.crs, read, job)
        return judged.get(key, False) or (says_local(aside) and not contents.is_geographic)

    if (aside := next(filter(names_another, contents.asides), None)) is None:
        return []
    return [
        Message(
            "{file} has the words {words!r}, which suggest another system, but it was read in "
            "{system}.",
            file=file,
            words=quoted(aside),
            system=read.name,
            remedy=Remedy(
                cli="If they are true of it, undo and import it with --crs or --local.",
                page="If they are true of it, choose its system.",
            ),
        )
    ]


def _can_come_in(source: CRS, job: Projection) -> bool:
    datum = datum_of(source, job)
    return datum == datum_of(job.crs, job) or (datum == BASE_FRAME and job.reaches_base_frame)


def _conversion(source: CRS, job: Projection, *, from_grid: bool) -> Conversion:
    inverse = to_grid(source) if from_grid else None
    is_shifted = datum_of(source, job) != datum_of(job.crs, job)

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
    """In metres, if no way of reading its degrees bears out its grid."""
    each_away = [_away(reading, crs, job) for reading in witness.readings()]
    return None if None in each_away else min(filter(None, each_away))


def _away(witness: Witness, crs: CRS, job: Projection) -> float | None:
    """In metres, if it is more than rounding and the frames explain."""
    if crs is job.crs and job.datum_shift:
        with suppress(InputError):  # its degrees may be GNSS positions, and not on its own datum
            shifted = job.to_grid(Geodetic(witness.latitude, witness.longitude, 0.0))
            if dist(shifted, witness[:2]) < _FRAMES_AGREE:
                return None
    place = to_grid(crs).transform(witness.longitude, witness.latitude)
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


def _other_system(file: str, source: System, job: Projection) -> OtherSystemError:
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
    if source.otherwise:
        three, six = sorted(source.readings, key=lambda each: not each.is_three_degrees)
        remedy = Remedy(
            cli="Add --crs {three} if its zone is of 3°, or --crs {six} if it is of 6°.",
            page="Choose {three} as its system if its zone is of 3°, or {six} if it is of 6°.",
            three=three.definition,
            six=six.definition,
        )
        return OtherSystemError(cause, remedy)
    if source.definition:
        return OtherSystemError(cause, _convert_from(source.definition), source.definition)
    remedy = Remedy(cli="Name its system with --crs.", page="Choose its system.")
    return OtherSystemError(cause, remedy)


def _may_be_utm(file: str, utm: System, job: Projection) -> Message:
    return Message(
        "{file} says UTM, as zones of 3° are often called, and was read in the job's {system}.",
        file=file,
        system=job.name,
        remedy=Remedy(
            cli="If its zone is of 6°, undo and import it with --crs {crs}.",
            page="If its zone is of 6°, choose {crs} as its system.",
            crs=utm.definition,
        ),
    )


def _in_local_system(file: str, words: str, job: Projection) -> OtherSystemError:
    cause = Message(
        "{file} says that its coordinates are local: {words!r}.", file=file, words=quoted(words)
    )
    remedy = Remedy(
        cli="Fit the job to common points with `field-unit calibrate` and add --local. If they are "
        "on the job's grid after all, add --crs {crs}.",
        page="Calibrate the job on common points, and import the file as local coordinates. If "
        "they are on the job's grid after all, choose {crs} as its system.",
        crs=definition_of(job.crs) or job.definition,
    )
    return OtherSystemError(cause, remedy)


def _convert_from(definition: str) -> Remedy:
    return Remedy(
        cli="Add --crs {crs} to convert it.", page="Choose {crs} as its system.", crs=definition
    )
