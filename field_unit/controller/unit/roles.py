"""What runs for each role, built from the settings."""

import shlex
from collections.abc import Callable
from dataclasses import replace

from drivers.ellipsoid import Geodetic
from drivers.epoch import GLOBAL_SYSTEMS
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.ntrip.caster import Caster
from drivers.receivers.nmea_writing import caster_gga
from drivers.reference import Service
from drivers.rtcm.selection import Selection
from field_unit.controller.base.ntrip_outlets import CasterOutlet, UploadOutlet
from field_unit.controller.base.outlet import Outlet
from field_unit.controller.base.radio_outlet import RadioOutlet
from field_unit.controller.base.station import BaseStation, Broadcasting
from field_unit.controller.receiver import Receiver
from field_unit.controller.rover.corrections import Corrections
from field_unit.controller.rover.feed import Feed
from field_unit.controller.rover.ntrip_feed import NtripFeed
from field_unit.controller.rover.radio_feed import RadioFeed
from field_unit.controller.rover.renewal import Renewal
from field_unit.controller.unit.assignment import Assignment, Role
from field_unit.controller.unit.config import OWN_CASTER, RADIO, Config
from field_unit.controller.unit.passwords import find_password
from field_unit.controller.unit.paths import UnitPaths
from field_unit.rules.book import RuleBook
from field_unit.survey.base import BasePlan

RunningRole = Corrections | BaseStation | None


class RoleBuilder:
    """Builds a role without starting it, so that a refusal leaves the unit as it was."""

    def __init__(
        self,
        config: Config,
        paths: UnitPaths,
        receiver: Receiver,
        book: RuleBook,
        is_occupied: Callable[[], bool],
    ) -> None:
        self._config, self._paths, self._receiver = config, paths, receiver
        reaches = (rule.max_reference_distance or 0 for rule in book.content.rules.values())
        virtual_reach = book.content.house.max_virtual_station_distance
        base_reach = max(virtual_reach, *reaches)
        self._renewal = Renewal(virtual_reach, base_reach, self._position, is_occupied)

    def build(self, assignment: Assignment, on_settled: Callable[[BasePlan], None]) -> RunningRole:
        if assignment.role is Role.ROVER and assignment.corrections:
            self._config.require_links(assignment.corrections, Message("The list of corrections"))
            return Corrections(
                self._receiver, [self._feed(name) for name in assignment.corrections]
            )
        if assignment.role is Role.BASE:
            if assignment.base is None:
                raise InputError(
                    Message("A base needs its position."),
                    remedy=Remedy(
                        cli="Use `field-unit base start`.",
                        page="Start it under Base set-up.",
                    ),
                    code="no_base_position",
                )
            return BaseStation(self._receiver, assignment.base, self._broadcasting(), on_settled)
        if assignment.role is Role.STATIC and assignment.job is None:
            raise InputError(
                Message("A static session is kept in a job."),
                remedy=Remedy(cli="Use `field-unit job use` first.", page="Open one first."),
                code="no_job",
            )
        return None

    def _feed(self, name: str) -> Feed:
        if name == RADIO and self._config.radio:
            return RadioFeed(self._config.radio.settings)
        profile = self._config.profile(name)
        return NtripFeed(
            name,
            profile_caster(self._config, self._paths, name),
            self._gga if profile.send_position else None,
            declared=Service(profile.technique) if profile.technique else None,
            renewal=self._renewal,
        )

    def _position(self) -> Geodetic | None:
        at = epoch.position if (epoch := self._receiver.latest) else None
        return Geodetic(at.latitude, at.longitude, at.ellipsoidal_height or 0) if at else None

    def _gga(self) -> bytes | None:
        epoch = self._receiver.latest
        return caster_gga(epoch) if epoch else None

    def _broadcasting(self) -> Broadcasting:
        base = self._config.base
        if not base.outputs:
            raise InputError(
                Message("The base has no way out."),
                remedy=Remedy(
                    cli="Set outputs under [base], and restart.",
                    page="Choose one in step 1, and save it.",
                ),
                code="no_base_output",
            )
        outlets = [self._outlet(name) for name in base.outputs]
        # The receiver makes one kind of MSM, so the radio's limit holds for all.
        radios = (each.selection.msm for each in outlets if isinstance(each, RadioOutlet))
        settings = replace(
            self._config.receiver.settings, station_id=base.station_id, msm=next(radios, base.msm)
        )
        return Broadcasting(settings, base.descriptors, outlets)

    def _outlet(self, name: str) -> Outlet:
        config = self._config
        if name == RADIO and config.radio:
            return RadioOutlet(config.radio.settings, wanted_messages(config))
        if name != OWN_CASTER:
            return UploadOutlet(name, profile_caster(config, self._paths, name))
        password = find_password(self._paths.secrets, name)
        return CasterOutlet(_with_login(config.caster.caster(password), name))


def wanted_messages(config: Config) -> Selection:
    return Selection(config.base.msm, config.receiver.systems or frozenset(GLOBAL_SYSTEMS))


def profile_caster(config: Config, paths: UnitPaths, name: str) -> Caster:
    profile = config.profile(name)
    password = find_password(paths.secrets, name, is_only_profile=len(config.ntrip) == 1)
    return _with_login(profile.caster(password), name)


def _with_login(caster: Caster, name: str) -> Caster:
    if caster.user and not caster.password:
        raise InputError(
            Message("{name} has a user but no password.", name=name),
            remedy=Remedy(
                cli="Run `field-unit ntrip password {name}`.",
                page="Type it under Set-up.",
                name=shlex.quote(name),
            ),
            code="no_password",
        )
    return caster
