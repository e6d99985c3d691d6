"""A caster that does whatever a test scripts, and remembers what it was told."""

import asyncio
from contextlib import asynccontextmanager, closing, suppress
from io import BytesIO

from pyrtcm import RTCMReader

from tests.background import LOOPBACK

ICY = b"ICY 200 OK\r\n\r\n"


class ScriptedCaster:
    def __init__(self, *script, then="stall"):
        """A step is bytes to send, seconds to wait, or "gga" to await one."""
        self.script, self.then = script, then
        self.requests, self.lines, self.arrivals = [], [], []

    @asynccontextmanager
    async def listening(self, port=0, **options):
        with closing(await asyncio.start_server(self._serve, LOOPBACK, port, **options)) as server:
            yield server.sockets[0].getsockname()[1]

    async def _serve(self, reader, writer):
        with closing(writer), suppress(OSError, EOFError, asyncio.CancelledError):
            self.requests.append(await reader.readuntil(b"\r\n\r\n"))
            self.arrivals.append(asyncio.get_running_loop().time())
            for step in self.script:
                if step == "gga":
                    self.lines.append(await reader.readuntil(b"\n"))
                elif isinstance(step, bytes):
                    writer.write(step)
                    await writer.drain()
                else:
                    await asyncio.sleep(step)
            while self.then == "stall" and (line := await reader.readline()):
                self.lines.append(line)


def chunked(body, size):
    pieces = (body[at : at + size] for at in range(0, len(body), size))
    return b"".join(b"%X\r\n%b\r\n" % (len(piece), piece) for piece in pieces)


def parsed(content):
    """As pyrtcm reads it. Anything that it cannot read raises."""
    return list(RTCMReader(BytesIO(content), quitonerror=2))
