"""The operating system's reason for an error, in words that can be translated."""

import errno

from drivers.message import Message

_REASONS = {
    errno.ENOENT: Message("No such file or directory"),
    errno.EEXIST: Message("File exists"),
    errno.EISDIR: Message("Is a directory"),
    errno.ENOTDIR: Message("Not a directory"),
    errno.ENAMETOOLONG: Message("File name too long"),
    errno.EACCES: Message("Permission denied"),
    errno.EPERM: Message("Operation not permitted"),
    errno.EROFS: Message("Read-only file system"),
    errno.ENOSPC: Message("No space left on device"),
    errno.EIO: Message("Input/output error"),
    errno.EAGAIN: Message("Resource temporarily unavailable"),
    errno.ECONNREFUSED: Message("Connection refused"),
}


def os_reason(error: OSError) -> Message:
    """A rare error keeps the system's own words."""
    return _REASONS.get(error.errno or 0) or Message("{text}", text=error.strerror or str(error))
