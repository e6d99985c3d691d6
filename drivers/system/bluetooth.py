"""Finding and pairing a Bluetooth receiver, through BlueZ's bluetoothctl."""

import asyncio
import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import NamedTuple

from drivers.errors import DeviceError, InputError
from drivers.message import Message, Remedy

_ADDRESS = r"(?:[0-9A-F]{2}:){5}[0-9A-F]{2}"
_COLOURS = re.compile(r"\x1b\[[0-9;]*[A-Za-z]|[\x01\x02]")
_ANSWER_SECONDS, _PAIRING_SECONDS = 5, 40
_SERIAL_PORT = "00001101-"  # how the profile's UUID starts


class Device(NamedTuple):
    """A Bluetooth device that BlueZ knows of."""

    address: str
    name: str
    paired: bool
    serial: bool | None  # whether it offers a serial port; often unknown until it is paired


def parse_address(text: str) -> str:
    address = text.strip().removeprefix("bt://").upper().replace("-", ":")
    if not re.fullmatch(_ADDRESS, address):
        raise InputError(
            Message("{text!r} is no Bluetooth address.", text=text),
            remedy=Remedy("Copy one from the list."),
            code="bad_bluetooth_address",
        )
    return address


async def devices(scan_seconds: float) -> list[Device]:
    async with _session() as control:
        if scan_seconds:
            await control.ask("scan on")
            await asyncio.sleep(scan_seconds)
        listed = re.findall(rf"^Device ({_ADDRESS}) (.*)$", await control.ask("devices"), re.M)
        return [await control.describe(*each) for each in listed]


async def pair(address: str, pin: str) -> None:
    if not re.fullmatch(r"[0-9A-Za-z]{1,16}", pin):
        raise InputError(
            Message("A Bluetooth PIN is up to 16 letters and digits."),
            remedy=Remedy("Check it."),
            code="bad_bluetooth_pin",
        )
    async with _session() as control:
        await control.ask("scan on")
        try:
            async with asyncio.timeout(_PAIRING_SECONDS):
                while address not in await control.ask("devices"):  # noqa: ASYNC110
                    await asyncio.sleep(1)
                await control.ask("scan off")
                refusal: Message | str | None = await control.pair(address, pin)
        except TimeoutError:
            refusal = Message("no answer")
        if refusal:
            raise DeviceError(
                Message("{address} did not pair ({reason}).", address=address, reason=refusal),
                remedy=Remedy("Make it visible, disconnect any phone from it, and check its PIN."),
                code="not_paired",
            )
        await control.ask(f"trust {address}")


class _Bluetoothctl:
    """A running bluetoothctl, used as at a terminal, since only then does it ask for a PIN."""

    def __init__(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdin
        assert process.stdout
        self._in, self._out = process.stdin, process.stdout

    async def ask(self, command: str) -> str:
        """All that it printed up to the end of its answer, which `version` marks."""
        self._in.write(f"{command}\nversion\n".encode())
        async with asyncio.timeout(_ANSWER_SECONDS):
            return (await self._until(r"Version \d")).string

    async def describe(self, address: str, name: str) -> Device:
        info = await self.ask(f"info {address}")
        serial = _SERIAL_PORT in info if "UUID:" in info else None
        return Device(
            address, "".join(filter(str.isprintable, name)), "Paired: yes" in info, serial
        )

    async def pair(self, address: str, pin: str) -> str | None:
        """Gives BlueZ's name for the failure, if it failed."""
        self._in.write(f"pair {address}\n".encode())
        while True:
            reply = await self._until(
                r"Pairing successful|Failed to pair: \S*\.(\w+)\s|(Enter P|Enter p)|(\(yes/no\))"
            )
            if not (reply[2] or reply[3]):
                return None if reply[1] == "AlreadyExists" else reply[1]
            self._in.write(f"{pin if reply[2] else 'yes'}\n".encode())

    async def _until(self, pattern: str) -> re.Match[str]:
        heard = b""
        while data := await self._out.read(4096):
            heard += data
            text = _COLOURS.sub("", heard.decode(errors="replace")).replace("\r", "\n")
            if found := re.search(pattern, text):
                return found
        raise TimeoutError


@asynccontextmanager
async def _session() -> AsyncIterator[_Bluetoothctl]:
    pipe = asyncio.subprocess.PIPE
    try:
        process = await asyncio.create_subprocess_exec(
            "bluetoothctl", stdin=pipe, stdout=pipe, stderr=asyncio.subprocess.STDOUT
        )
    except OSError as error:
        raise DeviceError(
            Message("Bluetooth needs BlueZ."),
            remedy=Remedy(cli="Run `sudo apt install bluez`."),
            code="not_installed",
        ) from error
    try:
        control = _Bluetoothctl(process)
        await asyncio.sleep(0.5)  # until it has heard of the adapters
        await control.ask("power on")
        await asyncio.sleep(0.5)
        if "Powered: yes" not in await control.ask("show"):
            raise TimeoutError
        yield control
    except TimeoutError as error:
        raise DeviceError(
            Message("No Bluetooth adapter answers."),
            remedy=Remedy(cli="Start its service, and run `rfkill unblock bluetooth`."),
            code="no_bluetooth",
        ) from error
    finally:
        with suppress(ProcessLookupError):
            process.terminate()
        await process.wait()
