"""The caster's side: what a rover asked for, and what to answer."""

import re
from dataclasses import dataclass
from hmac import compare_digest
from typing import Self
from urllib.parse import unquote

from drivers.ntrip.caster import AGENT, basic_login
from drivers.ntrip.chunks import chunk
from drivers.ntrip.source_table import TABLE_END

MAX_REQUEST_BYTES = 8 * 1024
REQUEST_END = b"\r\n\r\n"


@dataclass(frozen=True, slots=True)
class RoverRequest:
    """A rover's request to our caster, which builds the replies in the rover's NTRIP version."""

    mount: str
    version: int
    login: bytes

    @classmethod
    def parse(cls, head: bytes) -> Self:
        """Whatever is not a GET asks for no mount, and so gets the table."""
        path = re.match(rb"GET +/?([!-~]*) +HTTP", head)
        login = re.search(rb"(?im)^authorization: *basic +(\S+)", head)
        return cls(
            unquote(path[1].decode()) if path else "",
            2 if re.search(rb"(?im)^ntrip-version: *ntrip/2", head) else 1,
            b"Basic " + login[1] if login else b"",
        )

    def is_from(self, user: str, password: str) -> bool:
        return compare_digest(self.login, basic_login(user, password).encode())

    def acceptance(self) -> bytes:
        if self.version == 1:
            return b"ICY 200 OK\r\n\r\n"
        return self._head("200 OK", "Content-Type: gnss/data", "Transfer-Encoding: chunked")

    def wrap(self, data: bytes) -> bytes:
        return chunk(data) if self.version == 2 else data

    def refusal(self) -> bytes:
        return self._head("401 Unauthorized", 'WWW-Authenticate: Basic realm="NTRIP"')

    def table(self, records: list[str]) -> bytes:
        body = "".join(f"{record}\r\n" for record in records).encode() + TABLE_END + b"\r\n"
        kind = "gnss/sourcetable" if self.version == 2 else "text/plain"
        head = self._head("200 OK", f"Content-Type: {kind}", f"Content-Length: {len(body)}")
        return (head if self.version == 2 else head.replace(b"HTTP/1.0", b"SOURCETABLE")) + body

    def _head(self, status: str, *headers: str) -> bytes:
        version = ["Ntrip-Version: Ntrip/2.0"] if self.version == 2 else []
        lines = f"HTTP/1.{self.version - 1} {status}", *version, f"Server: {AGENT}", *headers
        return "\r\n".join([*lines, "Connection: close"]).encode() + REQUEST_END


def stream_record(
    mount: str, messages: str, place: tuple[float, float], *, is_network: bool, needs_login: bool
) -> str:
    network = int(is_network)
    return (
        f"STR;{mount};{mount};RTCM 3.3;{messages};2;GNSS;;;{place[0]:.2f};{place[1]:.2f};"
        f"{network};{network};field-unit;none;{'B' if needs_login else 'N'};N;0;"
    )
