"""The sections of the settings file. Each checks itself, and builds what it describes."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    StrictBool,
    StringConstraints,
    ValidationInfo,
    field_validator,
    model_validator,
)

from drivers.epoch import System
from drivers.errors import InputError
from drivers.links.sources import parse_source
from drivers.message import Message, Remedy
from drivers.ntrip.caster import DEFAULT_PORT, Caster
from drivers.radios.radio import intended
from drivers.radios.settings import Pins, RadioSettings
from drivers.receivers.settings import ReceiverSettings
from drivers.reference import UNTIED_STATION_ID
from field_unit.files.toml import Table, naming_the_key
from field_unit.geodesy.antenna import AntennaModel, AntennaSetup
from field_unit.geodesy.projection import Projection
from field_unit.operations.bases import GivenMark, plan_base, typed_mark
from field_unit.operations.static.planning import SessionRequest, with_interval
from field_unit.rinex.version import Version
from field_unit.rules.book import RuleBook
from field_unit.survey.base import BasePlan
from field_unit.survey.static.form import UNNAMED, Form
from field_unit.survey.static.timing import Split, Timing

LOOPBACK, PAGE_PORT = "127.0.0.1", 8080
_MAX_LINK_NAME = 48


def _beside_the_file(name: str, info: ValidationInfo) -> str:
    return os.path.join(str(info.context), os.path.expanduser(name))  # noqa: PTH111, PTH118


def _link_name(name: str) -> str:
    """A comma would part it in a list, and a slash parts it from its mount point."""
    is_clean = name == name.strip() and name.isprintable() and not {",", "/"} & set(name)
    with naming_the_key():
        if not (is_clean and 0 < len(name) <= _MAX_LINK_NAME):
            raise InputError(
                Message("{name!r} cannot be a profile's name.", name=name[:_MAX_LINK_NAME]),
                remedy=Remedy(
                    "Use 1 to {most} characters, with no comma or slash.", most=_MAX_LINK_NAME
                ),
                code="bad_value",
            )
    return name


_Whole = Annotated[int, Field(strict=True)]
_Number = Annotated[float, Field(strict=True)]
DeclaredTechnique = Literal["vrs", "imax"]
_Port = Annotated[_Whole, Field(ge=1, le=65535)]
_Baud = Annotated[_Whole, Field(ge=300, le=4_000_000)]
_Text = Annotated[str, StringConstraints(pattern=r"^[^\x00-\x1f\x7f]+$", max_length=1000)]
_Mount = Annotated[str, StringConstraints(pattern=r"^[\w-]{1,32}$")]
LinkName = Annotated[str, AfterValidator(_link_name)]
FilePath = Annotated[_Text, AfterValidator(_beside_the_file)]
_Triple = tuple[_Number, _Number, _Number]


class Section(Table):
    """A table of the settings file, which is checked as it is read."""

    @model_validator(mode="before")
    @classmethod
    def _holds_no_secret(cls, table: Any) -> Any:  # noqa: ANN401 - whatever the file holds
        if isinstance(table, dict) and "password" in table:
            raise ValueError(
                Message(
                    "a password does not belong in this file.",
                    remedy=Remedy(
                        cli="Remove it, and give it to `field-unit ntrip password`.",
                        page="Remove it.",
                    ),
                )
            )
        return table

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        with naming_the_key():
            self._check()
        return self

    def _check(self) -> None:
        """Raises what building the real thing would raise later."""


class ReceiverSection(Section):
    """[receiver]: where the receiver is, and how it is set up."""

    source: _Text = "usb"
    baud: _Baud | None = None
    rate: Literal[1, 2, 4, 5, 10] = 1
    elevation_mask: Annotated[_Whole, Field(ge=0, le=60)] = 10
    systems: frozenset[System] | None = None

    @field_validator("source")
    @classmethod
    def _find_device(cls, source: str, info: ValidationInfo) -> str:
        if "://" in source:
            with naming_the_key():
                parse_source(source)
        if source in ("usb", "sim") or "://" in source:
            return source
        kind, _, scenario = source.partition(":")
        if kind == "sim":
            return f"sim:{_beside_the_file(scenario, info)}" if "." in scenario else source
        return _beside_the_file(source, info)

    @property
    def settings(self) -> ReceiverSettings:
        return ReceiverSettings(
            rate_hz=self.rate, elevation_mask=self.elevation_mask, systems=self.systems
        )

    def _check(self) -> None:
        _ = self.settings


class RoverSection(Section):
    """[rover]: the sources of corrections, the best first."""

    corrections: tuple[LinkName, ...] = ()


class NtripSection(Section):
    """[ntrip.NAME]: a caster to take corrections from, or to upload to."""

    host: str
    port: _Port = DEFAULT_PORT
    mount: str = ""
    user: str = ""
    tls: StrictBool = False
    ca_file: FilePath | None = None
    version: Literal[1, 2] | None = None
    send_position: StrictBool = True
    # Declares what neither the stream nor the source table shows.
    technique: DeclaredTechnique | None = None

    @field_validator("technique", mode="before")
    @classmethod
    def _as_makers_spell_it(cls, text: object) -> object:
        return text.lower().replace("-", "") if isinstance(text, str) else text

    def caster(self, password: str = "") -> Caster:
        authority = Path(self.ca_file) if self.ca_file else None
        place = self.host, self.port, self.mount.removeprefix("/")
        return Caster(*place, self.user, password, self.tls, authority, self.version)

    def _check(self) -> None:
        self.caster()


class PinsSection(Section):
    """[radio.pins]: the GPIO pins of a LoRa module."""

    m0: _Whole
    m1: _Whole
    aux: _Whole | None = None


class RadioSection(Section):
    """[radio]: the radio's model, port and tuning."""

    model: str
    port: FilePath
    baud: _Baud | None = None
    channel: _Whole | None = None
    air_rate: Annotated[_Whole, Field(gt=0)] | None = None
    power: Annotated[_Whole, Field(ge=-30, le=50)] | None = None
    band: tuple[_Number, _Number] | None = None
    duty_cycle: _Whole | None = None
    pins: PinsSection | None = None

    @property
    def settings(self) -> RadioSettings:
        pins = Pins(**dict(self.pins)) if self.pins else None
        return replace(RadioSettings(**dict(self)), model=self.model.lower(), pins=pins)

    def _check(self) -> None:
        intended(self.settings)


class MarkSection(Section):
    """[base.mark]: the mark of a base that always stands in one place."""

    antenna_height: _Number
    phase_centre_offset: _Number | None = None
    name: str = ""
    ecef: _Triple | None = None
    geodetic: _Triple | None = None
    grid: _Triple | None = None
    crs: str | None = None
    survey_in: _Whole | None = None

    @property
    def plan(self) -> BasePlan:
        offset = self.phase_centre_offset
        model = None if offset is None else AntennaModel("unnamed antenna", offset)
        antenna = AntennaSetup(self.antenna_height, model=model)
        given, mark = GivenMark(None, self.ecef, self.geodetic, self.grid), None
        if given.is_typed or self.survey_in is None:
            mark = typed_mark(given, Projection(self.crs) if self.crs else None)
        return plan_base(antenna, self.name, mark, self.survey_in)

    def _check(self) -> None:
        _ = self.plan


class BaseSection(Section):
    """[base]: what a base sends, and by which outputs."""

    outputs: tuple[LinkName, ...] = ()
    msm: Literal[4, 7] = 4
    station_id: Annotated[_Whole, Field(ge=0, lt=UNTIED_STATION_ID)] = 1
    descriptors: StrictBool = False
    mark: MarkSection | None = None


class StaticSection(Section):
    """[static]: the session that the unit logs when nobody has described one."""

    from_boot: StrictBool | None = None  # if not given, whether the file's role is static
    point: str = UNNAMED
    rule: str | None = None
    interval: _Whole | None = None
    baseline_km: _Number | None = None
    pillar: StrictBool = False
    known: StrictBool = False
    antenna_height: _Number | None = None
    antenna: str = ""
    antenna_serial: str = ""
    receiver_serial: str = ""
    observer: str = ""
    agency: str = ""
    rinex_version: Version = Version.V3
    minutes: _Number | None = None
    auto_stop: StrictBool = False
    split: Split | None = None
    store: FilePath | None = None

    @property
    def request(self) -> SessionRequest:
        book = RuleBook.load()
        texts = "antenna", "antenna_serial", "receiver_serial", "observer", "agency"
        form = Form(
            self.point,
            self.rule,
            baseline=None if self.baseline_km is None else 1000 * self.baseline_km,
            on_pillar=self.pillar,
            is_known=self.known,
            before=() if self.antenna_height is None else (self.antenna_height,),
            rinex_version=self.rinex_version,
            **self.model_dump(include=set(texts)),
        )
        form = with_interval(form, book, self.interval)
        timing = Timing(None, self.minutes, self.auto_stop, self.split)
        return SessionRequest(form, timing, book, Path(self.store) if self.store else None)

    def _check(self) -> None:
        _ = self.request


class CasterSection(Section):
    """[caster]: the base's own NTRIP caster."""

    address: str = LOOPBACK
    port: _Port = DEFAULT_PORT
    mount: _Mount = "BASE"
    user: str = ""

    def caster(self, password: str = "") -> Caster:
        return Caster(self.address, self.port, self.mount, self.user, password)

    def _check(self) -> None:
        self.caster()


class PositionOutSection(Section):
    """[position_out]: the TCP port that gives the position as NMEA."""

    address: _Text = LOOPBACK
    port: _Port


class PageSection(Section):
    """[page]: where the page is served, and where its jobs are kept."""

    enabled: StrictBool = True
    address: _Text = LOOPBACK
    port: _Port = PAGE_PORT
    names: tuple[_Text, ...] = ()  # that it may be reached by, besides addresses and its own
    always_pair: StrictBool = False
    jobs: FilePath = Field(default="jobs", validate_default=True)

    @property
    def listens_everywhere(self) -> bool:
        return self.address in ("0.0.0.0", "::")

    @property
    def needs_pairing(self) -> bool:
        return self.always_pair or self.address not in (LOOPBACK, "::1", "localhost")
