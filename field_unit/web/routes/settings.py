"""The settings file. The unit starts again after each change."""

import asyncio
import re
from collections.abc import Mapping
from math import inf
from typing import Annotated

from pydantic import Field

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.ntrip.caster import DEFAULT_PORT, Caster
from drivers.ntrip.session import fetch_table
from drivers.radios.radio import MODELS, intended
from field_unit.controller.handheld.job_store import on_job_thread
from field_unit.controller.handheld.keys import Text
from field_unit.controller.unit import editing
from field_unit.controller.unit.config import OWN_CASTER
from field_unit.controller.unit.sections import DeclaredTechnique, NtripSection, RadioSection
from field_unit.documents.basics import Done
from field_unit.documents.ntrip import MountDocument, mount_document
from field_unit.documents.settings import (
    ProfileDocument,
    RadioSettingsDocument,
    SettingsDocument,
)
from field_unit.files.toml import Table
from field_unit.rules.names import TextKind, clean_text
from field_unit.web.requests import Call
from field_unit.web.routing import Routes
from field_unit.web.strings import field_label

_LISTED_MOUNTS = 100
_REPLY_SECONDS = 0.1  # for the reply to leave before the unit starts again
# A page may name a device, but no file.
_DEVICE = re.compile(r"/dev/(tty|serial|rfcomm|field-unit)[\w:-]*(/[\w:-][\w.:-]*)*")
_NOT_A_PATH = re.compile(r"usb|sim|(tcp|bt)://.+")

routes = Routes()


class ReceiverChange(Table):
    """Where the receiver is, its mask, and its rate in hertz."""

    source: Text
    elevation_mask: int
    rate: int


class CasterAddress(Table):
    """An NTRIP caster."""

    host: Text
    port: Annotated[int, Field(ge=1, le=65535)] = DEFAULT_PORT
    tls: bool = False


class ProfileChange(CasterAddress):
    """An NTRIP profile, new or changed. An empty password keeps the one that is stored."""

    name: Text
    mount: Text = ""
    user: Text = ""
    password: Text = ""
    technique: DeclaredTechnique | None = None


class RadioChange(Table):
    """The radio. Its air rate is in bit/s, and its power in dBm."""

    model: Text
    port: Text
    channel: int | None = None
    air_rate: int | None = None
    power: int | None = None


class OutputsChange(Table):
    """Where a base sends: `radio`, `caster` (the unit's own) or a profile's name."""

    outputs: list[Text]
    descriptors: bool = False


@routes.get("/api/settings", "Give the settings that the page can change")
async def show(call: Call) -> SettingsDocument:
    config = call.state.config
    return {
        "receiver": {
            "source": config.receiver.source,
            "elevation_mask": config.receiver.elevation_mask,
            "rate": config.receiver.rate,
        },
        "ntrip": {name: _profile(profile) for name, profile in config.ntrip.items()},
        "radio": _radio(config.radio) if config.radio else None,
        "radio_models": MODELS,
        "base": {"outputs": config.base.outputs, "descriptors": config.base.descriptors},
        "corrections": call.unit.assignment.corrections,
    }


@routes.put("/api/settings/receiver", "Change the receiver's settings")
async def set_receiver(call: Call, body: ReceiverChange) -> Done:
    values: dict[str, object] = {"elevation_mask": body.elevation_mask, "rate": body.rate}
    if _NOT_A_PATH.fullmatch(body.source):
        values["source"] = body.source
    elif body.source != call.state.config.receiver.source:
        values["source"] = _device(body.source)
    return await _change(call, _under(("receiver",), values))


@routes.put("/api/settings/radio", "Change the radio's settings")
async def set_radio(call: Call, body: RadioChange) -> Done:
    values: dict[str, object] = {
        "model": body.model,
        "channel": body.channel,
        "air_rate": body.air_rate,
        "power": body.power,
    }
    old = call.state.config.radio
    if old is None or body.port != old.port:
        values["port"] = _device(body.port)
    return await _change(call, _under(("radio",), values))


@routes.put("/api/settings/base", "Change where a base sends its corrections")
async def set_outputs(call: Call, body: OutputsChange) -> Done:
    config = call.state.config
    changes = _under(("base",), {"outputs": body.outputs, "descriptors": body.descriptors})
    if OWN_CASTER in body.outputs and "address" not in config.caster.model_fields_set:
        changes["caster", "address"] = config.page.address  # rovers are where the phones are
    return await _change(call, changes)


@routes.put("/api/settings/ntrip", "Add or change an NTRIP profile")
async def set_profile(call: Call, body: ProfileChange) -> Done:
    name = clean_text(body.name, TextKind.NAME)
    old = call.state.config.ntrip.get(name)
    login = body.host, body.port, body.tls, body.user
    is_same_login = old and (old.host, old.port, old.tls, old.user) == login
    if not (is_same_login or body.password) and (body.user or (old and old.user)):
        raise InputError(
            Message("A stored password never goes to another caster or user."),
            remedy=Remedy("Type it again."),
            code="password_needed",
        )
    values: dict[str, object] = {
        "host": body.host,
        "port": body.port,
        "tls": body.tls,
        "mount": body.mount,
        "user": body.user,
    }
    if "technique" in body.model_fields_set:
        values["technique"] = body.technique
    passwords = {name: body.password} if body.password else None
    return await _change(call, _under(("ntrip", name), values), passwords)


@routes.post("/api/mounts", "List a caster's mount points, the nearest first")
async def mounts(call: Call, body: CasterAddress) -> list[MountDocument]:
    epoch = call.unit.receiver.latest
    here = epoch.position if epoch else None
    found = [
        mount_document(mount, mount.distance_from(here.latitude, here.longitude) if here else None)
        for mount in await fetch_table(Caster(body.host, body.port, tls=body.tls))
    ]
    found.sort(key=lambda mount: inf if mount["distance"] is None else mount["distance"])
    return found[:_LISTED_MOUNTS]


def _profile(profile: NtripSection) -> ProfileDocument:
    return {
        "host": profile.host,
        "port": profile.port,
        "tls": profile.tls,
        "mount": profile.mount,
        "user": profile.user,
        "technique": profile.technique,
    }


def _radio(radio: RadioSection) -> RadioSettingsDocument:
    return {
        "model": radio.settings.model,
        "port": radio.port,
        "channel": radio.channel,
        "air_rate": radio.air_rate,
        "power": radio.power,
        "band": intended(radio.settings).band,
    }


def _device(path: str) -> str:
    if _DEVICE.fullmatch(path):
        return path
    raise InputError(
        Message("That is no serial port."),
        remedy=Remedy("Give one such as /dev/ttyUSB0."),
        code="not_a_serial_port",
    )


def _under(section: tuple[str, ...], values: Mapping[str, object]) -> dict[tuple[str, ...], object]:
    return {(*section, key): value for key, value in values.items()}


async def _change(
    call: Call, changes: editing.Changes, passwords: dict[str, str] | None = None
) -> Done:
    call.handheld.require_idle()
    call.unit.require_no_session()
    await on_job_thread(lambda: editing.change(call.unit.paths, changes, passwords, field_label))
    asyncio.get_running_loop().call_later(_REPLY_SECONDS, call.state.settings_changed.set)
    return {}
