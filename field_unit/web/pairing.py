"""Which phones may use the unit. Each gives the PIN once, and then carries a token."""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from hmac import compare_digest
from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.atomic import write_atomically, write_error
from field_unit.files.locks import locked
from field_unit.files.toml import Table

FREE_ATTEMPTS = 5
_FIRST_WAIT_SECONDS, _LONGEST_WAIT_SECONDS = 30, 900
_MAX_PHONES = 20


class TooManyAttemptsError(InputError):
    """So many wrong PINs were tried that even the right one must wait."""

    code = "too_many_attempts"


class _Stored(Table):
    """phones.json. The aliases are its keys, whatever the fields are called."""

    format: Literal[1] = Field(default=1, alias="format")
    pin: str = Field(alias="pin")
    token_digests: tuple[str, ...] = Field(default=(), alias="phones")


class Pairing:
    """The unit's PIN and its paired phones.

    The file is read each time, so that `field-unit pair --reset` takes effect at once.
    """

    def __init__(self, state: Path) -> None:
        self._path = state / "pairing" / "phones.json"
        # Wrong PINs are counted for all phones together, since an address is easily changed.
        self._failures, self._not_before = 0, 0.0

    @property
    def pin(self) -> str:
        return self._current().pin

    def reset(self) -> None:
        with self._locked():
            self._start_afresh()

    def knows(self, token: str) -> bool:
        return _digest(token) in self._current().token_digests

    def pair(self, pin: str) -> str:
        """Returns the new phone's token."""
        if (wait := self._not_before - time.monotonic()) > 0:
            raise TooManyAttemptsError(
                Message("Too many wrong PINs were tried."),
                remedy=Remedy("Wait {seconds:.0f} s.", seconds=wait + 1),
            )
        with self._locked():
            stored = self._read() or self._start_afresh()
            if not compare_digest(_digest("".join(pin.split())), _digest(stored.pin)):
                self._count_failure()
                raise InputError(
                    Message("That is not the unit's PIN."),
                    remedy=Remedy("Type it again."),
                    code="wrong_pin",
                )
            self._failures, token = 0, secrets.token_urlsafe(32)
            phones = (*stored.token_digests, _digest(token))[-_MAX_PHONES:]
            self._write(_Stored(pin=stored.pin, phones=phones))
        return token

    def _count_failure(self) -> None:
        self._failures += 1
        if (beyond := self._failures - FREE_ATTEMPTS) >= 0:
            wait = min(_FIRST_WAIT_SECONDS * 2 ** min(beyond, 10), _LONGEST_WAIT_SECONDS)
            self._not_before = time.monotonic() + wait

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """The page, the display and `field-unit pair` may each be the first to want a PIN."""
        folder = self._path.parent
        try:
            for private in (folder.parent, folder):
                private.mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            raise write_error(folder, error) from error
        with locked(folder):
            yield

    def _current(self) -> _Stored:
        if stored := self._read():
            return stored
        with self._locked():
            return self._read() or self._start_afresh()

    def _read(self) -> _Stored | None:
        with suppress(FileNotFoundError, ValidationError):
            return _Stored.model_validate_json(self._path.read_bytes())
        return None

    def _start_afresh(self) -> _Stored:
        return self._write(_Stored(pin=f"{secrets.randbelow(10**6):06}"))

    def _write(self, stored: _Stored) -> _Stored:
        write_atomically(self._path, stored.model_dump_json(by_alias=True).encode(), private=True)
        return stored


def _digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()
