"""Photographs from files, and small copies of them for a phone."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason
from field_unit.job.job import Job
from field_unit.job.photos import PhotoFile, add_photos, require_few_enough
from field_unit.survey.photos import MAX_PHOTO_BYTES, require_photo_sized
from field_unit.survey.point import Point

_THUMBNAIL_PIXELS = 480
_MOST_DECODED_PIXELS = 16_000_000  # a Pi Zero has 512 MB


def add_photo_files(job: Job, name: str, paths: Sequence[Path]) -> Point:
    require_few_enough(len(paths))
    return add_photos(job, name, [_read(path) for path in paths])


def _read(path: Path) -> PhotoFile:
    name = path.name.encode(errors="replace").decode()
    try:
        require_photo_sized(path.stat().st_size, name)
        with path.open("rb") as file:
            return PhotoFile(name, file.read(MAX_PHOTO_BYTES + 1))
    except OSError as error:
        raise InputError(
            Message("Cannot read {path} ({reason}).", path=path, reason=os_reason(error)),
            remedy=Remedy("Check the path."),
            code="cannot_read",
        ) from error


def thumbnail(content: bytes) -> bytes | None:
    """An upright JPEG. None for what is too large or cannot be decoded here, such as HEIC."""
    from PIL import Image, ImageOps

    size, small = (_THUMBNAIL_PIXELS, _THUMBNAIL_PIXELS), BytesIO()
    try:
        with Image.open(BytesIO(content), formats=("JPEG", "PNG", "WEBP")) as image:
            image.draft("RGB", size)  # a JPEG is then decoded at up to an eighth of its size
            if image.width * image.height > _MOST_DECODED_PIXELS:
                return None
            image.thumbnail(size)
            ImageOps.exif_transpose(image).convert("RGB").save(small, "JPEG", quality=80)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    return small.getvalue()
