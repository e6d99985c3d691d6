"""`field-unit ntrip`."""

import asyncio
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import UTC, datetime
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from drivers.ellipsoid import Geodetic
from drivers.epoch import Epoch, Fix, Position
from drivers.errors import InputError, LinkError
from drivers.ntrip.caster import DEFAULT_PORT, Caster
from drivers.ntrip.session import fetch_table
from drivers.receivers.nmea_writing import caster_gga
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import complain, print_json, print_table, warn
from field_unit.controller.rover.ntrip_feed import NoPositionError, NtripFeed
from field_unit.controller.rover.recording import record as record_feed
from field_unit.controller.unit.client import ask_status
from field_unit.controller.unit.passwords import VARIABLE
from field_unit.controller.unit.paths import UnitPaths
from field_unit.rules import wording

MAX_RECORD_SECONDS = 7 * 86_400
_NOT_RECORDINGS = (".sqlite", ".toml", ".json", ".ubx", ".gtx", ".tif")

ntrip = typer.Typer(help="List a caster's mount points, record a stream, or keep a password.")

_Profile = Annotated[
    str | None, typer.Argument(metavar="[PROFILE]", help="From the settings; or give --host.")
]
_Host = Annotated[str | None, typer.Option(help="The caster's name or address.")]
_Port = Annotated[int | None, typer.Option(min=1, max=65535, help=f"Default: {DEFAULT_PORT}.")]
_User = Annotated[str | None, typer.Option(help=f"The password comes from {VARIABLE}.")]
_Tls = Annotated[bool, typer.Option("--tls", help="Connect with TLS, and verify the caster.")]
_CaFile = Annotated[Path | None, typer.Option(metavar="FILE", help="The authority to trust.")]
_Version = Annotated[
    int | None, typer.Option("--ntrip-version", min=1, max=2, help="Default: 2, and then 1.")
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
    here = _units_position(config) if position is None else _position(position)
    table = asyncio.run(fetch_table(caster))
    found = [(mount, mount.distance_from(*here[:2]) if here else None) for mount in table]
    found.sort(key=lambda pair: inf if pair[1] is None else pair[1])
    if here is None:
        warn("With no position, the order is the caster's; give --position=LAT,LON.")
    if as_json:
        return print_json([asdict(mount) | {"distance": distance} for mount, distance in found])
    rows = [("Mount point", "km", "Kind", "GGA", "Format", "Systems", "Description")]
    for mount, distance in found:
        km = "-" if distance is None else f"{distance / 1000:.1f}"
        kind, gga = mount.service or "-", "yes" if mount.needs_position else "no"
        rows.append((mount.name, km, kind, gga, mount.format, mount.systems, mount.description))
    return print_table(rows, right=[1])


@ntrip.command()
def record(
    seconds: Annotated[float, typer.Option(parser=options.number, metavar="S", help="How long.")],
    output: Annotated[Path, typer.Option(metavar="FILE", help="Replaced once a frame has come.")],
    profile: _Profile = None,
    host: _Host = None,
    port: _Port = None,
    mount: Annotated[str | None, typer.Option(help="The mount point.")] = None,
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
        raise InputError(f"A recording lasts up to {MAX_RECORD_SECONDS} s; give --seconds above 0.")
    if output.suffix.lower().startswith(_NOT_RECORDINGS) and output.exists():
        raise InputError(f"{output} is no recording, and would be lost; choose another name.")
    caster = _caster(profile, config, host, port, user, tls, ca_file, version)
    caster = replace(caster, mount=(mount or caster.mount).removeprefix("/"))
    if not caster.mount:
        raise InputError("Name the stream with --mount; `field-unit ntrip sources` lists them.")
    gga = None if position is None else _gga_from(_position(position))
    feed = NtripFeed(profile or caster.host, caster, gga, reads_table=False)
    try:
        frames, traffic = asyncio.run(record_feed(feed, output, seconds))
    except NoPositionError as error:
        raise LinkError(f"{error} Give yours with --position=LAT,LON,H.") from error
    reference, problem = feed.tracker.reference, feed.retry.problem
    warn(str(problem or ""), wording.TRANSFORMATION_NOTE * reference.has_transformation)
    if as_json:
        known = asdict(reference) | {"service": reference.service}
        return print_json({"frames": frames, **asdict(traffic), "reference": known})
    return complain(f"{frames} frames saved to {output}; {traffic.crc_failures} CRC failures.")


@ntrip.command()
def password(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A profile, or `caster`.")],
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
        typed = typer.prompt(f"Password for {name}", hide_input=True, err=True)
    else:
        typed = sys.stdin.readline(1000).rstrip("\r\n")
    editing.change(paths, {}, {name: typed})
    print(f"Kept in {paths.secrets}. A running unit uses it from its next `field-unit role`.")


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
        raise InputError("Name the caster once: by a profile, or with --host and its options.")
    from field_unit.controller.unit.config import Config
    from field_unit.controller.unit.roles import profile_caster

    paths = UnitPaths.of(config)
    return profile_caster(Config.load(paths.config), paths, profile)


def _position(text: str) -> Geodetic:
    position = Geodetic(*[*options.numbers(text, "LAT,LON,H in degrees and metres", 3, 2), 0][:3])
    if abs(position.latitude) > 90 or abs(position.longitude) > 180 or abs(position[2]) > 10_000:
        raise InputError(f"{text!r} is no place on the ground; give degrees and metres.")
    return position


def _units_position(config: Path | None) -> Geodetic | None:
    with suppress(LinkError):
        epoch = ask_status(UnitPaths.of(config))["epoch"]
        if epoch and epoch["latitude"] is not None:
            return Geodetic(epoch["latitude"], epoch["longitude"], 0)
    return None


def _gga_from(place: Geodetic) -> Callable[[], bytes | None]:
    return lambda: caster_gga(Epoch(datetime.now(UTC), Fix.SINGLE, Position(*place, 0, 0)))
