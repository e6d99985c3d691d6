"""`field-unit ntrip`: a caster's mount points, its streams and its password."""

import asyncio
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from itertools import starmap
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from drivers.ellipsoid import Geodetic
from drivers.epoch import Epoch, Fix, Position
from drivers.errors import InputError, LinkError
from drivers.message import Message, Remedy
from drivers.ntrip.caster import DEFAULT_PORT, Caster
from drivers.ntrip.session import fetch_table
from drivers.ntrip.source_table import Mount
from drivers.receivers.nmea_writing import caster_gga
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import (
    Words,
    complain,
    print_json,
    print_table,
    show,
    warn,
)
from field_unit.cli.terminal.prompts import prompt
from field_unit.controller.rover.ntrip_feed import NoPositionError, NtripFeed
from field_unit.controller.rover.recording import record as record_feed
from field_unit.controller.unit.client import ask_status
from field_unit.controller.unit.passwords import VARIABLE
from field_unit.controller.unit.paths import UnitPaths
from field_unit.documents.ntrip import mount_document, stream_document
from field_unit.rules import wording

MAX_RECORD_SECONDS = 7 * 86_400
_NOT_RECORDINGS = (".sqlite", ".toml", ".json", ".ubx", ".gtx", ".ggf", ".isg", ".tif")
_MOUNT_COLUMNS = (
    Message.within("column", "Mount point"),
    "km",
    Message.within("column", "Kind"),
    "GGA",
    Message.within("column", "Format"),
    Message.within("column", "Systems"),
    Message.within("column", "Description"),
)

ntrip = typer.Typer()

_Profile = Annotated[
    str | None,
    typer.Argument(
        metavar="[PROFILE]", help="A caster's profile in the settings. Without one, give --host."
    ),
]
_Host = Annotated[str | None, typer.Option(help="The caster's name or address.")]
_Port = Annotated[
    int | None, typer.Option(min=1, max=65535, help=f"The caster's port. Default: {DEFAULT_PORT}.")
]
_User = Annotated[
    str | None, typer.Option(help=f"The user name. The password comes from {VARIABLE}.")
]
_Tls = Annotated[bool, typer.Option("--tls", help="Connect with TLS, and verify the caster.")]
_CaFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="The certificate of the authority to trust, for TLS."),
]
_Version = Annotated[
    int | None,
    typer.Option(
        "--ntrip-version",
        min=1,
        max=2,
        help="The NTRIP version to speak. Default: try 2, and then 1.",
    ),
]
_Position = Annotated[
    str | None, typer.Option(metavar="LAT,LON,H", help="Where you are, in degrees and metres.")
]


@ntrip.command()
def sources(
    profile: _Profile = None,
    host: _Host = None,
    port: _Port = None,
    user: _User = None,
    position: _Position = None,
    tls: _Tls = False,
    ca_file: _CaFile = None,
    version: _Version = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """List the mount points, nearest first to --position or to the running unit."""
    caster = _caster(profile, config, host, port, user, tls, ca_file, version)
    here = _running_unit_position(config) if position is None else _position(position)
    table = asyncio.run(fetch_table(caster))
    found = [(mount, mount.distance_from(*here[:2]) if here else None) for mount in table]
    found.sort(key=lambda pair: inf if pair[1] is None else pair[1])
    if here is None:
        warn(
            Message(
                "With no position, the order is the caster's.",
                remedy=Remedy(cli="Give --position=LAT,LON."),
            )
        )
    if as_json:
        return print_json([mount_document(mount, distance) for mount, distance in found])
    return print_table([_MOUNT_COLUMNS, *starmap(_mount_row, found)], right=[1])


def _mount_row(mount: Mount, distance: float | None) -> tuple[Words, ...]:
    return (
        mount.name,
        "-" if distance is None else f"{distance / 1000:.1f}",
        mount.service or "-",
        Message.within("cell", "yes") if mount.needs_position else Message.within("cell", "no"),
        mount.format,
        mount.systems,
        mount.description,
    )


@ntrip.command()
def record(
    seconds: Annotated[
        float,
        typer.Option(parser=options.number, metavar="S", help="How long to record, in seconds."),
    ],
    output: Annotated[
        Path,
        typer.Option(
            metavar="FILE",
            help="The file to write. An old one is replaced only when the first frame has come.",
        ),
    ],
    profile: _Profile = None,
    host: _Host = None,
    port: _Port = None,
    mount: Annotated[str | None, typer.Option(help="The mount point to record.")] = None,
    user: _User = None,
    position: _Position = None,
    tls: _Tls = False,
    ca_file: _CaFile = None,
    version: _Version = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Save a stream's valid RTCM frames, exactly as a receiver would get them."""
    if not 0 < seconds <= MAX_RECORD_SECONDS:
        raise InputError(
            Message("A recording lasts up to {seconds} s.", seconds=MAX_RECORD_SECONDS),
            remedy=Remedy(cli="Give --seconds above 0."),
            code="out_of_range",
        )
    if output.suffix.lower().startswith(_NOT_RECORDINGS) and output.exists():
        raise InputError(
            Message("{file} is no recording, and would be lost.", file=output),
            remedy=Remedy("Choose another name."),
            code="file_exists",
        )
    caster = _caster(profile, config, host, port, user, tls, ca_file, version)
    caster = replace(caster, mount=(mount or caster.mount).removeprefix("/"))
    if not caster.mount:
        raise InputError(
            Message("No mount point is named."),
            remedy=Remedy(
                cli="Name the stream with --mount; `field-unit ntrip sources` lists them."
            ),
            code="no_mount",
        )
    gga = None if position is None else _gga_from(_position(position))
    feed = NtripFeed(profile or caster.host, caster, gga, reads_table=False)
    try:
        frames, traffic = asyncio.run(record_feed(feed, output, seconds))
    except NoPositionError as error:
        message = Message("{silence} Give yours with --position=LAT,LON,H.", silence=error)
        raise LinkError(message, code=error.code) from error
    reference, problem = feed.tracker.reference, feed.retry.problem
    warn(
        problem.message if problem else None,
        wording.TRANSFORMATION_NOTE if reference.has_transformation else None,
    )
    if as_json:
        return print_json(stream_document(frames, traffic, reference))
    return complain(
        Message(
            "{frames} frames saved to {file}; {failures} CRC failures.",
            frames=frames,
            file=output,
            failures=traffic.crc_failures,
        )
    )


@ntrip.command()
def password(
    name: Annotated[
        str,
        typer.Argument(
            metavar="NAME", help="A profile's name, or `caster` for the unit's own caster."
        ),
    ],
    config: options.ConfigFile = None,
) -> None:
    """Ask for a password, or read it from a pipe, and keep it where only you can read it."""
    from field_unit.controller.unit import editing
    from field_unit.controller.unit.config import OWN_CASTER, Config

    paths = UnitPaths.of(config)
    settings = Config.load(paths.config)
    if name != OWN_CASTER:
        settings.profile(name)
    if sys.stdin.isatty():
        typed = prompt(Message("Password for {name}", name=name), hidden=True)
    else:
        typed = sys.stdin.readline(1000).rstrip("\r\n")
    editing.change(paths, {}, {name: typed})
    show(
        Message(
            "Kept in {file}. A running unit uses it from its next `field-unit role`.",
            file=paths.secrets,
        )
    )


def _caster(
    profile: str | None,
    config: Path | None,
    host: str | None,
    port: int | None,
    user: str | None,
    tls: bool,
    ca_file: Path | None,
    version: int | None,
) -> Caster:
    if profile is None and host is not None:
        secret = os.environ.get(VARIABLE, "") if user else ""
        return Caster(host, port or DEFAULT_PORT, "", user or "", secret, tls, ca_file, version)
    # A profile's password must not follow an option to some other host.
    if profile is None or any((host, port, user, tls, ca_file, version)):
        raise InputError(
            Message("The caster is named twice, or not at all."),
            remedy=Remedy(
                cli="Name the caster once: by a profile, or with --host and its options."
            ),
            code="conflicting_options",
        )
    from field_unit.controller.unit.config import Config
    from field_unit.controller.unit.roles import profile_caster

    paths = UnitPaths.of(config)
    return profile_caster(Config.load(paths.config), paths, profile)


def _position(text: str) -> Geodetic:
    form = Message("LAT,LON,H in degrees and metres")
    position = Geodetic(*[*options.numbers(text, form, 3, 2), 0][:3])
    if abs(position.latitude) > 90 or abs(position.longitude) > 180 or abs(position[2]) > 10_000:
        raise InputError(
            Message("{text!r} is no place on the ground.", text=text),
            remedy=Remedy("Give degrees and metres."),
            code="not_on_the_ground",
        )
    return position


def _running_unit_position(config: Path | None) -> Geodetic | None:
    with suppress(LinkError):
        epoch = ask_status(UnitPaths.of(config))["epoch"]
        if epoch and epoch["latitude"] is not None:
            return Geodetic(epoch["latitude"], epoch["longitude"], 0)
    return None


def _gga_from(place: Geodetic) -> Callable[[], bytes | None]:
    return lambda: caster_gga(Epoch(datetime.now(UTC), Fix.SINGLE, Position(*place, 0, 0)))
