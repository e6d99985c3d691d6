"""HTTP's chunked coding. Casters mislabel it both ways, so the body itself decides."""

import re

_SIZE_LINE = re.compile(rb"(?:\r?\n)?([0-9a-fA-F]{1,8})[ \t]*(?:;[ -~]{0,200})?\r?\n")
_SIZE_SO_FAR = re.compile(rb"\r|(?:\r?\n)?(?:[0-9a-fA-F]{1,8}[ \t]*(?:;[ -~]{0,200})?\r?)?")


def chunk(data: bytes) -> bytes:
    return b"%x\r\n%b\r\n" % (len(data), data) if data else b""


class Dechunker:
    """An incremental decoder of chunks. It passes on each byte without waiting for the rest."""

    def __init__(self) -> None:
        self.ended = False
        self._is_chunked: bool | None = None
        self._held = b""
        self._remaining = 0

    def feed(self, data: bytes) -> bytes:
        """`ended` is set by the last chunk, and by a marker that makes no sense."""
        if self._is_chunked is False:
            return data
        data, self._held, at, body = self._held + data, b"", 0, bytearray()
        while at < len(data) and not self.ended:
            if self._remaining:
                part = data[at : at + self._remaining]
                body += part
                at, self._remaining = at + len(part), self._remaining - len(part)
            elif size := _SIZE_LINE.match(data, at):
                at, self._remaining, self._is_chunked = size.end(), int(size[1], 16), True
                self.ended = self._remaining == 0
            elif _SIZE_SO_FAR.fullmatch(data, at):
                self._held = data[at:]
                break
            elif self._is_chunked:
                self.ended = True
            else:
                self._is_chunked = False
                return data
        return bytes(body)
