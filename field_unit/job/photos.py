"""A point's photographs. Each is an attachment, whose digest is in the point's chained state."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from field_unit.survey.photos import MAX_PHOTOS, media_type_of, require_photo_sized
from field_unit.survey.point import Photo, Point


class PhotoFile(NamedTuple):
    """A photograph as it was given, with the name that its owner knows it by."""

    name: str
    content: bytes


def add_photos(job: Job, name: str, files: Sequence[PhotoFile]) -> Point:
    """All or none. One that the point already has is not added again, so a retry is harmless."""
    with job.writing():
        point_id, point = job.get(name)
        photos = dict.fromkeys(point.photos)
        for file in files:
            require_photo_sized(len(file.content), file.name)
            media_type = media_type_of(file.content, file.name)
            digest = job.ledger.attach(file.content, is_packed=True)
            photos[Photo(digest, media_type, len(file.content))] = None
        require_few_enough(len(photos))
        if added := len(photos) - len(point.photos):
            point = replace(point, photos=tuple(photos))
            what = event("edited", name=point.name, changes=[event("photographed", count=added)])
            job.record(Action.EDIT, what, {point_id: point})
    return point


def require_few_enough(count: int) -> None:
    if count > MAX_PHOTOS:
        raise InputError(
            Message("A point holds up to {most} photographs.", most=MAX_PHOTOS),
            remedy=Remedy("Remove one, or add fewer."),
            code="too_many_photographs",
        )


def remove_photo(job: Job, name: str, which: int | str) -> Point:
    """Its bytes stay in the job, for an undo."""
    with job.writing():
        point_id, point = job.get(name)
        photo = _photo(point, which)
        change = event("photograph_removed", number=point.photos.index(photo) + 1)
        point = replace(point, photos=tuple(each for each in point.photos if each != photo))
        what = event("edited", name=point.name, changes=[change])
        job.record(Action.EDIT, what, {point_id: point})
    return point


def read_photo(job: Job, name: str, which: int | str) -> tuple[Photo, bytes]:
    with job.reading():
        photo = _photo(job.get(name)[1], which)
        return photo, job.ledger.attachment(photo.digest)


def _photo(point: Point, which: int | str) -> Photo:
    """By its number, from 1, or by its digest."""
    for number, photo in enumerate(point.photos, start=1):
        if which in (number, photo.digest):
            return photo
    raise InputError(
        Message(
            "{name} has no such photograph (it has {count}).",
            name=point.name,
            count=len(point.photos),
        ),
        remedy=Remedy(cli="`field-unit points show` lists them.", page="Open the point again."),
        code="no_such_photograph",
    )
