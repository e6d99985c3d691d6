"""Where a caster is and how to log in, and the requests that say so."""

import re
from base64 import b64encode
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from drivers.errors import InputError
from drivers.message import Message, Remedy

DEFAULT_PORT = 2101
AGENT = "NTRIP field-unit/1"
_HOST = re.compile(r"[\w.-]{1,253}|[0-9a-fA-F]*:[0-9a-fA-F:.]*:[0-9a-fA-F.]*", re.ASCII)


@dataclass(frozen=True, slots=True)
class Caster:
    """An NTRIP caster's address, with the mount point and the login to use."""

    host: str
    port: int = DEFAULT_PORT
    mount: str = ""
    user: str = ""
    password: str = field(default="", repr=False)
    tls: bool = False
    ca_file: Path | None = None  # trusted in place of the system's authorities
    version: int | None = None  # None tries 2, then 1

    def __post_init__(self) -> None:
        # The host is not repeated, because people paste URLs that hold their password.
        if not _HOST.fullmatch(self.host):
            raise InputError(
                Message("The caster's host is not a name or an address."),
                remedy=Remedy("Give it without http://, a port or a password."),
                code="bad_host",
            )
        if len(self.mount) > 100 or not self.mount.isprintable() or " " in self.mount:
            raise InputError(
                Message("{mount!r} is no mount point.", mount=self.mount[:100]),
                remedy=Remedy("Copy it from the table."),
                code="bad_mount",
            )
        if ":" in self.user or not self.user.isprintable():
            raise InputError(
                Message("A user name holds no colon."),
                remedy=Remedy("Give the password apart from it."),
                code="bad_user",
            )
        if self.ca_file and not self.tls:
            raise InputError(
                Message("A certificate file is only for TLS."),
                remedy=Remedy("Switch that on as well."),
                code="certificate_without_tls",
            )

    @property
    def address(self) -> str:
        return f"{f'[{self.host}]' if ':' in self.host else self.host}:{self.port}"

    def __str__(self) -> str:
        return f"{self.address}/{self.mount}" if self.mount else self.address

    def download_request(self, version: int, gga: bytes | None = None) -> bytes:
        """For the mount's stream, or with no mount for the source table."""
        extra = [f"Ntrip-GGA: {gga.decode().strip()}"] if gga and version == 2 else []
        return self._http("GET", version, extra)

    def upload_request(self, version: int) -> bytes:
        if version == 2:
            return self._http("POST", 2, ["Content-Type: gnss/data", "Transfer-Encoding: chunked"])
        if re.search(r"[\x00-\x20]", self.password) or not self.password:
            raise InputError(
                Message("NTRIP 1 needs a password without blanks."),
                remedy=Remedy("Set one, or use version 2."),
                code="bad_password",
            )
        return _lines(f"SOURCE {self.password} {self._path}", f"Source-Agent: {AGENT}")

    @property
    def _path(self) -> str:
        return "/" + quote(self.mount, safe="/+,=:@!$&'()*")

    def _http(self, method: str, version: int, extra: list[str]) -> bytes:
        lines = [f"{method} {self._path} HTTP/1.{version - 1}", f"Host: {self.address}"]
        lines += ["Ntrip-Version: Ntrip/2.0"] if version == 2 else []
        lines += [f"User-Agent: {AGENT}"]
        if self.user or self.password:
            lines += [f"Authorization: {basic_login(self.user, self.password)}"]
        return _lines(*lines, *extra, "Connection: close")


def basic_login(user: str, password: str) -> str:
    return "Basic " + b64encode(f"{user}:{password}".encode(errors="surrogateescape")).decode()


def _lines(*lines: str) -> bytes:
    return "".join(f"{line}\r\n" for line in (*lines, "")).encode(errors="surrogateescape")
