"""The unit's settings file."""

import os
from dataclasses import replace
from importlib.resources import files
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
from drivers.ntrip.caster import DEFAULT_PORT, Caster
from drivers.radios.radio import intended
from drivers.radios.settings import Pins, RadioSettings
from drivers.receivers.settings import ReceiverSettings
from drivers.reference import UNTIED_STATION_ID, BaseOrigin
from field_unit.controller.box import settings as box
from field_unit.controller.unit.assignment import Assignment, Role
from field_unit.files.text import MEGABYTE, read_text
from field_unit.files.toml import Table, naming_the_key, parse_toml
from field_unit.geodesy.antenna import AntennaModel, AntennaSetup
from field_unit.geodesy.projection import Projection
from field_unit.geodesy.typed import typed_position
from field_unit.operations.static.planning import SessionRequest
from field_unit.rinex.version import Version
from field_unit.rules.book import RuleBook
from field_unit.rules.names import clean_text
from field_unit.survey.base import BasePlan
from field_unit.survey.static.form import UNNAMED, Form, interval_for
from field_unit.survey.static.timing import Split, Timing

RADIO, OWN_CASTER = "radio", "caster"
LOOPBACK, PAGE_PORT = "127.0.0.1", 8080


def _beside_the_file(name: str, info: ValidationInfo) -> str:
    return os.path.join(str(info.context), os.path.expanduser(name))  # noqa: PTH111, PTH118


_Whole = Annotated[int, Field(strict=True)]
_Number = Annotated[float, Field(strict=True)]
_Port = Annotated[_Whole, Field(ge=1, le=65535)]
_Baud = Annotated[_Whole, Field(ge=300, le=4_000_000)]
_Text = Annotated[str, StringConstraints(pattern=r"^[^\x00-\x1f\x7f]+$", max_length=1000)]
_Name = Annotated[str, StringConstraints(pattern=r"^[\w-]{1,32}$")]
_File = Annotated[_Text, AfterValidator(_beside_the_file)]
_Triple = tuple[_Number, _Number, _Number]


class _Section(Table):
    @model_validator(mode="before")
    @classmethod
    def _holds_no_secret(cls, table: Any) -> Any:  # noqa: ANN401 - whatever the file holds
        if isinstance(table, dict) and "password" in table:
            raise ValueError(
                "a password does not belong in this file; remove it, and give it to "
                "`field-unit ntrip password`."
            )
        return table

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        with naming_the_key():
            self._check()
        return self

    def _check(self) -> None:
        """Raises what building the real thing would raise later."""


class ReceiverSection(_Section):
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


class RoverSection(_Section):
    corrections: tuple[_Name, ...] = ()


class NtripSection(_Section):
    host: str
    port: _Port = DEFAULT_PORT
    mount: str = ""
    user: str = ""
    tls: StrictBool = False
    ca_file: _File | None = None
    version: Literal[1, 2] | None = None
    send_position: StrictBool = True

    def caster(self, password: str = "") -> Caster:
        authority = Path(self.ca_file) if self.ca_file else None
        place = self.host, self.port, self.mount.removeprefix("/")
        return Caster(*place, self.user, password, self.tls, authority, self.version)

    def _check(self) -> None:
        self.caster()


class PinsSection(_Section):
    m0: _Whole
    m1: _Whole
    aux: _Whole | None = None


class RadioSection(_Section):
    model: str
    port: _File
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


class MarkSection(_Section):
    """For a base that always stands in one place."""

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
        offset, typed = self.phase_centre_offset, (self.ecef, self.geodetic, self.grid)
        model = None if offset is None else AntennaModel("unnamed antenna", offset)
        antenna = AntennaSetup(self.antenna_height, model=model)
        name = clean_text(self.name, "name")
        if self.survey_in is None:
            mark = typed_position(*typed, Projection(self.crs) if self.crs else None)
            return BasePlan(BaseOrigin.TYPED, antenna, mark, name)
        if any(typed):
            raise InputError("A survey-in finds its own position; give one or the other.")
        return BasePlan(BaseOrigin.SURVEY_IN, antenna, None, name, self.survey_in)

    def _check(self) -> None:
        _ = self.plan


class BaseSection(_Section):
    outputs: tuple[_Name, ...] = ()
    msm: Literal[4, 7] = 4
    station_id: Annotated[_Whole, Field(ge=0, lt=UNTIED_STATION_ID)] = 1
    descriptors: StrictBool = False
    mark: MarkSection | None = None


class StaticSection(_Section):
    """The session that the unit logs when nobody has described one."""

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
    store: _File | None = None

    @property
    def order(self) -> SessionRequest:
        book = RuleBook.load()
        texts = "antenna", "antenna_serial", "receiver_serial", "observer", "agency"
        form = Form(
            self.point,
            self.rule,
            interval_for(book.static_rule(self.rule) if self.rule else None, self.interval),
            None if self.baseline_km is None else 1000 * self.baseline_km,
            self.pillar,
            self.known,
            () if self.antenna_height is None else (self.antenna_height,),
            rinex_version=self.rinex_version,
            **self.model_dump(include=set(texts)),
        )
        timing = Timing(None, self.minutes, self.auto_stop, self.split)
        return SessionRequest(form, timing, book, Path(self.store) if self.store else None)

    def _check(self) -> None:
        _ = self.order


class CasterSection(_Section):
    address: str = LOOPBACK
    port: _Port = DEFAULT_PORT
    mount: _Name = "BASE"
    user: str = ""

    def caster(self, password: str = "") -> Caster:
        return Caster(self.address, self.port, self.mount, self.user, password)

    def _check(self) -> None:
        self.caster()


class PositionOutSection(_Section):
    address: _Text = LOOPBACK
    port: _Port


class PageSection(_Section):
    enabled: StrictBool = True
    address: _Text = LOOPBACK
    port: _Port = PAGE_PORT
    names: tuple[_Text, ...] = ()  # that it may be reached by, besides addresses and its own
    always_pair: StrictBool = False
    jobs: _File = Field(default="jobs", validate_default=True)

    @property
    def listens_everywhere(self) -> bool:
        return self.address in ("0.0.0.0", "::")

    @property
    def needs_pairing(self) -> bool:
        return self.always_pair or self.address not in (LOOPBACK, "::1", "localhost")


class Config(_Section):
    role: Role = Role.ROVER
    job: _File | None = None
    receiver: ReceiverSection = Field(default_factory=ReceiverSection)
    rover: RoverSection = Field(default_factory=RoverSection)
    base: BaseSection = Field(default_factory=BaseSection)
    static: StaticSection = Field(default_factory=StaticSection)
    ntrip: dict[_Name, NtripSection] = Field(default_factory=dict)
    radio: RadioSection | None = None
    caster: CasterSection = Field(default_factory=CasterSection)
    position_out: PositionOutSection | None = None
    page: PageSection = Field(default_factory=dict, validate_default=True)
    rule_book: _File | None = None
    lamps: box.LampsSection | None = None
    buttons: box.ButtonsSection | None = None
    display: box.DisplaySection | None = None
    battery: box.BatterySection | None = None
    modem: box.ModemSection | None = None
    clock: box.ClockSection | None = None

    @classmethod
    def load(cls, path: Path) -> Self:
        if not os.path.lexists(path):
            raise InputError(f"There is no {path}; `field-unit serve --example` prints one.")
        return parse_toml(read_text(path, MEGABYTE), cls, str(path), context=path.parent)

    @property
    def assignment(self) -> Assignment:
        assignment = Assignment(
            self.role, Path(self.job) if self.job else None, self.rover.corrections
        )
        return replace(assignment, base=self.base.mark.plan) if self.base.mark else assignment

    @property
    def logs_from_boot(self) -> bool:
        return self.role is Role.STATIC if self.static.from_boot is None else self.static.from_boot

    @property
    def pins(self) -> dict[str, int]:
        """Every GPIO in use, by its key."""
        sections = {
            "lamps": self.lamps,
            "buttons": self.buttons,
            "radio.pins": self.radio and self.radio.pins,
        }
        return {
            f"{name}.{key}": pin
            for name, table in sections.items()
            for key, pin in table or ()
            if pin
        }

    def profile(self, name: str) -> NtripSection:
        if name not in self.ntrip:
            known = f"choose from {', '.join(self.ntrip)}" if self.ntrip else f"add [ntrip.{name}]"
            raise InputError(f"The settings have no NTRIP profile {name!r}; {known}.")
        return self.ntrip[name]

    def require_links(self, names: tuple[str, ...], key: str, *also: str) -> None:
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"{key} names {name} twice; remove one.")
            if name == RADIO and self.radio is None:
                raise InputError(f"{key} names the radio, which is not described; add [radio].")
            if name not in (RADIO, *also, *self.ntrip):
                raise InputError(f"{key} names {name!r}, which is unknown; add [ntrip.{name}].")
            if name in self.ntrip and not self.ntrip[name].caster().mount:
                raise InputError(
                    f"ntrip.{name}.mount is missing; `field-unit ntrip sources` lists the choices."
                )

    def _check(self) -> None:
        for name in self.ntrip.keys() & {RADIO, OWN_CASTER}:
            raise InputError(f"ntrip.{name} takes a name that is reserved; choose another.")
        self.require_links(self.rover.corrections, "rover.corrections")
        self.require_links(self.base.outputs, "base.outputs", OWN_CASTER)
        if self.role is Role.BASE and not (self.base.mark and self.base.outputs):
            raise InputError("role is base, which needs base.outputs and [base.mark]; add them.")
        used = list(self.pins.values())
        for name, pin in self.pins.items():
            if used.count(pin) > 1:
                raise InputError(f"{name} shares GPIO {pin} with another part; choose another.")
        out = self.position_out
        if out and out.port == self.caster.port and OWN_CASTER in self.base.outputs:
            raise InputError("position_out.port is the caster's too; choose another.")


def example() -> str:
    return (files("field_unit.controller.unit") / "example.toml").read_text("utf-8")
