"""The bytes of a file however it is compressed, and the files in a zip, under limits."""

import re
import weakref
import zlib
from bz2 import BZ2File
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from gzip import BadGzipFile, GzipFile
from io import SEEK_END, BufferedReader
from pathlib import Path
from shutil import copyfileobj
from tempfile import NamedTemporaryFile, TemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason
from field_unit.files.text import MEGABYTE

MAX_UNPACKED_BYTES = 2000 * MEGABYTE
# Real files shrink to a twentieth at best, so a small file that swells is refused early.
MAX_SWELLING, SMALL_BYTES = 100, 20 * MEGABYTE
MAX_SPOOLED_BYTES = 200 * MEGABYTE  # of a .Z file or a pipe, which pass through a temporary file
MAX_MEMBERS = 1000

_CHUNK = 1 << 16
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP, _BZIP2, _LZW = b"\x1f\x8b", b"BZh", b"\x1f\x9d"
# RAR, 7-Zip, xz, Zstandard and tar; and what is still packed after it was unpacked once.
_OTHER_PACKING = re.compile(
    rb"Rar!|7z\xbc\xaf|\xfd7zXZ|\x28\xb5\x2f\xfd|.{257}ustar|PK\x03\x04|\x1f[\x8b\x9d]|BZh\d1AY",
    re.DOTALL,
)
_LITTER = re.compile(r"(^|/)(__MACOSX/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$|$)")
_ENCRYPTED, _NAMED_IN_UTF_8 = 0x1, 0x800


class CutShortError(Exception):
    """The file ends, or stops making sense, in the middle. What came before is good."""

    def __init__(self, reason: Message) -> None:
        """The reason is a clause, which the caller says after "because"."""
        super().__init__(reason)
        self.message = reason


class _Allowance:
    """How much one file may unpack to. A member that is read again counts once."""

    def __init__(self, path: Path, most: int) -> None:
        self._path, self._most, self._total = path, most, 0
        self._sizes: dict[object, int] = {}

    def reach(self, member: object, size: int) -> None:
        more = max(size - self._sizes.setdefault(member, 0), 0)
        self._sizes[member] += more
        self._total += more
        if self._total > self._most:
            raise _too_large(self._path, self._most)


@dataclass(frozen=True, slots=True, eq=False)
class Source:
    """A file, or a member of an archive. It can be read any number of times."""

    path: Path  # for messages: a member's goes on from its archive's
    is_member: bool
    _open: Callable[[], Any]
    _allowance: _Allowance

    @property
    def is_packed(self) -> bool:
        with _reading(self.path), self._open() as file:
            return self.is_member or file.read(3).startswith((_GZIP, _BZIP2, _LZW))

    def chunks(self, *, may_be_zip: bool = False) -> Generator[bytes, None, None]:
        """With `may_be_zip`, a zip that was packed again, such as a workbook, comes as it is."""
        with _reading(self.path), self._open() as file, self._unpacked(file) as stream:
            size = 0
            while chunk := stream.read1(_CHUNK):
                is_allowed = size or (may_be_zip and chunk.startswith(_ZIP_STARTS))
                if not is_allowed and _OTHER_PACKING.match(chunk):
                    raise _packed_otherwise(self.path)
                size += len(chunk)
                if stream is not file or self.is_member:
                    self._allowance.reach(self._open, size)
                yield chunk

    @contextmanager
    def _unpacked(self, file: BufferedReader) -> Iterator[Any]:
        start = file.peek(3)
        if start.startswith(_GZIP):
            yield GzipFile(fileobj=file)
        elif start.startswith(_BZIP2):
            yield BZ2File(file)
        elif start.startswith(_LZW):
            import ncompress

            with TemporaryFile() as plain:
                spool = _Spool(plain, self.path, partial(self._allowance.reach, self._open))
                try:
                    ncompress.decompress(file, spool)
                except ValueError as error:
                    raise _damaged(self.path) from error
                plain.seek(0)
                yield plain
        else:
            yield file


class _Spool:
    """Writes to a temporary file for as long as the limits allow."""

    def __init__(self, file: IO[bytes], path: Path, reach: Callable[[int], None]) -> None:
        self._file, self._path, self._reach, self._size = file, path, reach, 0

    def write(self, data: bytes) -> int:
        self._size += len(data)
        self._reach(self._size)
        if self._size > MAX_SPOOLED_BYTES:
            raise _too_large(self._path, MAX_SPOOLED_BYTES)
        return self._file.write(data)


def sources(path: Path) -> list[Source]:
    """The file itself or, if it is a zip, its members and those of the zips among them."""
    with _reading(path), ExitStack() as stack:
        opener = _replayed(path) if path.is_fifo() else lambda: path.open("rb")
        file = stack.enter_context(opener())
        is_zip, size = file.read(4) in _ZIP_STARTS, file.seek(0, SEEK_END)
        allowance = _Allowance(path, min(SMALL_BYTES + MAX_SWELLING * size, MAX_UNPACKED_BYTES))
        if not is_zip:
            return [Source(path, False, opener, allowance)]
        found: list[Source] = []
        for member in _members(file, path, allowance):
            if member.path.suffix.lower() == ".zip":
                with _reading(member.path):
                    found += _members(member._open(), member.path, allowance)
            else:
                found.append(member)
            if len(found) > MAX_MEMBERS:
                raise too_many_files(path, MAX_MEMBERS)
        weakref.finalize(allowance, stack.pop_all().close)  # once the last member is let go
        return found


def _replayed(pipe: Path) -> Callable[[], BufferedReader]:
    copy = NamedTemporaryFile()  # noqa: SIM115 - it lasts as long as the function returned
    with pipe.open("rb") as file:
        copyfileobj(file, _Spool(copy, pipe, lambda _: None))
    copy.flush()
    return lambda: Path(copy.name).open("rb")


def _members(file: IO[bytes], path: Path, allowance: _Allowance) -> Iterator[Source]:
    try:
        # zipfile would hold a directory of any length in memory, so its entries are counted first.
        file.seek(max(file.seek(0, SEEK_END) - 4 * MEGABYTE, 0))
        if file.read().count(b"PK\x01\x02") > MAX_MEMBERS:
            raise too_many_files(path, MAX_MEMBERS)
        archive = ZipFile(file)
    except (ValueError, OSError, EOFError) as error:
        raise _damaged(path) from error
    for entry in sorted(archive.infolist(), key=lambda each: each.filename):
        if _LITTER.search(name := _name(entry)):
            continue
        if entry.flag_bits & _ENCRYPTED:
            raise InputError(
                Message("{file} is locked with a password.", file=path),
                remedy=Remedy("Unpack it first."),
                code="encrypted_archive",
            )
        # zipfile unpacks its other methods with no bound on memory.
        if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise _packed_otherwise(path)
        if entry.header_offset < 0:
            raise _damaged(path)
        opener = partial(archive.open, entry)
        allowance.reach(opener, entry.file_size)  # what really comes out is counted too
        steps = [step for step in name.split("/") if step.strip(". ")]
        yield Source(path.joinpath(*steps or "_"), True, opener, allowance)


def _name(entry: ZipInfo) -> str:
    """Without a flag, a Mac's names are in UTF-8 and Turkish Windows's in code page 857."""
    name = entry.filename
    if not entry.flag_bits & _NAMED_IN_UTF_8:
        for encoding in ("cp857", "utf-8"):
            with suppress(UnicodeError):
                name = entry.filename.encode("cp437").decode(encoding)
    return "".join(filter(str.isprintable, name)).replace("\\", "/")


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (BadZipFile, NotImplementedError, UnicodeError) as error:
        raise _damaged(path) from error
    except (OSError, EOFError, zlib.error) as error:
        if isinstance(error, OSError) and error.errno:  # a decompressor's own have no number
            raise InputError(
                Message("Cannot read {path} ({reason}).", path=path, reason=os_reason(error)),
                remedy=Remedy("Check the path."),
                code="cannot_read",
            ) from error
        # Only a stream that ends early, or has litter after its end, is sound up to there.
        has_litter = isinstance(error, BadGzipFile) and "Not a gzip" in str(error)
        if isinstance(error, EOFError) or has_litter:
            raise CutShortError(Message("its compression is damaged or cut short")) from error
        raise _damaged(path) from error


def _damaged(path: Path) -> InputError:
    return unreadable(path, Message("its compression is damaged or cut short"))


def unreadable(path: Path, reason: Message) -> InputError:
    return InputError(
        Message("Cannot read {file}, because {reason}.", file=path, reason=reason),
        remedy=Remedy("Copy it again."),
        code="damaged_file",
    )


def _packed_otherwise(path: Path) -> InputError:
    return InputError(
        Message("{file} is packed in a way that cannot be read.", file=path),
        remedy=Remedy("Unpack it first."),
        code="packed_file",
    )


def _too_large(path: Path, most: int) -> InputError:
    return InputError(
        Message(
            "{file} unpacks to more than its limit of {megabytes:.0f} MB.",
            file=path,
            megabytes=most / MEGABYTE,
        ),
        remedy=Remedy("Check that it is the right file, and unpack it first."),
        code="too_large",
    )


def too_many_files(path: Path, most: int) -> InputError:
    return InputError(
        Message("{file} holds over {most} files.", file=path, most=most),
        remedy=Remedy("Give only those that are needed."),
        code="too_many_members",
    )
