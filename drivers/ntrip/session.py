"""One connection to a caster, from the request to a reply that means yes."""

import asyncio
import ssl
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import lru_cache
from http import HTTPStatus
from pathlib import Path

from drivers.errors import InputError, LinkError
from drivers.links.sockets import failure_reason, keep_fresh
from drivers.message import Message, Remedy
from drivers.ntrip.caster import Caster
from drivers.ntrip.chunks import chunk
from drivers.ntrip.errors import LoginError, MountError, NotUnderstoodError, web_page
from drivers.ntrip.reply import NOT_NTRIP, Reply
from drivers.ntrip.source_table import MAX_TABLE_BYTES, TABLE_END, TABLE_START, Mount, read_table

ANSWER_SECONDS = 15.0
_SECONDS_BEFORE_GGA = 0.5
_NOT_UNDERSTOOD = (NOT_NTRIP, 400, 405, 501, 505)
# By OpenSSL's X509_V_ERR codes.
_CERTIFICATE_FAULTS = {
    **dict.fromkeys((9, 10), Message("it is not valid on this date")),
    **dict.fromkeys((62, 64), Message("it is another host's")),
}
_UNKNOWN_SIGNER = Message("no known authority vouches for it")


class Session:
    """An open connection to a caster, for downloading or uploading a stream."""

    def __init__(
        self,
        caster: Caster,
        version: int,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
    ) -> None:
        self.caster, self.version = caster, version
        self._reader, self._writer = reader, writer
        self._reply = Reply()
        self._unread = b""
        self._has_begun = False

    async def read(self) -> bytes:
        """The next bytes of the stream. A source table in its place is a `MountError`."""
        while not self._unread:
            await self._receive()
        if not self._has_begun:
            if self._reply.is_table or TABLE_START.match(self._unread):
                raise self._no_mount(await self.read_table())
            if self._reply.is_web_page and self._unread.lstrip().startswith(b"<"):
                raise web_page(self.caster)
        data, self._unread, self._has_begun = self._unread, b"", True
        return data

    async def read_table(self) -> list[Mount] | None:
        """None if what came is not a whole table."""
        parts, size = [self._unread], 0
        with suppress(LinkError, TimeoutError):
            while TABLE_END not in b"".join(parts[-len(TABLE_END) :]) and size <= MAX_TABLE_BYTES:
                self._unread = b""
                async with asyncio.timeout(ANSWER_SECONDS):
                    await self._receive()
                parts.append(self._unread)
                size += len(self._unread)
        content = b"".join(parts)
        return await asyncio.to_thread(read_table, content) if TABLE_END in content else None

    async def write(self, data: bytes) -> None:
        try:
            self._writer.write(data)
            await self._writer.drain()
        except OSError as error:
            raise self._lost(failure_reason(error)) from error

    async def upload(self, data: bytes) -> None:
        await self.write(chunk(data) if self.version == 2 else data)

    def close(self) -> None:
        self._writer.transport.abort()

    async def ask(self, request: bytes, gga: bytes | None) -> None:
        """`gga` is sent if the reply is slow, since some casters wait for a position first."""
        try:
            await self.write(request)
            with suppress(TimeoutError):
                await self._await_status(_SECONDS_BEFORE_GGA)
            if gga and self._reply.status is None:
                await self.write(gga)
            await self._await_status(ANSWER_SECONDS)
        except TimeoutError:
            raise unanswered(self.caster) from None
        except LinkError as error:
            raise NotUnderstoodError(
                Message("{caster} hung up without a reply.", caster=self.caster),
                remedy=Remedy("It may be full, want TLS, or be no caster."),
                code="no_reply",
            ) from error
        if self._reply.status != HTTPStatus.OK:
            raise self._refusal(self._reply.status)

    async def _await_status(self, seconds: float) -> None:
        async with asyncio.timeout(seconds):
            while self._reply.status is None:
                await self._receive()

    async def _receive(self) -> None:
        try:
            data = b"" if self._reply.ended else await self._reader.read(4096)
        except OSError as error:
            raise self._lost(failure_reason(error)) from error
        if not data:
            if self._reply.is_table:
                raise self._no_mount(None)
            raise self._lost(Message("it hung up"))
        self._unread += self._reply.feed(data)

    def _refusal(self, status: int | None) -> LinkError:
        if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
            return LoginError(
                Message("{caster} refused the user name or password.", caster=self.caster),
                remedy=Remedy(
                    "Check both, and that the account is paid up and not in use elsewhere."
                ),
            )
        if status == HTTPStatus.NOT_FOUND:
            return self._no_mount(None)
        if status == HTTPStatus.CONFLICT:
            return MountError(
                Message("The mount point {caster} is taken or not yours.", caster=self.caster),
                remedy=Remedy("Check it."),
                code="mount_taken",
            )
        if status == NOT_NTRIP and self._reply.is_web_page:
            return web_page(self.caster)
        if status in _NOT_UNDERSTOOD:
            return self._not_a_caster()
        return LinkError(
            Message("{caster} answered with status {status}.", caster=self.caster, status=status),
            remedy=Remedy("Ask its operator."),
            code="caster_refused",
        )

    def _no_mount(self, table: list[Mount] | None) -> MountError:
        return MountError(
            Message(
                "{address} is serving no mount point {mount!r}.",
                address=self.caster.address,
                mount=self.caster.mount,
            ),
            remedy=_mount_remedy(self.caster.mount, table or []),
        )

    def _not_a_caster(self) -> NotUnderstoodError:
        return NotUnderstoodError(
            Message("{address} does not answer as a caster.", address=self.caster.address),
            remedy=Remedy(
                "Check the port, the TLS setting, and that the mobile data has not run out."
            ),
        )

    def _lost(self, reason: Message) -> LinkError:
        return LinkError(
            Message(
                "The link to {address} was lost ({reason}).", address=self.caster, reason=reason
            ),
            remedy=Remedy("Check the mobile signal."),
            code="link_lost",
        )


def unanswered(caster: Caster) -> LinkError:
    return LinkError(
        Message(
            "{caster} is connected but silent, and has not answered the request.", caster=caster
        ),
        remedy=Remedy("Check the port and the TLS setting."),
        code="no_reply",
    )


async def open_download(caster: Caster, gga: bytes | None = None) -> Session:
    return await _open(caster, lambda version: caster.download_request(version, gga), gga)


async def open_upload(caster: Caster) -> Session:
    """Version 1 knows no user names, so with none it is the one that is meant."""
    caster = replace(caster, version=caster.version or (None if caster.user else 1))
    return await _open(caster, caster.upload_request, None)


async def fetch_table(caster: Caster) -> list[Mount]:
    with closing(await open_download(replace(caster, mount=""))) as session:
        table = await session.read_table()
    if table is None:
        raise LinkError(
            Message(
                "{address} sent no whole source table within {megabytes} MB.",
                address=caster.address,
                megabytes=MAX_TABLE_BYTES // 10**6,
            ),
            remedy=Remedy("Check the port, and try again."),
            code="no_source_table",
        )
    return table


def _mount_remedy(wanted: str, table: list[Mount]) -> Remedy:
    alike = [mount.name for mount in table if mount.name.casefold() == wanted.casefold()]
    if wanted in alike:
        return Remedy("It is listed, so try later.")
    if alike:
        return Remedy("Write it {mount}.", mount=alike[-1])
    return Remedy(
        cli="`field-unit ntrip sources` lists those that it has.",
        page="Choose one from its list under Set-up.",
    )


async def _open(caster: Caster, request: Callable[[int], bytes], gga: bytes | None) -> Session:
    version = caster.version or 2
    request_bytes = request(version)
    session = Session(caster, version, *await _connect(caster))
    try:
        await session.ask(request_bytes, gga)
    except BaseException as error:
        session.close()
        if isinstance(error, NotUnderstoodError) and caster.version is None:
            return await _open(replace(caster, version=1), request, gga)
        raise
    return session


async def _connect(caster: Caster) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
    context = await asyncio.to_thread(_tls_context, caster.ca_file) if caster.tls else None
    try:
        async with asyncio.timeout(ANSWER_SECONDS):
            reader, writer = await asyncio.open_connection(caster.host, caster.port, ssl=context)
    except ssl.SSLCertVerificationError as error:
        raise LinkError(
            Message(
                "The certificate of {address} is not trusted ({reason}).",
                address=caster.address,
                reason=_CERTIFICATE_FAULTS.get(error.verify_code, _UNKNOWN_SIGNER),
            ),
            remedy=Remedy(
                "Check the host name and this computer's date, or give its authority's file."
            ),
            code="untrusted_certificate",
        ) from error
    except ssl.SSLError as error:
        raise LinkError(
            Message("{address} does not speak TLS.", address=caster.address),
            remedy=Remedy("Check the port."),
            code="no_tls",
        ) from error
    except (OSError, UnicodeError) as error:
        raise LinkError(
            Message(
                "Cannot reach {address} ({reason}).",
                address=caster.address,
                reason=failure_reason(error),
            ),
            remedy=Remedy("Check the network or mobile data, and the host and port."),
            code="cannot_connect",
        ) from error
    keep_fresh(writer)
    return reader, writer


@lru_cache(maxsize=4)
def _tls_context(ca_file: Path | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise InputError(
            Message("Cannot read {file} as certificates.", file=ca_file),
            remedy=Remedy("Give a PEM file."),
            code="bad_certificate_file",
        ) from error
