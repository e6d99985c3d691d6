"""The one family of exceptions. Each carries a message, and a code that scripts can rely on."""

from collections.abc import Callable
from typing import Any

from drivers.message import Message, Remedy


class FieldUnitError(Exception):
    """Anything that field-unit refuses or cannot do. `str()` gives the cause and the remedy."""

    code = "failed"

    def __init__(
        self, message: Message | str = "", *, remedy: Remedy | None = None, code: str | None = None
    ) -> None:
        """Plain text is for programs that raise these themselves, and is never translated."""
        if isinstance(message, str):
            message = Message("{text}", text=message)
        self.message = message.with_remedy(remedy) if remedy else message
        self.code = code or self.code
        super().__init__(str(self.message))

    def __reduce__(self) -> tuple[Callable[..., "FieldUnitError"], tuple[Any, ...], dict[str, Any]]:
        """Whole across processes, whatever arguments a subclass takes."""
        return _unpickled, (type(self), self.args), self.__dict__


class InputError(FieldUnitError):
    """An argument, file or request that cannot be used as given."""

    code = "bad_input"


class DeviceError(FieldUnitError):
    """A receiver, link or disk failed."""

    code = "device_failed"


class LinkError(DeviceError):
    """A link failed in a way that reopening it may cure."""


class StorageError(DeviceError):
    """The disk refused a read or a write."""


def _unpickled(kind: type[FieldUnitError], arguments: tuple[object, ...]) -> FieldUnitError:
    return kind.__new__(kind, *arguments)
