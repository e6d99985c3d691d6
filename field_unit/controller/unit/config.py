"""The unit's settings file as a whole: reading it, and the checks that span its sections."""

import json
import os
import re
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Self

from pydantic import Field

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.controller.box import settings as box
from field_unit.controller.unit.assignment import Assignment, Role
from field_unit.controller.unit.sections import (
    BaseSection,
    CasterSection,
    FilePath,
    LinkName,
    NtripSection,
    PageSection,
    PositionOutSection,
    RadioSection,
    ReceiverSection,
    RoverSection,
    Section,
    StaticSection,
)
from field_unit.files.text import MEGABYTE, read_text
from field_unit.files.toml import parse_toml

RADIO, OWN_CASTER = "radio", "caster"


class Config(Section):
    """The whole settings file."""

    role: Role = Role.ROVER
    job: FilePath | None = None
    receiver: ReceiverSection = Field(default_factory=ReceiverSection)
    rover: RoverSection = Field(default_factory=RoverSection)
    base: BaseSection = Field(default_factory=BaseSection)
    static: StaticSection = Field(default_factory=StaticSection)
    ntrip: dict[LinkName, NtripSection] = Field(default_factory=dict)
    radio: RadioSection | None = None
    caster: CasterSection = Field(default_factory=CasterSection)
    position_out: PositionOutSection | None = None
    page: PageSection = Field(default_factory=dict, validate_default=True)
    rule_book: FilePath | None = None
    lamps: box.LampsSection | None = None
    buttons: box.ButtonsSection | None = None
    display: box.DisplaySection | None = None
    battery: box.BatterySection | None = None
    modem: box.ModemSection | None = None
    clock: box.ClockSection | None = None

    @classmethod
    def load(cls, path: Path) -> Self:
        if not os.path.lexists(path):
            raise InputError(
                Message("There is no {path}.", path=path),
                remedy=Remedy(cli="`field-unit serve --example` prints one."),
                code="no_settings",
            )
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
            raise InputError(
                Message("The settings have no NTRIP profile {name!r}.", name=name),
                remedy=Remedy("Choose from {names}.", names=list(self.ntrip))
                if self.ntrip
                else _add_profile(name),
                code="no_such_profile",
            )
        return self.ntrip[name]

    def links_in(self, listed: tuple[str, ...]) -> tuple[str, ...]:
        """Blanks part the names of a list too, except within a profile's own name."""
        return tuple(
            name for each in listed for name in ([each] if each in self.ntrip else each.split())
        )

    def require_links(self, names: tuple[str, ...], where: Message | str, *also: str) -> None:
        """Each must be the radio, an NTRIP profile or one of `also`. `where` lists them."""
        for name in names:
            if names.count(name) > 1:
                raise InputError(
                    Message("{where} names {name} twice.", where=where, name=name),
                    remedy=Remedy("Remove one."),
                    code="link_named_twice",
                )
            if name == RADIO and self.radio is None:
                raise InputError(
                    Message("{where} names the radio, which is not described.", where=where),
                    remedy=Remedy(cli="Add [radio].", page="Add it under Set-up."),
                    code="no_radio",
                )
            if name not in (RADIO, *also, *self.ntrip):
                raise InputError(
                    Message("{where} names {name!r}, which is unknown.", where=where, name=name),
                    remedy=_add_profile(name),
                    code="no_such_profile",
                )
            if name in self.ntrip and not self.ntrip[name].caster().mount:
                raise InputError(
                    Message("The NTRIP profile {name} has no mount point.", name=name),
                    remedy=Remedy(
                        cli="`field-unit ntrip sources` lists the choices.",
                        page="Choose a mount point from its list.",
                    ),
                    code="no_mount",
                )

    def _check(self) -> None:
        for name in self.ntrip.keys() & {RADIO, OWN_CASTER}:
            raise InputError(
                Message("The name {name} is reserved, and cannot be a profile's.", name=name),
                remedy=Remedy("Choose another."),
                code="reserved_name",
            )
        self.require_links(self.rover.corrections, "rover.corrections")
        self.require_links(self.base.outputs, "base.outputs", OWN_CASTER)
        if self.role is Role.BASE and not (self.base.mark and self.base.outputs):
            raise InputError(
                Message("role is base, which needs base.outputs and [base.mark]."),
                remedy=Remedy("Add them."),
                code="base_not_described",
            )
        used = list(self.pins.values())
        for name, pin in self.pins.items():
            if used.count(pin) > 1:
                raise InputError(
                    Message("{key} shares GPIO {pin} with another part.", key=name, pin=pin),
                    remedy=Remedy("Choose another."),
                    code="pin_in_use",
                )
        out = self.position_out
        if out and out.port == self.caster.port and OWN_CASTER in self.base.outputs:
            raise InputError(
                Message("position_out.port is the caster's too."),
                remedy=Remedy("Choose another."),
                code="port_in_use",
            )


def _add_profile(name: str) -> Remedy:
    key = name if re.fullmatch(r"[\w-]+", name, re.ASCII) else json.dumps(name, ensure_ascii=False)
    return Remedy(cli="Add [ntrip.{name}].", page="Add it under Set-up.", name=key)


def example() -> str:
    return (files("field_unit.controller.unit") / "example.toml").read_text("utf-8")
