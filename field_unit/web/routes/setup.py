"""The role, the base, and the settings file."""

import asyncio
import re
from dataclasses import asdict
from math import inf
from typing import Annotated

from aiohttp import web
from pydantic import Field

from drivers.errors import InputError
from drivers.ntrip.caster import DEFAULT_PORT, Caster
from drivers.ntrip.session import fetch_table
from drivers.radios.radio import MODELS, intended
from drivers.reference import BaseOrigin
from field_unit.controller.handheld.job_store import in_job, on_job_thread
from field_unit.controller.handheld.pole import Text
from field_unit.controller.unit import editing
from field_unit.controller.unit.assignment import Role
from field_unit.controller.unit.commands import carry_out
from field_unit.controller.unit.config import OWN_CASTER
from field_unit.controller.unit.protocol import TakeRole
from field_unit.files.toml import Table
from field_unit.geodesy.antenna import AntennaSetup, Slant
from field_unit.geodesy.antex import find_antenna
from field_unit.job.bases import TrueMark
from field_unit.rules.names import clean_text
from field_unit.survey.base import BasePlan
from field_unit.web.requests import answer, app_state, body
from field_unit.web.routes.live import status
from field_unit.web.routes.tools import Place

_LISTED_MOUNTS = 100
# A page may name a device, but no file.
_DEVICE = re.compile(r"/dev/(tty|serial|rfcomm|field-unit)[\w:-]*(/[\w:-][\w.:-]*)*")
_NO_PATH = re.compile(r"usb|sim|(tcp|bt)://.+")

routes = web.RouteTableDef()


class _Role(Table):
    role: Role
    corrections: tuple[Text, ...] | None = None


class _Base(Place):
    antenna_height: float
    slant: Slant | None = None
    antenna: Text = ""
    name: Text = ""
    survey_in: int | None = None


class _Receiver(Table):
    source: Text
    elevation_mask: int
    rate: int


class _Caster(Table):
    host: Text
    port: Annotated[int, Field(ge=1, le=65535)] = DEFAULT_PORT
    tls: bool = False


class _Profile(_Caster):
    name: Text
    mount: Text = ""
    user: Text = ""
    password: Text = ""  # empty keeps the one that is stored


class _Radio(Table):
    model: Text
    port: Text
    channel: int | None = None
    air_rate: int | None = None
    power: int | None = None


class _Outputs(Table):
    outputs: list[Text]
    descriptors: bool = False


@routes.post("/api/role")
async def take_role(request: web.Request) -> web.StreamResponse:
    return await _take(request, TakeRole(**dict(await body(request, _Role))))


@routes.post("/api/base")
async def start_base(request: web.Request) -> web.StreamResponse:
    wanted, job = await body(request, _Base), app_state(request).unit.assignment.job
    model = find_antenna(wanted.antenna) if wanted.antenna else None
    antenna, name = (
        AntennaSetup(wanted.antenna_height, wanted.slant, model),
        clean_text(wanted.name, "name"),
    )
    mark: TrueMark | None = None
    if wanted.survey_in is not None:
        plan = BasePlan(BaseOrigin.SURVEY_IN, antenna, None, name, wanted.survey_in)
    elif job and (mark := await in_job(job, wanted.mark)):
        plan = BasePlan(mark.origin, antenna, mark.position, name or mark.name)
    else:
        raise InputError("A base needs its position; open a job, and say where its mark is.")
    return await _take(request, TakeRole(role=Role.BASE, base=plan))


@routes.get("/api/settings")
async def settings(request: web.Request) -> web.StreamResponse:
    def shown(section: Table, form: type[Table]) -> dict[str, object]:
        return section.model_dump(include=set(form.model_fields))

    config, radio = app_state(request).config, app_state(request).config.radio
    return answer(request, {
        "receiver": shown(config.receiver, _Receiver),
        "ntrip": {name: shown(profile, _Profile) for name, profile in config.ntrip.items()},
        "radio": radio and shown(radio, _Radio) | {"band": intended(radio.settings).band},
        "radio_models": MODELS,
        "base": shown(config.base, _Outputs),
        "corrections": app_state(request).unit.assignment.corrections,
    })  # fmt: skip


@routes.put("/api/settings/receiver")
async def set_receiver(request: web.Request) -> web.StreamResponse:
    wanted = dict(await body(request, _Receiver))
    if not _NO_PATH.fullmatch(wanted["source"]):
        _keep_to_devices(wanted, "source", app_state(request).config.receiver.source)
    return await _change(request, {("receiver", key): value for key, value in wanted.items()})


@routes.put("/api/settings/radio")
async def set_radio(request: web.Request) -> web.StreamResponse:
    wanted, old = dict(await body(request, _Radio)), app_state(request).config.radio
    _keep_to_devices(wanted, "port", old.port if old else "")
    return await _change(request, {("radio", key): value for key, value in wanted.items()})


@routes.put("/api/settings/base")
async def set_outputs(request: web.Request) -> web.StreamResponse:
    wanted, config = await body(request, _Outputs), app_state(request).config
    changes: dict[tuple[str, ...], object] = {("base", key): value for key, value in wanted}
    if OWN_CASTER in wanted.outputs and "address" not in config.caster.model_fields_set:
        changes["caster", "address"] = config.page.address  # rovers are where the phones are
    return await _change(request, changes)


@routes.put("/api/settings/ntrip")
async def set_profile(request: web.Request) -> web.StreamResponse:
    wanted, own = await body(request, _Profile), app_state(request)
    old = own.config.ntrip.get(wanted.name)
    is_same = old and (old.host, old.port, old.tls, old.user) == (
        wanted.host,
        wanted.port,
        wanted.tls,
        wanted.user,
    )
    if not (is_same or wanted.password) and (wanted.user or (old and old.user)):
        raise InputError("A stored password never goes to another caster or user; type it again.")
    values = wanted.model_dump(exclude={"name", "password"})
    changes: editing.Changes = {("ntrip", wanted.name, key): value for key, value in values.items()}
    return await _change(
        request, changes, {wanted.name: wanted.password} if wanted.password else None
    )


@routes.post("/api/mounts")
async def mounts(request: web.Request) -> web.StreamResponse:
    wanted, epoch = await body(request, _Caster), app_state(request).unit.receiver.latest
    table, here = (
        await fetch_table(Caster(wanted.host, wanted.port, tls=wanted.tls)),
        epoch and epoch.position,
    )
    found = [(mount, mount.distance_from(*here[:2]) if here else None) for mount in table]
    found.sort(key=lambda pair: inf if pair[1] is None else pair[1])
    return answer(
        request, [asdict(m) | {"distance": metres} for m, metres in found[:_LISTED_MOUNTS]]
    )


async def _take(request: web.Request, command: TakeRole) -> web.StreamResponse:
    app_state(request).handheld.require_idle()
    await carry_out(app_state(request).unit, command, lambda _: None)
    return await status(request)


def _keep_to_devices(wanted: dict[str, object], key: str, former: str) -> None:
    if wanted[key] == former:
        del wanted[key]
    elif not _DEVICE.fullmatch(str(wanted[key])):
        raise InputError("That is no serial port; give one such as /dev/ttyUSB0.")


async def _change(
    request: web.Request, changes: editing.Changes, passwords: dict[str, str] | None = None
) -> web.Response:
    own = app_state(request)
    own.handheld.require_idle()
    own.unit.require_no_session()
    await on_job_thread(lambda: editing.change(own.unit.paths, changes, passwords))
    asyncio.get_running_loop().call_later(0.1, own.settings_changed.set)  # once this is answered
    return answer(request)
