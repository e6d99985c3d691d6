"""The stored format: which key is which field, and how an older state becomes today's.

In `field=Key("key", shape)` the left side follows the code, and the quoted side never changes. So
a field can be renamed freely. History is hash-chained, and an old state is never rewritten: it is
migrated each time that it is read. To store anything new, raise `FORMAT` and add a step to the
`migrations` of each kind that it touches; a sparse key needs no step.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Generic, TypeVar

from drivers.ellipsoid import Ecef, Geodetic
from drivers.epoch import Precision, System
from drivers.errors import InputError
from drivers.message import Message
from drivers.receivers.identity import Identity
from drivers.reference import BaseNote, BaseOrigin, MarkClass, Reference, Service, Station
from drivers.rtcm.traffic import TrafficSummary
from field_unit.geodesy.antenna import AntennaModel, AntennaSetup, Slant
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.datum import DatumShift
from field_unit.geodesy.height_fit import HeightFit
from field_unit.geodesy.helmert import Helmert, HelmertFit
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.local import Offset
from field_unit.geodesy.polyline import Vertex
from field_unit.geodesy.projection import Grid
from field_unit.job.database import FORMAT
from field_unit.job.format import format_1, format_2
from field_unit.job.format.shapes import (
    COUNT,
    FLAG,
    NUMBER,
    TEXT,
    TIME,
    Json,
    Key,
    MisshapenError,
    Shape,
    choice,
    many,
    mapping,
    optional,
    plain,
    record,
    recurring,
    row,
    spelt,
    trimmed,
)
from field_unit.job.settings import GeoidFile, Settings
from field_unit.network.frame_epoch import Velocity, VelocityMethod
from field_unit.rinex.version import Version
from field_unit.rules.book import Citation, PointClass, Technique
from field_unit.rules.checks import Cause, Check, Comparison
from field_unit.rules.coverage import Coverage, Seconds
from field_unit.rules.network import NetworkStanding, Tie
from field_unit.rules.static import Circumstances
from field_unit.rules.technique import Declaration
from field_unit.survey.base import BasePlan
from field_unit.survey.calibration import Calibration, CommonPoint
from field_unit.survey.codes import Code, CodeLibrary, Colour, Feature
from field_unit.survey.construction import Construction, Method
from field_unit.survey.frontage import End, Frontage
from field_unit.survey.hidden import Side, Taping, TapingMethod
from field_unit.survey.known_point import KnownPointCheck
from field_unit.survey.line import Drawn, Label, Line
from field_unit.survey.occupation import Reduction
from field_unit.survey.point import (
    AdjustedRecord,
    Classing,
    ClassSource,
    Derivation,
    ImportRecord,
    OccupationRecord,
    Origin,
    Photo,
    Point,
    Standing,
    Verdict,
)
from field_unit.survey.rebase import BaseIdentity, Rebase
from field_unit.survey.setup import Setup
from field_unit.survey.stakeout import Staked, Target
from field_unit.survey.static.changes import FormChange
from field_unit.survey.static.form import Form
from field_unit.survey.static.imported import RinexSource
from field_unit.survey.static.logged import Logged
from field_unit.survey.static.session import Ending, Session, SessionOutcome
from field_unit.survey.static.timing import Split, Timing
from field_unit.survey.symbols import Symbol

if TYPE_CHECKING:
    from field_unit.network.model import Network

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Kind(Generic[T]):
    """Something that is stored whole, with the number of its format."""

    name: str
    shape: Shape[T]
    # Step n changes a state of format n, in place, into one of format n + 1.
    migrations: Mapping[int, Callable[[Json], None]] = field(default_factory=dict)

    def read(self, state: Json) -> T:
        """Uses the state up. Raises `MisshapenError` for one that no release has written."""
        written_in = state.pop("format", 1) if type(state) is dict else 1
        if written_in not in range(1, FORMAT + 1):
            raise MisshapenError(Message("its format is {number}", number=repr(written_in)[:10]))
        try:
            for step in range(written_in, FORMAT):
                if migrate := self.migrations.get(step):
                    migrate(state)
            return self.shape.read(state)
        except InputError as error:
            raise MisshapenError(error.message.cause) from error
        except (KeyError, TypeError, OverflowError) as error:
            raise MisshapenError(Message("it is not as its format lays down")) from error

    def write(self, value: T) -> Json:
        return self.shape.write(value) | {"format": FORMAT}


def as_text(state: Json, indent: int | None = None) -> str:
    return _encoder(indent).encode(state)


@cache
def _encoder(indent: int | None) -> json.JSONEncoder:
    """Making one takes as long as writing a short state."""
    separators = (",", ": " if indent else ":")
    return json.JSONEncoder(
        ensure_ascii=False,
        check_circular=False,
        allow_nan=False,
        indent=indent,
        separators=separators,
    )


_MAYBE_TEXT, _MAYBE_NUMBER, _MAYBE_COUNT = optional(TEXT), optional(NUMBER), optional(COUNT)
_VECTOR = many(NUMBER, 3)
_SYSTEM = choice(System, "GPS", "GLONASS", "Galileo", "BeiDou", "QZSS", "SBAS", "NavIC")

# Places and antennas

_ECEF = row(Ecef, "x", "y", "z")
_GEODETIC = row(Geodetic, "latitude", "longitude", "ellipsoidal_height")
_GRID = row(Grid, "easting", "northing")
_COORDINATES = record(
    Coordinates,
    easting=Key("easting", NUMBER),
    northing=Key("northing", NUMBER),
    ellipsoidal_height=Key("ellipsoidal_height", _MAYBE_NUMBER),
    orthometric_height=Key("orthometric_height", _MAYBE_NUMBER),
    latitude=Key("latitude", _MAYBE_NUMBER),
    longitude=Key("longitude", _MAYBE_NUMBER),
)
_SLANT = record(
    Slant,
    radius=Key("radius", NUMBER),
    above_reference_point=Key("above_reference_point", NUMBER),
)
_ANTENNA_MODEL = record(
    AntennaModel,
    name=Key("name", TEXT),
    phase_centre_offset=Key("phase_centre_offset", NUMBER),
)
_ANTENNA = record(
    AntennaSetup,
    measured_height=Key("measured_height", NUMBER),
    slant=Key("slant", optional(_SLANT)),
    model=Key("model", optional(_ANTENNA_MODEL)),
)

# Rules and checks

_ONE_OF, _BOUND = many(TEXT), plain(int, float)
_LIMIT: Shape[Json] = Shape(
    lambda stored: (_ONE_OF if type(stored) is list else _BOUND).read(stored),
    lambda limit: (_ONE_OF if type(limit) is tuple else _BOUND).write(limit),
)
_CAUSE = choice(
    Cause, "rounding", "no_gsa", "no_gsv", "sky_awaited", "satellites_unlisted", "accuracy_awaited",
    "date_awaited", "receiver_ignores_network", "unknown_receiver", "no_network_messages",
    "physical_station", "virtual_station", "being_renewed",
)  # fmt: skip
_CHECK = record(
    Check,
    id=Key("id", TEXT),
    article=Key("article", _MAYBE_TEXT),
    comparison=Key("comparison", choice(Comparison, "at_least", "at_most", "one_of")),
    limit=Key("limit", _LIMIT),
    measured=Key("measured", optional(plain(int, float, str))),
    declared=Key("declared", FLAG),
    cause=Key("cause", _CAUSE, is_sparse=True),
)
CHECK = recurring(_CHECK)
_CITATION = record(
    Citation,
    name=Key("name", TEXT),
    edition=Key("edition", TEXT),
    digest=Key("digest", TEXT),
    built_in=Key("built_in", FLAG),
)

# References and bases

_SERVICE = choice(Service, "single", "vrs", "fkp", "mac", "imax")
_MARK_CLASS = choice(MarkClass, "detail", "traverse", "control")
_BASE_ORIGIN = choice(BaseOrigin, "typed", "job point", "doubtful job point", "survey-in")
_STATION = record(
    Station,
    id=Key("id", COUNT),
    antenna_reference_point=Key("antenna_reference_point", _ECEF),
    is_virtual=Key("is_virtual", FLAG),
    antenna_height=Key("antenna_height", _MAYBE_NUMBER),
)
_BASE_NOTE = record(
    BaseNote,
    started=Key("started", TIME),
    origin=Key("origin", _BASE_ORIGIN),
    antenna_height=Key("antenna_height", NUMBER),
    phase_centre_offset=Key("phase_centre_offset", NUMBER),
    name=Key("name", TEXT),
    mark_class=Key("mark_class", _MARK_CLASS, is_sparse=True),
)
_REFERENCE = record(
    Reference,
    source=Key("source", _MAYBE_TEXT),
    station=Key("station", optional(_STATION)),
    physical_station=Key("physical_station", optional(_STATION)),
    antenna=Key("antenna", _MAYBE_TEXT),
    note=Key("note", optional(_BASE_NOTE)),
    shown_service=Key("shown_service", optional(_SERVICE)),
    listed_service=Key("listed_service", optional(_SERVICE)),
    has_transformation=Key("has_transformation", FLAG),
    declared_service=Key("declared_service", _SERVICE, is_sparse=True),
    network=Key("network", TEXT, is_sparse=True),
    reported_base=Key("reported_base", _ECEF, is_sparse=True),
)
_TRAFFIC = record(
    TrafficSummary,
    bytes_per_second=Key("bytes_per_second", COUNT),
    intervals=Key("intervals", mapping(spelt(int), _MAYBE_NUMBER)),
    systems=Key("systems", many(_SYSTEM)),
    crc_failures=Key("crc_failures", COUNT),
)
_BASE_IDENTITY = record(BaseIdentity, broadcast=Key("broadcast", _ECEF), when=Key("when", TEXT))
_REBASE = record(
    Rebase,
    base=Key("base", _BASE_IDENTITY),
    mark=Key("mark", _GEODETIC),
    antenna_height=Key("antenna_height", NUMBER),
    phase_centre_offset=Key("phase_centre_offset", NUMBER),
    is_tied=Key("is_tied", FLAG),
    mark_class=Key("mark_class", _MARK_CLASS, is_sparse=True),
)
BASE_PLAN = record(
    BasePlan,
    origin=Key("origin", _BASE_ORIGIN),
    antenna=Key("antenna", _ANTENNA),
    mark=Key("mark", optional(_GEODETIC)),
    name=Key("name", TEXT),
    survey_seconds=Key("survey_seconds", COUNT),
    started=Key("started", optional(TIME)),
    mark_class=Key("mark_class", _MARK_CLASS, is_sparse=True),
)

# Points

_ORIGIN = choice(Origin, "measured", "imported", "typed", "computed", "replayed", "simulated")
_VERDICT = choice(Verdict, "compliant", "incomplete", "provisional", "non-compliant", "unchecked")
_DECLARATION = record(
    Declaration,
    base=Key("base", optional(_ECEF)),
    technique=Key("technique", optional(choice(Technique, "vrs", "fkp", "mac", "imax"))),
)
_SETUP = record(
    Setup,
    book=Key("book", _CITATION),
    rule=Key("rule", TEXT),
    epochs=Key("epochs", COUNT),
    antenna=Key("antenna", _ANTENNA),
    declared=Key("declared", _DECLARATION),
)
_REDUCTION = record(
    Reduction,
    mark=Key("mark", optional(_GEODETIC)),
    start=Key("start", optional(TIME)),
    end=Key("end", optional(TIME)),
    epochs=Key("epochs", COUNT),
    accuracy=Key("accuracy", optional(row(Precision, "horizontal", "vertical"))),
    station_id=Key("station_id", _MAYBE_COUNT),
    reference=Key("reference", _REFERENCE),
    simulated=Key("simulated", FLAG),
    checks=Key("checks", many(CHECK)),
    unused_service=Key("unused_service", _SERVICE, is_sparse=True),
)
_OCCUPATION = record(
    OccupationRecord,
    setup=Key("setup", _SETUP),
    source=Key("source", TEXT),
    receiver=Key("receiver", _MAYBE_TEXT),
    replayed=Key("replayed", FLAG),
    evidence_digest=Key("evidence_digest", TEXT),
    evidence_outputs=Key("evidence_outputs", COUNT),
    reduction=Key("reduction", _REDUCTION),
    override=Key("override", _MAYBE_TEXT),
    traffic=Key("traffic", optional(_TRAFFIC)),
    rebase=Key("rebase", optional(_REBASE)),
    is_in_doubt=Key("is_in_doubt", FLAG),
    revision=Key("revision", TEXT),
    base_class_in_job=Key("base_class_in_job", _MARK_CLASS, is_sparse=True),
)
_IMPORT = record(
    ImportRecord,
    file=Key("file", TEXT),
    line=Key("line", COUNT),
    given=Key("given", _COORDINATES),
    origin=Key("origin", _ORIGIN),
    verdict=Key("verdict", _VERDICT),
    is_local=Key("is_local", FLAG),
    rounding=Key("rounding", NUMBER, is_sparse=True),
    staked=Key("staked", choice(Staked, "within-tolerance", "out-of-tolerance"), is_sparse=True),
)
_SIDE = choice(Side, "left", "right")
_TAPING = record(
    Taping,
    method=Key("method", choice(TapingMethod, "distances", "offset")),
    first=Key("first", NUMBER),
    second=Key("second", NUMBER),
    side=Key("side", _SIDE),
    rise=Key("rise", _MAYBE_NUMBER),
)
_CONSTRUCTION = record(
    Construction,
    method=Key("method", choice(Method, "polar", "lines", "bearings", "distances", "offset")),
    bearings=Key("bearings", many(NUMBER)),
    lengths=Key("lengths", many(NUMBER)),
    side=Key("side", optional(_SIDE)),
    is_on_ground=Key("is_on_ground", FLAG),
    rise=Key("rise", _MAYBE_NUMBER),
)
_DERIVATION = record(
    Derivation,
    taping=Key("taping", optional(_TAPING)),
    parents=Key("parents", many(COUNT)),
    parent_names=Key("parent_names", many(TEXT)),
    origin=Key("origin", _ORIGIN),
    verdict=Key("verdict", _VERDICT),
    construction=Key("construction", _CONSTRUCTION, is_sparse=True),
    rounding=Key("rounding", NUMBER, is_sparse=True),
)
_TARGET = record(
    Target,
    name=Key("name", TEXT),
    start=Key("start", _COORDINATES),
    end_name=Key("end_name", _MAYBE_TEXT),
    end=Key("end", optional(_COORDINATES)),
    chainage=Key("chainage", _MAYBE_NUMBER),
    offset=Key("offset", NUMBER),
    line=Key("line", TEXT, is_sparse=True),
    bulge=Key("bulge", NUMBER, is_sparse=True),
    start_chainage=Key("start_chainage", NUMBER, is_sparse=True),
    rounding=Key("rounding", NUMBER, is_sparse=True),
    tolerance=Key("tolerance", NUMBER, is_sparse=True),
    reason=Key("reason", TEXT, is_sparse=True),
)
_VELOCITY_METHOD = choice(
    VelocityMethod, "given", "from the national model", "interpolated", "extrapolated"
)
_VELOCITY = record(
    Velocity,
    vector=Key("vector", _VECTOR),
    method=Key("method", _VELOCITY_METHOD),
)
_CIRCUMSTANCES = record(
    Circumstances,
    baseline=Key("baseline", _MAYBE_NUMBER),
    is_new_on_tripod=Key("is_new_on_tripod", optional(FLAG)),
    before=Key("before", many(NUMBER)),
    after=Key("after", many(NUMBER)),
    height_change=Key("height_change", _MAYBE_NUMBER),
)
_TIE = record(
    Tie,
    length=Key("length", NUMBER),
    common_seconds=Key("common_seconds", NUMBER),
    interval=Key("interval", NUMBER),
    has_two_bands=Key("has_two_bands", FLAG),
    largest_sigma=Key("largest_sigma", NUMBER),
    orbit_error=Key("orbit_error", _MAYBE_NUMBER),
    given=Key("given", _CIRCUMSTANCES),
)
_NETWORK_STANDING = record(
    NetworkStanding,
    ties=Key("ties", many(_TIE)),
    independent_baselines=Key("independent_baselines", COUNT),
    references=Key("references", COUNT),
    national_references=Key("national_references", COUNT),
    tusaga_stations=Key("tusaga_stations", COUNT),
    references_without_velocity=Key("references_without_velocity", COUNT),
    shared_points=Key("shared_points", _MAYBE_COUNT),
    sigmas=Key("sigmas", _VECTOR),
    float_baselines=Key("float_baselines", COUNT),
    uncalibrated_baselines=Key("uncalibrated_baselines", COUNT),
    unsound_set_ups=Key("unsound_set_ups", COUNT),
    failed_tests=Key("failed_tests", COUNT),
    lowest_mask=Key("lowest_mask", NUMBER, is_sparse=True),
    unmodelled_baselines=Key("unmodelled_baselines", COUNT, is_sparse=True),
)
_KINDS = choice(
    ControlKind, "detail", "traverse", "c3", "c2", "c1", "tutga", "tusaga", "unstated", "unchecked",
    "header",
)  # fmt: skip
_CONTROL_KIND: Shape[ControlKind] = Shape(
    lambda stored: ControlKind.UNSTATED if stored == "other" else _KINDS.read(stored),
    lambda kind: "other" if kind is ControlKind.UNSTATED else _KINDS.write(kind),
)
_CLASSING = record(
    Classing,
    point_class=Key("point_class", choice(PointClass, "detail", "traverse", "c3", "c2", "c1")),
    source=Key("source", choice(ClassSource, "rule", "name", "surveyor", "limits")),
)
_ADJUSTED = record(
    AdjustedRecord,
    position=Key("position", _ECEF),
    sigmas=Key("sigmas", _VECTOR),
    epoch=Key("epoch", _MAYBE_NUMBER),
    velocity=Key("velocity", optional(_VELOCITY)),
    rule=Key("rule", _MAYBE_TEXT),
    control=Key("control", many(TEXT)),
    baselines=Key("baselines", many(TEXT)),
    sessions=Key("sessions", mapping(spelt(int), TEXT)),
    network_digest=Key("network_digest", TEXT),
    origin=Key("origin", _ORIGIN),
    verdict=Key("verdict", _VERDICT),
    override=Key("override", _MAYBE_TEXT),
    held=Key("held", mapping(TEXT, _ECEF)),
    in_network=Key("in_network", optional(_NETWORK_STANDING)),
    classing=Key("classing", _CLASSING, is_sparse=True),
    hangs_on=Key("hangs_on", mapping(TEXT, _CONTROL_KIND), is_sparse=True),
)
_PHOTO = record(
    Photo,
    digest=Key("photo_digest", TEXT),
    media_type=Key("media_type", TEXT),
    size=Key("size", COUNT),
)
_STANDING = choice(Standing, "active", "superseded", "deleted")
_POINT = record(
    Point,
    name=Key("name", TEXT),
    code=Key("code", TEXT),
    coordinates=Key("coordinates", _COORDINATES),
    occupations=Key("occupations", many(_OCCUPATION)),
    agreement=Key("agreement", many(CHECK)),
    imported=Key("imported", optional(_IMPORT)),
    standing=Key("standing", _STANDING),
    derived=Key("derived", optional(_DERIVATION)),
    target=Key("target", optional(_TARGET)),
    adjusted=Key("adjusted", optional(_ADJUSTED)),
    note=Key("note", TEXT, is_sparse=True),
    photos=Key("photos", many(_PHOTO), is_sparse=True),
)
POINT = Kind("point", _POINT, {1: format_1.migrate_point})
# What the text of a state holds, for a search without parsing. In a name, quotes would be escaped.
HIDDEN_POINT_MARK, EVIDENCE_PATTERN = '"derived":{', r'"evidence_digest":"(\w+)"'
ADJUSTED_MARK, LOCAL_MARK = '"adjusted":{', '"is_local":true'
LATITUDE_MARK, LONGITUDE_MARK = '"latitude":', '"longitude":'
MEASURED_POINT_MARK, STAKE_MARK = '"evidence_digest":', '"target":{'
# A patch has a comma after a key.
PHOTO_PATTERN, CODES_PATTERN = (rf'"{key}"[:,]"(\w{{64}})"' for key in ("photo_digest", "codes"))

# Lines, labels and codes

_VERTEX = trimmed(
    Vertex, "easting", "northing", "orthometric_height", "ellipsoidal_height", "bulge"
)
_DRAWN = record(
    Drawn,
    file=Key("file", TEXT),
    vertices=Key("vertices", many(_VERTEX)),
    is_local=Key("is_local", FLAG, is_sparse=True),
    rounding=Key("rounding", NUMBER, is_sparse=True),
)
_LINE = record(
    Line,
    name=Key("name", TEXT),
    code=Key("code", TEXT),
    is_closed=Key("is_closed", FLAG),
    standing=Key("standing", _STANDING),
    points=Key("points", many(COUNT), is_sparse=True),
    on_arcs=Key("on_arcs", many(COUNT), is_sparse=True),
    is_open=Key("is_open", FLAG, is_sparse=True),
    drawn=Key("drawn", _DRAWN, is_sparse=True),
)
LINE, JOINED_LINE_MARK = Kind("line", _LINE), '"points":['
_LABEL = record(
    Label,
    text=Key("text", TEXT),
    layer=Key("layer", TEXT),
    easting=Key("easting", NUMBER),
    northing=Key("northing", NUMBER),
    file=Key("file", TEXT),
    standing=Key("standing", _STANDING),
    is_local=Key("is_local", FLAG, is_sparse=True),
)
LABEL = Kind("label", _LABEL)
_COLOUR = choice(
    Colour, "black", "grey", "red", "orange", "brown", "green", "cyan", "blue", "magenta"
)
_SYMBOL = choice(
    Symbol, "dot", "cross", "circle", "square", "diamond", "triangle", "traverse", "tree",
    "conifer", "pole", "lamp", "manhole", "grate", "valve", "hydrant", "sign",
)  # fmt: skip
_CODE = record(
    Code,
    code=Key("code", TEXT),
    label_tr=Key("label_tr", TEXT),
    label_en=Key("label_en", TEXT),
    feature=Key("feature", choice(Feature, "point", "line")),
    layer_tr=Key("layer_tr", TEXT),
    layer_en=Key("layer_en", TEXT),
    colour=Key("colour", _COLOUR),
    symbol=Key("symbol", _SYMBOL),
    is_taped=Key("is_taped", FLAG),
)
CODES = Kind("codes", record(CodeLibrary, codes=Key("codes", many(_CODE))))

# Taped frontages

_END = record(End, subject=Key("subject", COUNT), corner=Key("corner", COUNT, is_sparse=True))
_FRONTAGE = record(
    Frontage,
    first=Key("first", _END),
    second=Key("second", _END),
    taped=Key("taped", NUMBER),
    limit=Key("limit", NUMBER),
    article=Key("article", TEXT),
    book=Key("book", _CITATION),
    standing=Key("standing", _STANDING),
    note=Key("note", TEXT, is_sparse=True),
)
FRONTAGE = Kind("frontage", _FRONTAGE)

# A job's settings

_DATUM_SHIFT = row(
    DatumShift, "tx", "ty", "tz", "rx_arcseconds", "ry_arcseconds", "rz_arcseconds", "scale_ppm"
)
_GEOID_FILE = record(
    GeoidFile,
    name=Key("name", TEXT),
    digest=Key("digest", TEXT),
    suffix=Key("suffix", TEXT),
)
_COMMON_POINT = record(
    CommonPoint,
    name=Key("name", TEXT),
    measured=Key("measured", _COORDINATES),
    local=Key("local", _COORDINATES),
)
_HELMERT = record(
    Helmert,
    source_centre=Key("source_centre", _GRID),
    target_centre=Key("target_centre", _GRID),
    cosine=Key("cosine", NUMBER),
    sine=Key("sine", NUMBER),
)
_HELMERT_FIT = record(
    HelmertFit,
    transformation=Key("transformation", _HELMERT),
    residuals=Key("residuals", many(_GRID)),
    m0=Key("m0", _MAYBE_NUMBER),
    point_tests=Key("point_tests", optional(many(NUMBER))),
    point_limit=Key("point_limit", _MAYBE_NUMBER),
    scale_test=Key("scale_test", _MAYBE_NUMBER),
    scale_limit=Key("scale_limit", _MAYBE_NUMBER),
)
_HEIGHT_FIT = record(
    HeightFit,
    centre=Key("centre", _GRID),
    shift=Key("shift", NUMBER),
    slope_east=Key("slope_east", NUMBER),
    slope_north=Key("slope_north", NUMBER),
)
_CALIBRATION = record(
    Calibration,
    points=Key("points", many(_COMMON_POINT)),
    plane=Key("plane", _HELMERT_FIT),
    heights=Key("heights", optional(_HEIGHT_FIT)),
    is_over_geoid=Key("is_over_geoid", FLAG),
)
_KNOWN_POINT_CHECK = record(
    KnownPointCheck,
    name=Key("name", TEXT),
    known=Key("known", _GEODETIC),
    has_height=Key("has_height", FLAG),
    antenna=Key("antenna", _ANTENNA),
    evidence_digest=Key("evidence_digest", TEXT),
    replayed=Key("replayed", FLAG),
)
_SETTINGS = record(
    Settings,
    crs=Key("crs", TEXT),
    datum_shift=Key("datum_shift", optional(_DATUM_SHIFT)),
    geoid=Key("geoid", optional(_GEOID_FILE)),
    rebases=Key("rebases", many(_REBASE)),
    calibration=Key("calibration", optional(_CALIBRATION)),
    known_point_checks=Key("known_point_checks", many(_KNOWN_POINT_CHECK)),
    stake_tolerance=Key("stake_tolerance", NUMBER, is_sparse=True),
    codes=Key("codes", TEXT, is_sparse=True),
)
SETTINGS = Kind("settings", _SETTINGS)

# Static sessions

FORM = record(
    Form,
    point=Key("point", TEXT),
    rule=Key("rule", _MAYBE_TEXT),
    interval=Key("interval", COUNT),
    baseline=Key("baseline", _MAYBE_NUMBER),
    on_pillar=Key("on_pillar", FLAG),
    is_known=Key("is_known", FLAG),
    before=Key("before", many(NUMBER)),
    after=Key("after", many(NUMBER)),
    slant=Key("slant", optional(_SLANT)),
    antenna=Key("antenna", TEXT),
    antenna_serial=Key("antenna_serial", TEXT),
    receiver_serial=Key("receiver_serial", TEXT),
    observer=Key("observer", TEXT),
    agency=Key("agency", TEXT),
    notes=Key("notes", TEXT),
    rinex_version=Key("rinex_version", choice(Version, "3.05", "2.11")),
)
_FORM_CHANGE = record(FormChange, key=Key("key", TEXT), was=Key("was", TEXT), now=Key("now", TEXT))
_TIMING = record(
    Timing,
    start=Key("start", optional(TIME)),
    minutes=Key("minutes", _MAYBE_NUMBER),
    auto_stop=Key("auto_stop", FLAG),
    split=Key("split", optional(choice(Split, "hourly", "daily"))),
    every_day=Key("every_day", FLAG),
)
_IDENTITY = record(
    Identity,
    maker=Key("maker", TEXT),
    model=Key("model", TEXT),
    firmware=Key("firmware", TEXT),
    protocol=Key("protocol", _MAYBE_NUMBER),
)
_ENDING = choice(
    Ending,
    "stopped",
    "the unit was shut down",
    "its qualifying time was reached",
    "its time was up",
    "the capture ended",
    "it was cut off, and not resumed",
    "it was cut off, and the antenna then stood elsewhere",
    "the unit was not logging at its time",
    "it was imported from RINEX",
)
_SECONDS = row(Seconds, "certain", "possible")
_COVERAGE = record(
    Coverage,
    interval=Key("interval", _MAYBE_NUMBER),
    any_band=Key("any_band", _SECONDS),
    two_bands=Key("two_bands", _SECONDS),
    satellites=Key("satellites", _MAYBE_COUNT),
)
LOGGED = record(
    Logged,
    first=Key("first", _MAYBE_NUMBER),
    last=Key("last", _MAYBE_NUMBER),
    gaps=Key("gaps", many(many(NUMBER, 2))),
    missing_seconds=Key("missing_seconds", NUMBER),
    coverage=Key("coverage", optional(_COVERAGE)),
    satellites=Key("satellites", mapping(_SYSTEM, COUNT)),
    position=Key("position", optional(_ECEF)),
    movement=Key("movement", _MAYBE_NUMBER),
    simulated=Key("simulated", FLAG),
)
_OUTCOME = record(
    SessionOutcome,
    logged=Key("logged", LOGGED),
    digests=Key("digests", mapping(TEXT, _MAYBE_TEXT)),
    revision=Key("revision", TEXT),
)
_RINEX_SOURCE = record(
    RinexSource,
    observations=Key("observations", many(TEXT)),
    navigation=Key("navigation", many(TEXT)),
    marker=Key("marker", TEXT),
    eccentricity=Key("eccentricity", optional(row(Offset, "east", "north", "up"))),
    interval=Key("interval", _MAYBE_NUMBER),
)
_SESSION = record(
    Session,
    number=Key("number", COUNT),
    form=Key("form", FORM),
    timing=Key("timing", _TIMING),
    book=Key("book", _CITATION),
    by_unit=Key("by_unit", FLAG),
    store=Key("store", _MAYBE_TEXT),
    replayed=Key("replayed", FLAG),
    receiver=Key("receiver", optional(_IDENTITY)),
    parts=Key("parts", many(TEXT)),
    set_aside=Key("set_aside", many(TEXT)),
    stop_asked=Key("stop_asked", FLAG),
    ending=Key("ending", optional(_ENDING)),
    outcome=Key("outcome", optional(_OUTCOME)),
    files=Key("files", mapping(TEXT, TEXT)),
    packed=Key("packed", TEXT),
    packed_checks=Key("packed_checks", optional(many(CHECK))),
    changes=Key("changes", many(_FORM_CHANGE)),
    imported=Key("imported", _RINEX_SOURCE, is_sparse=True),
)
SESSION = Kind("session", _SESSION, {1: format_1.migrate_session, 2: format_2.migrate_session})


@cache
def network() -> "Kind[Network]":
    """What an adjustment was made from. Built on first use, since numpy is slow to load."""
    from field_unit.network.model import BaselineVector, Control, Network

    vector = record(
        BaselineVector,
        id=Key("id", TEXT),
        start=Key("start", TEXT),
        end=Key("end", TEXT),
        vector=Key("vector", _VECTOR),
        covariance=Key("covariance", many(_VECTOR, 3)),
        is_used=Key("is_used", FLAG),
        set_ups=Key("set_ups", optional(many(TEXT, 2))),
        is_sound=Key("is_sound", FLAG, is_sparse=True),
    )
    control = record(
        Control,
        name=Key("name", TEXT),
        position=Key("position", _ECEF),
        velocity=Key("velocity", optional(_VECTOR)),
        kind=Key("kind", _CONTROL_KIND),
    )
    whole = record(
        Network,
        lines=Key("lines", many(vector)),
        control=Key("control", many(control)),
        epoch=Key("epoch", _MAYBE_NUMBER),
        model_velocities=Key("model_velocities", mapping(TEXT, _VECTOR), is_sparse=True),
    )
    return Kind("network", whole)
