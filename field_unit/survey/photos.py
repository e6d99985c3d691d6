"""What a photograph may be. It is told by its content, since a phone's names and types lie."""

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.text import MEGABYTE

MAX_PHOTO_BYTES, MAX_PHOTOS = 10 * MEGABYTE, 10
SUFFIXES = {"image/jpeg": ".jpg", "image/png": ".png", "image/webp": ".webp", "image/heic": ".heic"}
_HEIC_BRANDS = {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx"}


def require_photo_sized(size: int, name: str) -> None:
    if size > MAX_PHOTO_BYTES:
        raise InputError(
            Message(
                "{name} is over the limit of {limit} MB.",
                name=name,
                limit=MAX_PHOTO_BYTES // MEGABYTE,
            ),
            remedy=Remedy("Take it at a lower resolution, or save it smaller."),
            code="too_large",
        )


def media_type_of(content: bytes, name: str) -> str:
    if content.startswith(b"\xff\xd8\xff"):
        return "image/jpeg"
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return "image/png"
    if content.startswith(b"RIFF") and content[8:12] == b"WEBP":
        return "image/webp"
    # Its first box lists the brands that it conforms to, of which any one may be HEIC's.
    brands = content[8 : min(int.from_bytes(content[:4]), 256)] if content[4:8] == b"ftyp" else b""
    if _HEIC_BRANDS.intersection(brands[at : at + 4] for at in range(0, len(brands), 4)):
        return "image/heic"
    raise InputError(
        Message("{name} is not a JPEG, PNG, WebP or HEIC photograph.", name=name),
        remedy=Remedy("Save it as one of those."),
        code="not_a_photograph",
    )
